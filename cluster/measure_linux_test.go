package main

import (
	"flag"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
)

var copiesOfBooks = flag.Int("copies", 5, "how many times over BenchmarkNodes indexes the books")

// scans are phrases of common words in each language, which are looked for in nearly all of its text.
var scans = []string{`"de la" OR "de que"`, `"que no" OR "que não" OR "che non" OR "que je" OR "că nu"`, `a NEAR/3 de`, `"e la" OR "et la" OR "y la" OR "e a" OR "şi de"`}

const rareWord = "mamífero"

// BenchmarkNodes gives the figures of the manual. Run it with -benchtime 1x.
func BenchmarkNodes(b *testing.B) {
	corpus := os.Getenv("CTSEARCH_CORPUS")
	if corpus == "" {
		b.Skip("CTSEARCH_CORPUS is not set")
	}
	for _, nodes := range []int{1, 2} {
		b.Run(strconv.Itoa(nodes), func(b *testing.B) {
			r := newRig(b, 0)
			r.bucket, r.nodes, r.env = r.path("bucket"), make([]*process, nodes), []string{"GOMAXPROCS=1"}
			for i := range nodes {
				r.startNode(i).says("works for")
			}
			r.env = nil
			r.linkCopies(filepath.Join(corpus, "books"), *copiesOfBooks)
			r.measure(b, "build", func() *process {
				indexing := r.cluster("index", r.bucket, "books")
				<-indexing.ended // which may take longer than patience
				b.Log(indexing.exits(0).messages.String())
				return indexing
			})
			await(b, "the caches", func() bool {
				s := r.status()
				return !slices.ContainsFunc(s.Nodes, func(n bus.Node) bool { return n.Segments < len(s.Segments) })
			})
			b.ReportMetric(float64(len(r.status().Segments)), "segments")
			r.measureAnswers(b)
		})
	}
}

// linkCopies makes hard links, since indexing reads a file only once by however many symbolic ones.
func (r *rig) linkCopies(folder string, copies int) {
	for n := range copies {
		must(r.t, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
			to := r.path(fmt.Sprintf("books/%03d/%s", n, name))
			if err != nil {
				return err
			} else if entry.IsDir() {
				return os.MkdirAll(to, 0o777)
			}
			return os.Link(filepath.Join(folder, name), to)
		}))
	}
}

func (r *rig) measureAnswers(b *testing.B) {
	r.cluster("pull", r.bucket, "pulled").exits(0)
	server := r.cluster(serving(r.bucket)...)
	site, alone := server.site(), r.single(serving("pulled")...).site()
	search := func(site, query string) reply { return get(b, site+"/api/search?q="+url.QueryEscape(query)) }
	for _, query := range append(scans, rareWord) {
		if got := search(site, query); got.status != 200 || got != search(alone, query) {
			b.Fatalf("%s: %v", query, got)
		}
	}
	r.measure(b, "scans", func() *process {
		for _, query := range slices.Repeat(scans, max(50 / *copiesOfBooks, 1)) {
			search(site, query)
		}
		return nil
	})
	var times [2][]time.Duration
	for range 301 {
		for i, site := range []string{site, alone} {
			start := time.Now()
			search(site, rareWord)
			times[i] = append(times[i], time.Since(start))
		}
	}
	for i, name := range []string{"rare-ms", "rare-alone-ms"} {
		slices.Sort(times[i])
		b.ReportMetric(times[i][len(times[i])/2].Seconds()*1000, name)
	}
	b.ReportMetric(server.megabytes(), "serve-MB")
	b.ReportMetric(r.nodes[0].megabytes(), "node-MB")
	if len(r.nodes) == 1 {
		return
	}
	want := search(alone, rareWord)
	recovers := func(name string, signal syscall.Signal) {
		r.nodes[0].signal(signal)
		start := time.Now()
		if got := search(site, rareWord); got != want {
			b.Fatalf("%s: %v", name, got)
		}
		b.ReportMetric(time.Since(start).Seconds(), name+"-s")
	}
	recovers("paused", syscall.SIGSTOP)
	r.nodes[0].signal(syscall.SIGCONT)
	time.Sleep(3 * time.Second) // until it is trusted again
	recovers("killed", syscall.SIGKILL)
}

// measure reports the time of some work, the CPU time of all the nodes and of the busiest, and that of a process which the work ran.
func (r *rig) measure(b *testing.B, name string, work func() *process) {
	spent := make([]float64, len(r.nodes))
	for i, node := range r.nodes {
		spent[i] = -node.cpuSeconds()
	}
	start, all := time.Now(), 0.0
	ran := work()
	b.ReportMetric(time.Since(start).Seconds(), name+"-s")
	for i, node := range r.nodes {
		spent[i] += node.cpuSeconds()
		all += spent[i]
	}
	b.ReportMetric(all, name+"-nodes-cpu-s")
	b.ReportMetric(slices.Max(spent), name+"-busiest-cpu-s")
	if ran != nil {
		b.ReportMetric((ran.cmd.ProcessState.UserTime() + ran.cmd.ProcessState.SystemTime()).Seconds(), name+"-command-cpu-s")
	}
}

// numberAfter reads /proc for the number that stands so many fields after a mark.
func (p *process) numberAfter(file, mark string, field int) float64 {
	data, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", p.cmd.Process.Pid, file))
	must(p.t, err)
	_, rest, _ := strings.Cut(string(data), mark)
	number, err := strconv.ParseFloat(strings.Fields(rest)[field], 64)
	must(p.t, err)
	return number
}

func (p *process) cpuSeconds() float64 {
	const userTicks, systemTicks, perSecond = 11, 12, 100
	return (p.numberAfter("stat", ")", userTicks) + p.numberAfter("stat", ")", systemTicks)) / perSecond
}

// megabytes is its memory, less mapped files.
func (p *process) megabytes() float64 { return p.numberAfter("status", "RssAnon:", 0) / 1000 }
