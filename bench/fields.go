package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/engine"
	"github.com/ctsearch/ctsearch/bench/internal/worker"
	"github.com/ctsearch/ctsearch/bench/internal/workload"
)

// fieldOptions ask for filters and facets in place of the plain searches.
type fieldOptions struct {
	catalogue, key string
	fieldModes     []titledMode
}

func (o *fieldOptions) addFilter(filter string) error {
	if name, value, _ := strings.Cut(filter, "="); name == "" || value == "" || strings.ContainsAny(filter, "\t\r\n") {
		return errors.New("give NAME=VALUE or NAME=LOW..HIGH")
	}
	o.fieldModes = append(o.fieldModes, titledMode{worker.Filtered(filter), "Top 10 where " + filter + ", time a query"})
	return nil
}

func (o *fieldOptions) addFacet(name string) error {
	if name == "" || strings.ContainsAny(name, "\t\r\n") {
		return errors.New("give the name of a field")
	}
	o.fieldModes = append(o.fieldModes, titledMode{worker.Faceted(name), "Top 10 with a facet of " + name + ", time a query"})
	return nil
}

// measureFields records what the fields add to a store of that size, by building one without them.
func (b *benchmark) measureFields(ctx context.Context, own *engine.Engine, size int64) error {
	b.say("building with %s, without fields", own.Name)
	bare, err := own.SizeWithoutFields(ctx)
	b.recordSize(own.Name+", its fields alone", size-bare)
	return err
}

// checkFields replaces the answers of the timed runs, which are only numbers of hits, with
// totals and facet counts. It leaves out a query that the engines count differently even
// without fields, as they do where one folds ñ.
func (b *benchmark) checkFields(sessions []*engine.Session, fastest map[job]engine.Reply) error {
	for _, class := range b.load.Classes {
		alike, err := countedAlike(sessions, class)
		if err != nil {
			return err
		}
		for _, mode := range b.fieldModes {
			for _, session := range sessions {
				key := job{mode.Mode, class.Name, session.Name}
				var checked engine.Reply
				if len(alike.Queries) > 0 {
					if checked, err = session.Time(worker.Checked(mode.Mode), alike, 0); err != nil {
						return fmt.Errorf("checking: %w", err)
					}
				}
				fastest[key] = engine.Reply{Seconds: fastest[key].Seconds, Answers: checked.Answers}
			}
		}
	}
	return nil
}

func countedAlike(sessions []*engine.Session, class workload.Class) (workload.Class, error) {
	var first []int
	differs := make([]bool, len(class.Queries))
	for _, session := range sessions {
		reply, err := session.Time(worker.Count, class, 0)
		if err != nil {
			return class, err
		}
		if first == nil {
			first = reply.Answers
		}
		for i, count := range reply.Answers {
			differs[i] = differs[i] || count != first[i]
		}
	}
	alike := workload.Class{Name: class.Name, Kind: class.Kind}
	for i, query := range class.Queries {
		if !differs[i] {
			alike.Queries = append(alike.Queries, query)
		}
	}
	return alike, nil
}
