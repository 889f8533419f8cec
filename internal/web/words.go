package web

import (
	"cmp"
	"context"
	"io"
	"reflect"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// maxGroupForms is the most forms that JSON lists for a stem or a suffix.
const maxGroupForms = 20

// wordList is a page of words, or of their groups.
type wordList struct {
	Total  int         `json:"total"`
	Words  []word      `json:"words,omitzero"`
	Groups []wordGroup `json:"groups,omitzero"`
}

// wordRow keeps the name of the type from hiding its field Word.
type wordRow = index.Word

type word struct {
	wordRow
	linked
}

type wordGroup struct {
	index.WordGroup
	Forms      []groupForm `json:"forms"`
	TotalForms int         `json:"total_forms"`
	linked
}

type groupForm struct {
	Word      string `json:"word"`
	Key       string `json:"key"`
	Count     int    `json:"count"`
	Documents int    `json:"documents"`
	linked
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
		rows := []word{}
		for _, w := range report.Cut(words, wanted) {
			rows = append(rows, word{w, p.link(r.Lines(p.Query, w))})
		}
		return wordList{Total: len(words), Words: rows}, err
	}
	all, err := p.index.WordGroups(ctx, p.Query, r.By, r.WordOptions)
	groups := []wordGroup{}
	for _, g := range report.Cut(all, wanted) {
		lines := r.GroupLines(p.Query, r.By, g)
		row := wordGroup{WordGroup: g, TotalForms: len(g.Forms), linked: p.link(lines)}
		for _, form := range report.Cut(g.Forms, report.Page{Limit: maxGroupForms}) {
			lines.Key = form.Key
			row.Forms = append(row.Forms, groupForm{form.Word, form.Key, form.Count, form.Documents, p.link(lines)})
		}
		row.WordGroup.Forms = nil
		groups = append(groups, row)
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
