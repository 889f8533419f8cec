package web

import (
	"cmp"
	"context"
	"io"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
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
	index       *index.Index
	pattern, by string
	options     index.WordOptions
}

func (s *server) words(ctx context.Context, p *parameters) (any, error) {
	request, wanted := wordRequest{index: p.index, by: cmp.Or(p.text("by"), "word")}, p.page()
	request.pattern, request.options.QueryOptions = p.query()
	request.options.Counting = p.counting()
	first, known := s.firstWords[request.by]
	if !known {
		p.refuse("by must be word, stem or suffix")
	}
	switch {
	case p.err != nil:
		return nil, p.err
	case wanted.format != table.JSON:
		return s.exportWords(ctx, request, wanted)
	case request != wordRequest{index: s.index, by: request.by}, wanted.offset+wanted.size > maxRows:
		return s.listWords(ctx, request, wanted)
	}
	// Ranking a whole vocabulary takes seconds, and people read its first pages.
	list, err := first.get(ctx, s.commits.Load(), func(ctx context.Context) (wordList, error) {
		return s.listWords(ctx, request, page{size: maxRows})
	})
	if request.by == "word" {
		list.Words = pageOf(list.Words, wanted)
	} else {
		list.Groups = pageOf(list.Groups, wanted)
	}
	return list, err
}

func (s *server) listWords(ctx context.Context, r wordRequest, wanted page) (wordList, error) {
	if r.by == "word" {
		words, err := r.index.Words(ctx, r.pattern, r.options)
		return wordList{Total: len(words), Words: pageOf(words, wanted)}, err
	}
	all, err := r.index.WordGroups(ctx, r.pattern, r.by, r.options)
	groups := []wordGroup{}
	for _, g := range pageOf(all, wanted) {
		forms := len(g.Forms)
		g.Forms = pageOf(g.Forms, page{size: maxGroupForms})
		groups = append(groups, wordGroup{g, forms})
	}
	return wordList{Total: len(all), Groups: groups}, err
}

func (s *server) exportWords(ctx context.Context, r wordRequest, wanted page) (any, error) {
	return export("words", wanted.format, func(w io.Writer) error {
		if r.by == "word" {
			words, err := r.index.Words(ctx, r.pattern, r.options)
			return cmp.Or(err, report.Words(w, wanted.format, pageOf(words, wanted)))
		}
		groups, err := r.index.WordGroups(ctx, r.pattern, r.by, r.options)
		return cmp.Or(err, report.WordGroups(w, wanted.format, r.by, pageOf(groups, wanted)))
	})
}
