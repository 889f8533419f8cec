package web

import (
	"cmp"
	"context"
	"io"
	"math"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// maxStopwordsSize is in bytes.
const maxStopwordsSize = 16 << 10

func (p *parameters) counting() index.Counting {
	if len(p.text("stopwords")) > maxStopwordsSize {
		p.refuse("stopwords is longer than %d bytes", maxStopwordsSize)
	}
	return index.Counting{KeepAccents: p.flag("keep_accents"), Stopwords: p.text("stopwords"), Attribute: p.text("attribute")}
}

// keywords asks all that is served and not the request's subcorpus, since the
// reference lies outside that.
func (s *server) keywords(ctx context.Context, p *parameters) (any, error) {
	page := p.page()
	options := index.KeywordOptions{
		Counting: p.counting(), Where: p.where, Against: []string{p.text("against")}, Measure: p.text("measure"),
		MinCount: cmp.Or(p.number("min_freq", 1, 0, math.MaxInt32), -1),
	}
	if len(p.text("against")) > maxQuerySize {
		p.refuse("against is longer than %d bytes", maxQuerySize)
	}
	if p.err != nil {
		return nil, p.err
	}
	keywords, err := s.index.Keywords(ctx, options)
	if err != nil || page.format == table.JSON {
		return map[string]any{"total": len(keywords), "keywords": pageOf(keywords, page)}, err
	}
	return export("keywords", page.format, func(w io.Writer) error { return report.Keywords(w, page.format, pageOf(keywords, page)) })
}

func (s *server) ngrams(ctx context.Context, p *parameters) (any, error) {
	word, reading := p.query()
	page := p.page()
	options := index.NgramOptions{
		QueryOptions: reading, Counting: p.counting(), Size: p.number("size", index.MinNgramSize, index.MinNgramSize, index.MaxNgramSize),
		MinCount: p.number("min_freq", 1, 1, math.MaxInt32), Offset: page.offset, Limit: page.size,
	}
	if p.err != nil {
		return nil, p.err
	}
	ngrams, total, err := p.index.Ngrams(ctx, word, options)
	if err != nil || page.format == table.JSON {
		return map[string]any{"total": total, "ngrams": ngrams}, err
	}
	return export("ngrams", page.format, func(w io.Writer) error { return report.Ngrams(w, page.format, ngrams) })
}
