version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - misspell
    - unconvert
    - unparam
  settings:
    misspell:
      mode: restricted
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    # Which part may import which, tests included. docs/internals/architecture.md has the same in words.
    # A name is a prefix unless it ends in $.
    depguard:
      rules:
        cmd:
          files: ["${config-path}/cmd/**"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/ctsearch/ctsearch/internal/cli$
        cluster:
          files: ["${config-path}/cluster/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/cluster/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/cli$
            - github.com/ctsearch/ctsearch/internal/input$
            - github.com/ctsearch/ctsearch/internal/output/display$
            - github.com/ctsearch/ctsearch/internal/commit$
            - github.com/ctsearch/ctsearch/internal/door$
            - github.com/ctsearch/ctsearch/internal/segment/
            - github.com/ctsearch/ctsearch/internal/write$
            - github.com/ctsearch/ctsearch/internal/write/
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/internal/search/eval$
            - github.com/ctsearch/ctsearch/internal/search/naive$
            - github.com/ctsearch/ctsearch/internal/search/query$
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/store$
            - github.com/aws/
            - github.com/dustin/go-humanize$
            - github.com/gofrs/flock$
            - github.com/johannesboyne/gofakes3
            - github.com/nats-io/
            - github.com/spf13/cobra$
        cli:
          files: ["${config-path}/internal/cli/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/message$
            - github.com/ctsearch/ctsearch/internal/base/option$
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/internal/base/jsontext$
            - github.com/ctsearch/ctsearch/internal/base/owners$
            - github.com/ctsearch/ctsearch/internal/archive$
            - github.com/ctsearch/ctsearch/internal/coder$
            - github.com/ctsearch/ctsearch/internal/coder/
            - github.com/ctsearch/ctsearch/internal/output/
            - github.com/ctsearch/ctsearch/internal/search/query$
            - github.com/ctsearch/ctsearch/internal/web$
            - github.com/ctsearch/ctsearch/internal/ingest$
            - github.com/ctsearch/ctsearch/internal/write/known$
            - github.com/ctsearch/ctsearch/match$
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/store$
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/spf13/cobra$
            - github.com/spf13/pflag$
        web:
          files: ["${config-path}/internal/web/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/message$
            - github.com/ctsearch/ctsearch/internal/base/option$
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/internal/output/
            - github.com/ctsearch/ctsearch/internal/web/picture$
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/VictoriaMetrics/metrics$
        output:
          files: ["${config-path}/internal/output/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/internal/base/jsontext$
            - github.com/ctsearch/ctsearch/internal/output/
        index:
          files: ["${config-path}/index/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/internal/archive$
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/commit$
            - github.com/ctsearch/ctsearch/internal/input$
            - github.com/ctsearch/ctsearch/internal/door$
            - github.com/ctsearch/ctsearch/internal/ingest$
            - github.com/ctsearch/ctsearch/internal/ingest/
            - github.com/ctsearch/ctsearch/internal/write$
            - github.com/ctsearch/ctsearch/internal/write/
            - github.com/ctsearch/ctsearch/internal/search/
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/internal/segment/
            - github.com/ctsearch/ctsearch/internal/study/
            - github.com/ctsearch/ctsearch/match$
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/store$
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/ctsearch/ctsearch/wordcodec$
        door:
          files: ["${config-path}/internal/door/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/commit$
            - github.com/ctsearch/ctsearch/internal/search/eval$
            - github.com/ctsearch/ctsearch/internal/write$
            - github.com/ctsearch/ctsearch/store$
        ingest:
          files: ["${config-path}/internal/ingest/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/commit$
            - github.com/ctsearch/ctsearch/internal/ingest/
            - github.com/ctsearch/ctsearch/internal/input$
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/internal/segment/doctable$
            - github.com/ctsearch/ctsearch/internal/segment/fields$
            - github.com/ctsearch/ctsearch/internal/write$
            - github.com/ctsearch/ctsearch/internal/write/
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/store$
        write:
          files: ["${config-path}/internal/write/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/internal/archive$
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/commit$
            - github.com/ctsearch/ctsearch/internal/input$
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/internal/segment/
            - github.com/ctsearch/ctsearch/internal/write/
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/store$
            - github.com/ctsearch/ctsearch/wordcodec$
        commit:
          files: ["${config-path}/internal/commit/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/store$
        study:
          files: ["${config-path}/internal/study/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/search/
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/internal/segment/fields$
            - github.com/ctsearch/ctsearch/internal/segment/regions$
            - github.com/ctsearch/ctsearch/internal/segment/scans$
            - github.com/ctsearch/ctsearch/internal/study/
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/tokenize$
        search:
          files: ["${config-path}/internal/search/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/search/
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/internal/segment/fields$
            - github.com/ctsearch/ctsearch/internal/segment/scans$
            - github.com/ctsearch/ctsearch/internal/segment/postings$
            - github.com/ctsearch/ctsearch/internal/segment/regions$
            - github.com/ctsearch/ctsearch/internal/segment/rejoin$
            - github.com/ctsearch/ctsearch/internal/segment/vocab$
            - github.com/ctsearch/ctsearch/match$
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/tokenize$
        archive:
          files: ["${config-path}/internal/archive/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/archive/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/segment/doctable$
            - github.com/ctsearch/ctsearch/internal/segment/fields$
            - github.com/ctsearch/ctsearch/internal/segment/notes$
            - github.com/ctsearch/ctsearch/internal/segment/regions$
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/store$
        segment:
          files: ["${config-path}/internal/segment/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/internal/segment$
            - github.com/ctsearch/ctsearch/internal/segment/
            - github.com/ctsearch/ctsearch/match$
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/store$
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/ctsearch/ctsearch/wordcodec$
        coder:
          files: ["${config-path}/internal/coder/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/packed$
            - github.com/ctsearch/ctsearch/internal/coder$
            - github.com/ctsearch/ctsearch/internal/coder/
            - github.com/ctsearch/ctsearch/stem$
            - github.com/ctsearch/ctsearch/wordcodec$
            - github.com/klauspost/compress/
        corpus:
          files: ["${config-path}/corpus/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/corpus/
            - github.com/ctsearch/ctsearch/internal/base/period$
            - github.com/ctsearch/ctsearch/internal/input$
            - github.com/gogs/chardet$
            - github.com/mikelolasagasti/xz$
            - github.com/klauspost/compress/
        input:
          files: ["${config-path}/internal/input/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/bmatcuk/doublestar/
        match:
          files: ["${config-path}/match/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/ctsearch/ctsearch/wordcodec$
        wordcodec:
          files: ["${config-path}/wordcodec/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
        stem:
          files: ["${config-path}/stem/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/blevesearch/snowballstem
        tokenize:
          files: ["${config-path}/tokenize/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/blevesearch/segment$
        store:
          files: ["${config-path}/store/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/gofrs/flock$
            - go.etcd.io/bbolt
        guarded:
          files: ["${config-path}/internal/guarded/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/internal/guarded/
            - github.com/ctsearch/ctsearch/store$
        base:
          files: ["${config-path}/internal/base/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/internal/base/
            - github.com/ctsearch/ctsearch/tokenize$
        bench:
          files: ["${config-path}/bench/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/bench/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/tokenize$
            - github.com/blevesearch/bleve/
        browsertest:
          files: ["${config-path}/browsertest/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
            - github.com/ctsearch/ctsearch/corpus$
            - github.com/ctsearch/ctsearch/index$
            - github.com/ctsearch/ctsearch/internal/web$
            - github.com/chromedp/
        ci:
          files: ["${config-path}/.ci/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/
        folder-without-a-rule:
          files:
            - $all
            - "!${config-path}/cmd/**"
            - "!${config-path}/cluster/**"
            - "!${config-path}/internal/door/**"
            - "!${config-path}/internal/ingest/**"
            - "!${config-path}/internal/write/**"
            - "!${config-path}/internal/input/**"
            - "!${config-path}/internal/commit/**"
            - "!${config-path}/internal/cli/**"
            - "!${config-path}/internal/web/**"
            - "!${config-path}/internal/output/**"
            - "!${config-path}/index/**"
            - "!${config-path}/internal/study/**"
            - "!${config-path}/internal/search/**"
            - "!${config-path}/internal/archive/**"
            - "!${config-path}/internal/segment/**"
            - "!${config-path}/internal/coder/**"
            - "!${config-path}/corpus/**"
            - "!${config-path}/match/**"
            - "!${config-path}/wordcodec/**"
            - "!${config-path}/stem/**"
            - "!${config-path}/tokenize/**"
            - "!${config-path}/store/**"
            - "!${config-path}/internal/guarded/**"
            - "!${config-path}/internal/base/**"
            - "!${config-path}/bench/**"
            - "!${config-path}/browsertest/**"
            - "!${config-path}/.ci/**"
          list-mode: strict
          allow: [nothing$]
formatters:
  enable:
    - gofmt
