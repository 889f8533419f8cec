package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ctsearch/ctsearch/bench/internal/process"
	"github.com/ctsearch/ctsearch/bench/internal/report"
	"github.com/ctsearch/ctsearch/bench/internal/workload"
	"github.com/ctsearch/ctsearch/corpus"
)

// rounds is how many parts a measure is taken in. The fastest counts: the early
// ones warm the process, and noise only ever adds time.
const rounds = 4

// benchmark is the state of one run.
type benchmark struct {
	options
	scratch  process.Scratch
	load     *workload.Workload
	report   *report.Report
	progress io.Writer
}

func measure(ctx context.Context, o options, progress io.Writer) (_ *report.Report, err error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(parent, "ctsearch-bench-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()

	b := &benchmark{options: o, scratch: process.Scratch(dir), progress: progress}
	steps := []func(context.Context) error{b.prepare, b.measureEngines, b.measureCommands}
	if o.clients > 0 {
		steps = append(steps[:1], b.measureServer)
	}
	for _, step := range steps {
		// An interrupt can look like a missing peer, which is no error.
		if err := errors.Join(step(ctx), ctx.Err()); err != nil {
			return nil, err
		}
	}
	return b.report, nil
}

func (b *benchmark) prepare(ctx context.Context) (err error) {
	b.say("reading %s", b.folder)
	b.load, err = workload.Prepare(ctx, b.folder, string(b.scratch), workload.Options{
		Whole:     b.whole,
		Seed:      b.seed,
		Catalogue: b.catalogue,
		Key:       b.key,
		Skipped: func(skip corpus.Skip) error {
			b.say("left out %s", skip)
			return nil
		},
	})
	if err != nil {
		return err
	}
	b.report = &report.Report{
		Folder:     b.folder,
		Documents:  b.load.Documents,
		Catalogued: b.load.Catalogued,
		Passages:   b.load.Passages,
		TextBytes:  b.load.Bytes,
		Seed:       b.seed,
		Seconds:    b.seconds,
		Machine:    report.ThisMachine(),
		Versions:   map[string]string{},
		Skipped:    map[string]string{},
		Queries:    map[string][]string{},
	}
	return nil
}

func (b *benchmark) say(format string, args ...any) {
	fmt.Fprintf(b.progress, format+"\n", args...)
}

func (b *benchmark) skip(peer string, cause error) {
	b.say("skipping %s: %v", peer, cause)
	b.report.Skipped[peer] = cause.Error()
}

func (b *benchmark) recordSize(name string, bytes int64) {
	b.report.Sizes = append(b.report.Sizes, report.Size{Name: name, Bytes: bytes})
}

func (b *benchmark) recordQueries(row string, queries []workload.Query) {
	for _, query := range queries {
		b.report.Queries[row] = append(b.report.Queries[row], query.String())
	}
}
