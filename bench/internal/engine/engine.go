// Package engine finds the search engines and drives their workers, whose
// protocol package worker describes.
package engine

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/bench/internal/process"
	"github.com/ctsearch/ctsearch/bench/internal/worker"
	"github.com/ctsearch/ctsearch/bench/internal/workload"
)

// The engines' names.
const (
	Ctsearch = "ctsearch"
	Lucene   = "lucene"
	FTS5     = "fts5"
	Bleve    = "bleve"
)

// lacks has the kind of query that an engine has no operator for.
var lacks = map[string]workload.Kind{FTS5: workload.Fuzzy, Bleve: workload.Near}

// Engine is an engine whose worker runs on this machine.
type Engine struct {
	Name, Version string

	scratch process.Scratch
	argv    []string
}

// Find readies the named engine, or says why it cannot run here.
func Find(ctx context.Context, name string, scratch process.Scratch, java Java) (_ *Engine, err error) {
	e := &Engine{Name: name, scratch: scratch}
	switch name {
	case Lucene:
		e.argv, err = compileLucene(ctx, scratch, java)
	case FTS5:
		e.argv, err = installFTS5(scratch)
	default:
		e.argv = make([]string, 1)
		e.argv[0], err = os.Executable()
	}
	if err != nil {
		return nil, err
	}
	e.Version, err = process.Output(e.command(ctx, "version"))
	return e, err
}

// Supports reports whether the engine can run queries of that kind.
func (e *Engine) Supports(kind workload.Kind) bool { return lacks[e.Name] != kind }

// Build indexes the prepared passages. Only ctsearch and Lucene can do so with their fields.
func (e *Engine) Build(ctx context.Context, withFields bool) (seconds float64, storeBytes int64, err error) {
	if withFields {
		return e.build(ctx, e.store(), e.scratch.Path(workload.FieldsFile))
	}
	return e.build(ctx, e.store())
}

// SizeWithoutFields builds a second store, of the passages alone.
func (e *Engine) SizeWithoutFields(ctx context.Context) (int64, error) {
	_, size, err := e.build(ctx, e.store()+"-bare")
	return size, err
}

func (e *Engine) build(ctx context.Context, store string, fieldsFile ...string) (seconds float64, storeBytes int64, err error) {
	if err := os.Mkdir(store, 0o700); err != nil {
		return 0, 0, err
	}
	args := append([]string{"build", store, e.scratch.Path(workload.PassagesFile)}, fieldsFile...)
	output, err := process.Output(e.command(ctx, args...))
	if err != nil {
		return 0, 0, err
	}
	if seconds, err = strconv.ParseFloat(output, 64); err != nil {
		return 0, 0, err
	}
	storeBytes, err = process.Size(store)
	return seconds, storeBytes, err
}

func (e *Engine) store() string { return e.scratch.Path(e.Name + "-store") }

func (e *Engine) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := e.scratch.Command(ctx, slices.Concat(e.argv, args)...)
	cmd.Env = append(cmd.Env, worker.Variable+"="+e.Name, "GOMAXPROCS=1")
	return cmd
}
