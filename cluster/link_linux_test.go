package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
)

// overSlowLink asks for the n-grams of books/ through a serve whose link to NATS has that rate, and
// meanwhile searches for a word. All answers must be those of a serve on a fast link.
func (r *rig) overSlowLink(rate int, word string) (carried int64, took time.Duration, searches []time.Duration) {
	const ngrams = "/api/ngrams"
	nats := bustest.Start(r.t, "")
	r.env, r.bucket, r.nodes = []string{"NATS_URL=" + nats.ClientURL()}, r.path("bucket"), make([]*process, 2)
	for i := range r.nodes {
		r.startNode(i).says("works for")
	}
	r.cluster("index", r.bucket, "books/").exits(0)
	fast, search := r.cluster(serving(r.bucket)...).site(), "/api/search?q="+word
	wantNgrams, wantHits := get(r.t, fast+ngrams), get(r.t, fast+search)
	if wantNgrams.status != http.StatusOK || wantHits.status != http.StatusOK {
		r.t.Fatalf("on a fast link: %+v and %+v", wantNgrams, wantHits)
	}

	link := bustest.Throttle(r.t, nats, rate)
	r.env = []string{"NATS_URL=" + link.URL}
	slow, large, began := r.cluster(serving(r.bucket)...).site(), make(chan reply, 1), time.Now()
	go func() {
		got, _ := fetch(slow + ngrams) // which differs then
		large <- got
	}()
	for ; len(large) == 0; time.Sleep(50 * time.Millisecond) {
		asked := time.Now()
		if got := get(r.t, slow+search); got != wantHits {
			r.t.Errorf("a search meanwhile: %+v", got)
		}
		searches = append(searches, time.Since(asked))
	}
	if got := <-large; got != wantNgrams {
		r.t.Errorf("the n-grams: %+v", got)
	}
	return link.Carried.Load(), time.Since(began), searches
}

func TestLargeAnswerCrossesASlowLinkWhileSearchesGoOn(t *testing.T) {
	const rate = 400_000
	r, random := newRig(t, 0), rand.New(rand.NewPCG(1, 2))
	for book := range 4 {
		var text strings.Builder
		for range 150_000 {
			fmt.Fprintf(&text, "w%d ", random.IntN(2000))
		}
		r.write(fmt.Sprintf("books/%d.txt", book), text.String()+"faro")
	}
	if carried, _, searches := r.overSlowLink(rate, "faro"); carried < 5*rate || len(searches) < 5 {
		t.Errorf("the link carried %d bytes, and %d searches passed", carried, len(searches))
	}
}

func TestTheOnlyNodeIsWaitedFor(t *testing.T) {
	r := newRig(t, 1)
	r.write("a.txt", "el mar")
	r.cluster("index", r.bucket, "a.txt").exits(0)
	search := r.cluster(serving(r.bucket)...).site() + "/api/search?q=mar"
	want := get(t, search)
	r.nodes[0].signal(syscall.SIGSTOP)
	time.AfterFunc(4500*time.Millisecond, func() { r.nodes[0].signal(syscall.SIGCONT) })
	if got := get(t, search); got != want || got.status != http.StatusOK {
		t.Errorf("got %+v", got)
	}
}

// BenchmarkSlowLink gives a figure of the manual. Run it with -benchtime 1x.
func BenchmarkSlowLink(b *testing.B) {
	corpus := os.Getenv("CTSEARCH_CORPUS")
	if corpus == "" {
		b.Skip("CTSEARCH_CORPUS is not set")
	}
	r := newRig(b, 0)
	r.link("books", filepath.Join(corpus, "books"))
	carried, took, searches := r.overSlowLink(12_000_000, rareWord)
	slices.Sort(searches)
	b.Logf("%d MB in %v; %d searches, of %v at the median and %v at most", carried/1e6, took, len(searches), searches[len(searches)/2], slices.Max(searches))
}
