package worker

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/mapping"
	"github.com/blevesearch/bleve/v2/search/query"

	"github.com/ctsearch/ctsearch/bench/internal/workload"
)

const (
	bleveField      = "text"
	bleveBatchBytes = 8 << 20
	bleveMergeTries = 1000
	bleveMergePause = 10 * time.Millisecond
)

type bleveEngine struct{}

func (bleveEngine) version() string { return moduleVersion("github.com/blevesearch/bleve/v2") }

// bleveMapping has one stored field with positions, and nothing that no query uses.
func bleveMapping() mapping.IndexMapping {
	field := bleve.NewTextFieldMapping()
	field.DocValues = false
	field.IncludeInAll = false
	m := bleve.NewIndexMapping()
	m.DefaultAnalyzer = bleveAnalyzerName
	m.DefaultField = bleveField
	m.ScoringModel = "bm25"
	m.DefaultMapping.AddFieldMappingsAt(bleveField, field)
	return m
}

func (bleveEngine) build(store, passages string, _ ...string) error {
	if err := registerBleveAnalyzer(); err != nil {
		return err
	}
	ix, err := bleve.New(store, bleveMapping())
	if err != nil {
		return err
	}
	if err = fillBleve(ix, passages); err == nil {
		err = mergeBleve(ix, store)
	}
	return errors.Join(err, ix.Close())
}

func fillBleve(ix bleve.Index, passages string) error {
	batch, pending := ix.NewBatch(), 0
	flush := func() error {
		full := batch
		batch, pending = ix.NewBatch(), 0
		return ix.Batch(full)
	}
	err := workload.ReadPassages(passages, func(number int, text []byte) error {
		if pending >= bleveBatchBytes {
			if err := flush(); err != nil {
				return err
			}
		}
		pending += len(text)
		return batch.Index(strconv.Itoa(number), map[string]any{bleveField: string(text)})
	})
	return errors.Join(err, flush())
}

// mergeBleve returns when the folder has one segment. Bleve deletes those that a merge
// replaced in the background, so closing it at once would leave the text there twice.
func mergeBleve(ix bleve.Index, store string) error {
	inner, err := ix.Advanced()
	if err != nil {
		return err
	}
	for range bleveMergeTries {
		// One call merges only so many segments.
		if err := inner.(*scorch.Scorch).ForceMerge(context.Background(), nil); err != nil {
			return err
		}
		// An empty batch waits for the merge to be saved, and wakes what deletes old snapshots.
		if err := ix.Batch(ix.NewBatch()); err != nil {
			return err
		}
		if segments, err := fs.Glob(os.DirFS(store), "store/*.zap"); err != nil || len(segments) == 1 {
			return err
		}
		time.Sleep(bleveMergePause)
	}
	return errors.New("the store does not have just one segment, so its size would be wrong")
}

func (bleveEngine) open(store string) (answerer, error) {
	if err := registerBleveAnalyzer(); err != nil {
		return nil, err
	}
	ix, err := bleve.OpenUsing(store, map[string]any{"read_only": true})
	if err != nil {
		return nil, err
	}
	return func(mode Mode, q workload.Query) (int, error) {
		request := bleve.NewSearchRequestOptions(bleveQuery(q), Hits, 0, false)
		switch mode {
		case Count:
			request.Size = 0
			request.Score = "none"
		case Snippets:
			request.Highlight = bleve.NewHighlight()
		}
		result, err := ix.Search(request)
		if err != nil {
			return 0, err
		}
		if mode == Count {
			return int(result.Total), nil
		}
		hits := 0
		for _, hit := range result.Hits {
			if fragments := hit.Fragments[bleveField]; mode == Top || len(fragments) > 0 && strings.Contains(fragments[0], "<mark>") {
				hits++
			}
		}
		return hits, nil
	}, nil
}

func bleveQuery(q workload.Query) query.Query {
	words := make([]string, len(q.Words))
	terms := make([]query.Query, len(q.Words))
	for i, word := range q.Words {
		words[i] = bleveFold(word)
		terms[i] = bleve.NewTermQuery(words[i])
	}
	switch q.Kind {
	case workload.And:
		return bleve.NewConjunctionQuery(terms...)
	case workload.Or:
		return bleve.NewDisjunctionQuery(terms...)
	case workload.Phrase:
		return bleve.NewPhraseQuery(words, bleveField)
	case workload.Prefix:
		return bleve.NewPrefixQuery(words[0])
	case workload.Fuzzy:
		return bleve.NewFuzzyQuery(words[0])
	default:
		return terms[0]
	}
}
