package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/bench/internal/engine"
	"github.com/ctsearch/ctsearch/bench/internal/report"
	"github.com/ctsearch/ctsearch/bench/internal/worker"
)

type titledMode struct {
	worker.Mode
	title string
}

var plainModes = []titledMode{
	{worker.Count, "Counting, time a query"},
	{worker.Top, "Top 10, time a query"},
	{worker.Snippets, "Top 10 with snippets, time a query"},
}

func (b *benchmark) modes() []titledMode {
	if b.catalogue != "" {
		return b.fieldModes
	}
	return plainModes
}

// longPass is the seconds from which one pass over a class's queries is its own warming up.
const longPass = 1.5

// job names one measure of one engine.
type job struct {
	mode          worker.Mode
	class, engine string
}

func (b *benchmark) measureEngines(ctx context.Context) error {
	engines, err := b.findEngines(ctx)
	if err != nil {
		return err
	}
	builds := report.Table{Name: "build", Title: "Building the store"}
	var cells []report.Cell
	for _, e := range engines {
		b.say("building with %s", e.Name)
		seconds, size, err := e.Build(ctx, b.catalogue != "")
		if err != nil {
			return fmt.Errorf("building with %s: %w", e.Name, err)
		}
		b.recordSize(e.Name, size)
		if b.catalogue != "" && e.Name == engine.Ctsearch {
			if err := b.measureFields(ctx, e, size); err != nil {
				return err
			}
		}
		builds.Programs = append(builds.Programs, e.Name)
		cells = append(cells, report.Cell{Program: e.Name, Seconds: seconds})
	}
	builds.Add("build", cells)
	b.report.Tables = append(b.report.Tables, builds)

	fastest, err := b.timeQueries(ctx, engines)
	if err != nil {
		return err
	}
	b.recordQueryTimes(builds.Programs, fastest)
	return nil
}

// findEngines returns ctsearch, and then the chosen peers that are installed.
func (b *benchmark) findEngines(ctx context.Context) ([]*engine.Engine, error) {
	own, err := engine.Find(ctx, engine.Ctsearch, b.scratch, b.java)
	if err != nil {
		return nil, err
	}
	b.report.Versions[own.Name] = b.revision(ctx, own.Version)
	engines := []*engine.Engine{own}
	for _, name := range enginePeers {
		if !slices.Contains(b.peers, name) {
			continue
		}
		peer, err := engine.Find(ctx, name, b.scratch, b.java)
		if err != nil {
			b.skip(name, err)
			continue
		}
		b.report.Versions[name] = peer.Version
		engines = append(engines, peer)
	}
	return engines, nil
}

// timeQueries has the engines take turns, so that a slow spell of the machine
// falls on all of them.
func (b *benchmark) timeQueries(ctx context.Context, engines []*engine.Engine) (_ map[job]engine.Reply, err error) {
	var sessions []*engine.Session
	for _, e := range engines {
		session, serveErr := e.Serve(ctx)
		if serveErr != nil {
			return nil, serveErr
		}
		defer func() { err = errors.Join(err, session.Close()) }()
		sessions = append(sessions, session)
	}
	fastest := map[job]engine.Reply{}
	for round := range rounds {
		b.say("timing queries, round %d of %d", round+1, rounds)
		if err := b.timeRound(sessions, fastest); err != nil {
			return nil, err
		}
	}
	if b.catalogue != "" {
		return fastest, b.checkFields(sessions, fastest)
	}
	return fastest, nil
}

// timeRound does not repeat a measure with a long pass, such as a peer's snippets of whole novels.
func (b *benchmark) timeRound(sessions []*engine.Session, fastest map[job]engine.Reply) error {
	for _, mode := range b.modes() {
		for _, class := range b.load.Classes {
			for _, session := range sessions {
				key := job{mode.Mode, class.Name, session.Name}
				if !session.Supports(class.Kind) || fastest[key].Seconds*float64(len(class.Queries)) > max(b.seconds, longPass) {
					continue
				}
				reply, err := session.Time(mode.Mode, class, b.seconds/rounds)
				if err != nil {
					return err
				}
				if best, timed := fastest[key]; !timed || reply.Seconds < best.Seconds {
					fastest[key] = reply
				}
			}
		}
	}
	return nil
}

func (b *benchmark) recordQueryTimes(engines []string, fastest map[job]engine.Reply) {
	for _, class := range b.load.Classes {
		b.recordQueries(class.Name, class.Queries)
	}
	for _, mode := range b.modes() {
		table := report.Table{Name: string(mode.Mode), Title: mode.title, Programs: engines, Exact: b.catalogue != ""}
		for _, class := range b.load.Classes {
			var cells []report.Cell
			for _, name := range engines {
				if reply, timed := fastest[job{mode.Mode, class.Name, name}]; timed {
					cells = append(cells, report.Cell{Program: name, Seconds: reply.Seconds, Answers: reply.Answers})
				}
			}
			table.Add(class.Name, cells)
		}
		b.report.Tables = append(b.report.Tables, table)
	}
}
