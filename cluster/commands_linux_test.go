package main

import (
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestPushThenPullGivesTheSameStore(t *testing.T) {
	r := newRig(t, 0)
	r.link("samples", "../samples")
	r.single("index", "a.cts", "samples/", "--include", "es-*").exits(0)
	r.single("index", "a.cts", "samples/", "--include", "*").exits(0)
	r.single("rm", "a.cts", "samples/ro-delta.txt").exits(0)
	for bucket, copied := range map[string]string{r.bucket: "b.cts", "folder": "c.cts"} {
		r.cluster("push", "a.cts", bucket).exits(0)
		r.cluster("pull", bucket, copied).exits(0)
		if !maps.Equal(readFiles(t, r.path("a.cts")), readFiles(t, r.path(copied))) {
			t.Errorf("the store differs after a stay in %s", bucket)
		}
		r.single("verify", copied).exits(0)
		r.cluster("pull", bucket, copied).exits(2).says(copied)
	}
	r.single("rm", "a.cts", "samples/es-el-faro.txt").exits(0)
	r.cluster("push", "a.cts", r.bucket).exits(2).says("holds another store")
}

// The bucket is missing, so nothing would listen even if a command went on.
func TestCommandLinesAreRefusedAsInCtsearch(t *testing.T) {
	r := newRig(t, 0)
	r.cluster("serve", "missing", "--addr", ":0").exits(2).says("or --public")
	r.cluster("local", "missing", "--nodes", "0", "--addr", ":0").exits(2).says("or --public")
	r.cluster("local", "missing", "--nodes", "0", "--nodes", "0").exits(2).says("--nodes takes one value")
}

func TestWithoutANodeAnAnswerNamesTheSegments(t *testing.T) {
	r := newRig(t, 1)
	r.write("a.txt", "el mar")
	r.cluster("index", r.bucket, "a.txt").exits(0)
	site := r.cluster(serving(r.bucket)...).site()
	whole := get(t, site+"/api/search?q=mar")
	r.nodes[0].signal(syscall.SIGTERM)
	r.nodes[0].exits(0)

	state := r.status()
	if len(state.Nodes) > 0 || len(state.Segments) != 1 || len(state.Segments[0].Owners) > 0 || state.Documents != 1 {
		t.Fatalf("status: %+v", state)
	}
	got := get(t, site+"/api/search?q=mar")
	if got.status != http.StatusServiceUnavailable || !strings.Contains(got.body, "segment 1") {
		t.Errorf("without a node: %+v", got)
	}
	if got := get(t, site+"/healthz"); got.status != http.StatusServiceUnavailable {
		t.Errorf("health without a node: %+v", got)
	}
	if before, after := r.nodes[0].says(`node \S+`), r.startNode(0).says(`node \S+`); before != after {
		t.Errorf("%s came back as %s", before, after)
	}
	await(t, "the answer to return", func() bool { return get(t, site+"/api/search?q=mar") == whole })
}

func TestIndexReadsAPrefixOfABucket(t *testing.T) {
	r := newRig(t, 2)
	r.s3.put(t, "books/a.txt", "el mar")
	r.s3.put(t, "books/b/c.txt", "la mar")
	prefix := "s3://" + bucketName + "/books/"
	r.cluster("index", r.bucket, prefix).exits(0).says("2 documents added")
	r.cluster("index", r.bucket, prefix).exits(0).says("0 documents added, 2 unchanged")
	if got := get(t, r.cluster(serving(r.bucket)...).site()+"/api/search?q=mar"); !strings.Contains(got.body, `"total":2`) {
		t.Errorf("got %+v", got)
	}
}

func TestLocalServesLetsOthersJoinAndClearsUp(t *testing.T) {
	r := newRig(t, 0)
	r.link("samples", "../samples")
	r.link("catalogue.csv", "../docs/catalogue.csv")
	local := r.cluster("local", "folder", "samples/", "--nodes", "2", "--addr", "127.0.0.1:0", "--metadata", "catalogue.csv", "--metadata-key", "file")
	url, site := local.says(`NATS_URL=(\S+)\n`), local.site()
	finds := func(total string) bool {
		return strings.Contains(get(t, site+"/api/documents?where=setting%3Driver").body, `"total":`+total)
	}
	if !finds("2") {
		t.Error("the catalogue's fields are missing")
	}
	if out := r.cluster("status", "folder", "--nats", url).exits(0).out.String(); !strings.Contains(out, "8 documents") || !strings.Contains(out, "2 nodes") {
		t.Errorf("status printed\n%s", out)
	}
	_, address, _ := strings.Cut(url, "@")
	r.cluster("status", "folder", "--nats", address).exits(2).says("(?i)authorization")
	r.cluster("rm", "folder", "samples/ro-delta.txt", "nowhere", "--nats", url).exits(2).says("nothing was removed")
	r.cluster("rm", "folder", "samples/ro-delta.txt", "--nats", url).exits(0).says("1 document removed")
	await(t, "the removal to show", func() bool { return finds("1") })
	local.signal(syscall.SIGINT)
	local.exits(0)
	if left, err := os.ReadDir(r.path("tmp")); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}

	r.env = []string{"NATS_USER=ana", "NATS_PASSWORD=" + natsToken}
	local = r.cluster("local", "folder", "--addr", "127.0.0.1:0")
	if site = local.site(); !finds("1") {
		t.Error("the bucket has not kept the store")
	}
	r.cluster("status", "folder", "--nats", local.says(`NATS_URL=(nats://[\d.:]+)\n`)).exits(0)
}

func TestNextCommandRemovesTheFolderOfAKilledOne(t *testing.T) {
	r := newRig(t, 1)
	r.write("a.txt", "el mar")
	r.cluster("index", r.bucket, "a.txt").exits(0)
	temporary := func() []string {
		names, err := filepath.Glob(r.path("tmp/*"))
		must(t, err)
		return names
	}
	site := r.cluster(serving(r.bucket)...).site()
	inUse := temporary()
	r.nodes[0].kill()
	r.write("b.txt", "la mar")
	killed := r.cluster("index", r.bucket, "b.txt")
	await(t, "its folder", func() bool { return len(temporary()) == 2*len(inUse) })
	killed.kill()
	r.startNode(0)
	r.cluster("index", r.bucket, "b.txt").exits(0)
	if left := temporary(); len(inUse) == 0 || !slices.Equal(left, inUse) {
		t.Errorf("%q are left, and serve uses %q", left, inUse)
	}
	await(t, "both documents", func() bool { return strings.Contains(get(t, site+"/api/search?q=mar").body, `"total":2`) })
}

func TestMistakesAreNamedWithoutSecrets(t *testing.T) {
	r := newRig(t, 1)
	r.write("full/a.txt", "el mar")
	for line, cause := range map[string]string{
		"nod":                                    "did you mean node",
		"index BUCKET":                           "remembers no path",
		"index BUCKET nowhere":                   "nowhere",
		"index BUCKET full --metadata gone.csv":  "gone.csv: no such file",
		"index full full":                        "not empty",
		"node BUCKET":                            "--cache DIR",
		"node BUCKET --cache node0":              "another node",
		"node BUCKET --cache c --cache-size big": "500MB",
		"serve nowhere":                          "nowhere",
		"rm nowhere a":                           "nowhere",
		"pull nowhere s.cts":                     "nowhere",
		"push nowhere folder":                    "nowhere",
		"local folder --nodes 0":                 "--nodes",
		"local full":                             "not empty",
		"status BUCKET --nats-cert c.pem":        "its key",
		"status BUCKET --nats-creds gone.creds":  "gone.creds",
		"status BUCKET --nats nats://ana:" + natsToken + "@127.0.0.1:" + r.natsPort: "(?i)authorization",
	} {
		p := r.cluster(strings.Fields(strings.ReplaceAll(line, "BUCKET", r.bucket))...).exits(2)
		if said := p.says("(?s)^(ctsearch-cluster: .*" + cause + ".*)"); strings.Contains(said, natsToken) {
			t.Errorf("%s said %q", line, said)
		}
	}
	if _, err := os.Stat(r.path("nowhere")); err == nil {
		t.Error("a mistyped bucket was made")
	}
	if help := r.cluster("node", "--help").exits(0).out.String(); strings.Contains(help, natsToken) || !strings.Contains(help, "NATS_URL") {
		t.Errorf("the help is\n%s", help)
	}
}
