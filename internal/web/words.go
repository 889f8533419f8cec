package web

import (
	"cmp"
	"context"
	"io"
	"reflect"
	"slices"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// maxGroupForms is the most forms that JSON lists for a stem or a suffix.
const maxGroupForms = 20

// wordList is a page of words, or of their groups.
type wordList struct {
	Total  int          `json:"total"`
	Words  []index.Word `json:"words,omitzero"`
	Groups []wordGroup  `json:"groups,omitzero"`
}

type wordGroup struct {
	index.WordGroup
	TotalForms int `json:"total_forms"`
}

type wordRequest struct {
	index.WordOptions
	By string `option:"by" choices:"word,stem,suffix" default:"word" help:"what a row is"`
}

func (s *server) words(ctx context.Context, p *parameters, r *wordRequest) (any, error) {
	switch {
	case p.isTable():
		return exportWords(ctx, p, r)
	case p.index != s.index, p.Query != "", !reflect.ValueOf(r.WordOptions).IsZero(), p.page().End() > maxRows:
		return listWords(ctx, p, r, p.page())
	}
	// Ranking a whole vocabulary takes seconds, and people read its first pages.
	list, err := s.firstWords[r.By].get(ctx, s.commits.Load(), func(ctx context.Context) (wordList, error) {
		return listWords(ctx, p, r, report.Page{Limit: maxRows})
	})
	if r.By == "word" {
		list.Words = report.Cut(list.Words, p.page())
	} else {
		list.Groups = report.Cut(list.Groups, p.page())
	}
	return list, err
}

// listWords copies its rows, so that a page that is kept does not hold on to the whole list.
func listWords(ctx context.Context, p *parameters, r *wordRequest, wanted report.Page) (wordList, error) {
	if r.By == "word" {
		words, err := p.index.Words(ctx, p.Query, r.WordOptions)
		return wordList{Total: len(words), Words: slices.Clone(report.Cut(words, wanted))}, err
	}
	all, err := p.index.WordGroups(ctx, p.Query, r.By, r.WordOptions)
	groups := []wordGroup{}
	for _, g := range report.Cut(all, wanted) {
		forms := len(g.Forms)
		g.Forms = slices.Clone(report.Cut(g.Forms, report.Page{Limit: maxGroupForms}))
		groups = append(groups, wordGroup{g, forms})
	}
	return wordList{Total: len(all), Groups: groups}, err
}

func exportWords(ctx context.Context, p *parameters, r *wordRequest) (any, error) {
	return p.export("words", func(w io.Writer) error {
		if r.By == "word" {
			words, err := p.index.Words(ctx, p.Query, r.WordOptions)
			return cmp.Or(err, report.Rows(w, p.format(), report.Cut(words, p.page())))
		}
		groups, err := p.index.WordGroups(ctx, p.Query, r.By, r.WordOptions)
		return cmp.Or(err, report.WordGroups(w, p.format(), r.By, report.Cut(groups, p.page())))
	})
}
