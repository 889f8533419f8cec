package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// model is what a store should hold: each id's text.
type model map[string]string

// change is a run's effect. An empty text removes a document.
type change map[string]string

func (m model) after(c change) model {
	next := maps.Clone(m)
	maps.Copy(next, c)
	maps.DeleteFunc(next, func(_, text string) bool { return text == "" })
	return next
}

var topics = []string{"mar", "faro", "horno", "tren"}

// newText starts with a word that all have, and goes on with one that no other has.
func newText(random *rand.Rand, edition int) string {
	return fmt.Sprintf("edition e%d %s %s", edition, topics[random.IntN(len(topics))], topics[random.IntN(len(topics))])
}

// question is a request, with two ways to its answer as a list: from a model, and from a reply.
type question struct {
	path   string
	expect func(id, text string) (item string, listed bool)
	read   func(answer) []string
}

type answer struct {
	Total int
	Lines []struct{ ID, Match, Right string }
	Hits  []struct {
		ID      string
		Matches int
	}
	Documents []struct {
		ID    string
		Bytes int
	}
}

// questions begin with one whose answer shows all of every document.
func questions() []question {
	all := []question{{
		"/api/concordance?q=edition&n=1000",
		func(id, text string) (string, bool) { return id + " " + text, true },
		func(a answer) (items []string) {
			for _, line := range a.Lines {
				items = append(items, line.ID+" "+line.Match+" "+strings.TrimSpace(line.Right))
			}
			return items
		},
	}, {
		"/api/documents?n=1000",
		func(id, text string) (string, bool) { return fmt.Sprint(id, " ", len(text)), true },
		func(a answer) (items []string) {
			for _, d := range a.Documents {
				items = append(items, fmt.Sprint(d.ID, " ", d.Bytes))
			}
			return items
		},
	}}
	for _, topic := range topics {
		all = append(all, question{
			"/api/search?n=100&matches=true&q=" + topic,
			func(id, text string) (string, bool) {
				return fmt.Sprint(id, " ", strings.Count(text, topic)), strings.Contains(text, topic)
			},
			func(a answer) (items []string) {
				for _, hit := range a.Hits {
					items = append(items, fmt.Sprint(hit.ID, " ", hit.Matches))
				}
				return items
			},
		})
	}
	return all
}

// isAnswered reports whether a reply's body is right for a model.
func (q question) isAnswered(body string, m model) bool {
	var got answer
	var want []string
	for id, text := range m {
		if item, listed := q.expect(id, text); listed {
			want = append(want, item)
		}
	}
	return json.Unmarshal([]byte(body), &got) == nil && got.Total == len(want) &&
		slices.Equal(slices.Sorted(slices.Values(q.read(got))), slices.Sorted(slices.Values(want)))
}
