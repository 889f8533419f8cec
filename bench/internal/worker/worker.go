// Package worker runs an engine written in Go as a process of its own, so that
// no engine pays for another's heap.
//
// Every worker, in any language, takes these arguments:
//
//	version               prints the engine's version
//	build STORE PASSAGES  fills the empty folder STORE, and prints the seconds taken
//	serve STORE           answers each line of standard input with one line
//
// Those of ctsearch and Lucene take a [workload.FieldsFile] after PASSAGES.
//
// A request is tab-separated: a [Mode], a [workload.Kind], seconds, and then
// queries as space-separated words. The worker runs all the queries, again and
// again until the seconds have passed. Its reply is space-separated: the mean
// seconds for a query, and then each query's answer. The clock is in the worker
// because a pipe takes longer than many queries do.
package worker

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/ctsearch/ctsearch/bench/internal/workload"
)

// Variable is the environment variable that makes this program the worker of
// the engine that it names.
const Variable = "CTSEARCH_BENCH_WORKER"

// Hits is how many hits a ranked search asks for.
const Hits = 10

// Mode is what to do with a query, and says what its answer counts.
type Mode string

const (
	Count    Mode = "count"    // the passages that match
	Top      Mode = "top"      // the hits
	Snippets Mode = "snippets" // the hits whose snippet marks a match
)

// answerer answers one query.
type answerer func(Mode, workload.Query) (int, error)

type engine interface {
	version() string
	build(store, passages string, fieldsFile ...string) error
	// open's store stays open until the process ends.
	open(store string) (answerer, error)
}

// RunIfAsked does a worker's job and exits if [Variable] is set, and otherwise returns.
func RunIfAsked() {
	engines := map[string]engine{"ctsearch": ctsearchEngine{}, "bleve": bleveEngine{}}
	e, asked := engines[os.Getenv(Variable)]
	if !asked {
		return
	}
	if err := run(e, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	os.Exit(0)
}

func run(e engine, args []string) error {
	switch {
	case len(args) == 1 && args[0] == "version":
		fmt.Println(e.version())
		return nil
	case len(args) >= 3 && args[0] == "build":
		start := time.Now()
		if err := e.build(args[1], args[2], args[3:]...); err != nil {
			return err
		}
		fmt.Println(time.Since(start).Seconds())
		return nil
	case len(args) == 2 && args[0] == "serve":
		return serve(e, args[1])
	default:
		return fmt.Errorf("%s is set, but %q is not a worker's job", Variable, args)
	}
}

func serve(e engine, store string) error {
	answer, err := e.open(store)
	if err != nil {
		return err
	}
	requests := bufio.NewScanner(os.Stdin)
	for requests.Scan() {
		reply, err := timeRequest(answer, strings.Split(requests.Text(), "\t"))
		if err != nil {
			return err
		}
		fmt.Println(reply)
	}
	return requests.Err()
}

func timeRequest(answer answerer, fields []string) (string, error) {
	if len(fields) < 4 {
		return "", errors.New("a request has no query")
	}
	seconds, err := strconv.ParseFloat(fields[2], 64)
	if err != nil {
		return "", err
	}
	var queries []workload.Query
	for _, words := range fields[3:] {
		queries = append(queries, workload.Query{Kind: workload.Kind(fields[1]), Words: strings.Fields(words)})
	}
	answers := make([]int, len(queries))
	start := time.Now()
	for done := len(queries); ; done += len(queries) {
		for i, query := range queries {
			if answers[i], err = answer(Mode(fields[0]), query); err != nil {
				return "", fmt.Errorf("%s: %w", query, err)
			}
		}
		if elapsed := time.Since(start).Seconds(); elapsed >= seconds {
			return fmt.Sprint(elapsed/float64(done), " ", strings.Trim(fmt.Sprint(answers), "[]")), nil
		}
	}
}

func moduleVersion(path string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == path {
				return module.Version
			}
		}
	}
	return "unknown"
}
