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

// The limits that openapi.json states, beside those of a page.
const (
	maxHits       = 100
	maxHitOffset  = 10_000
	maxSnippets   = 10
	maxContext    = 50
	maxParts      = 1000
	maxPlotted    = 200
	defaultLength = 16 << 10
	maxLength     = 1 << 20
)

func (s *server) routes() map[string]answer {
	return map[string]answer{
		"/api/search": s.search, "/api/suggest": s.suggest, "/api/forms": s.forms, "/api/concordance": s.concordance,
		"/api/collocates": s.collocates, "/api/dispersion": s.dispersion, "/api/words": s.words,
		"/api/keywords": s.keywords, "/api/ngrams": s.ngrams,
		"/api/text": s.text, "/api/documents": s.documents, "/api/stats": s.statistics, "/api/hints": s.hints,
		"/api/fields": s.fields, "/api/attributes": s.attributes, "/api/freq": s.frequencies,
	}
}

func (s *server) search(ctx context.Context, p *parameters) (any, error) {
	query, reading := p.query()
	format, shown, usual, most := p.format(), p.shown(), index.DefaultLimit, maxHits
	if format != table.JSON {
		usual, most = wholeExport, maxExport
	}
	options := index.SearchOptions{
		QueryOptions: reading, Limit: cmp.Or(p.number("n", usual, 0, most), -1), Offset: p.number("offset", 0, 0, maxHitOffset),
		Sort: p.text("sort"), Facets: p.facets(), Matches: p.flag("matches") || format != table.JSON,
		Hints: true, Rank: index.Ranking(p.text("rank")),
	}
	if p.text("snippets") != "" {
		options.Snippets = cmp.Or(p.number("snippets", 0, 0, maxSnippets), -1)
	}
	if p.err != nil {
		return nil, p.err
	}
	result, err := p.index.Search(ctx, query, options)
	if err != nil || format == table.JSON {
		return result, err
	}
	return export("hits", format, func(w io.Writer) error { return report.Hits(w, format, shown, result.Hits) })
}

func (s *server) suggest(ctx context.Context, p *parameters) (any, error) {
	query, options := p.query()
	if p.err != nil {
		return nil, p.err
	}
	suggestions, corrected, err := p.index.Suggest(ctx, query, options)
	return struct {
		Suggestions []index.Suggestion `json:"suggestions"`
		Corrected   string             `json:"corrected"`
	}{append([]index.Suggestion{}, suggestions...), corrected}, err
}

// hints has a route of its own, so that it serves every view, and a query that the others refuse.
func (s *server) hints(ctx context.Context, p *parameters) (any, error) {
	query, options := p.query()
	if p.err != nil {
		return nil, p.err
	}
	if query == "" {
		return nil, badParameter("q is missing")
	}
	hints, err := p.index.Hints(ctx, query, options)
	return map[string]any{"hints": append([]index.Hint{}, hints...)}, err
}

func (s *server) forms(ctx context.Context, p *parameters) (any, error) {
	type term struct {
		index.Expansion
		Total int `json:"total"`
		Count int `json:"count"`
	}
	query, options := p.query()
	most := p.number("n", defaultRows, 1, maxRows)
	if p.err != nil {
		return nil, p.err
	}
	explanation, err := p.index.Explain(ctx, query, options)
	if err != nil {
		return nil, err
	}
	terms := []term{}
	for _, e := range explanation.Terms {
		t := term{index.Expansion{Term: e.Term, Words: pageOf(e.Words, page{size: most})}, len(e.Words), 0}
		for _, word := range e.Words {
			t.Count += word.Count
		}
		terms = append(terms, t)
	}
	return map[string]any{"terms": terms}, nil
}

func (s *server) concordance(ctx context.Context, p *parameters) (any, error) {
	type line struct {
		index.ConcordanceLine
		exactID
	}
	query, reading := p.query()
	page := p.page()
	shown, unknown := report.ShowOnLines(p.index, p.text("show"))
	options := index.ConcordanceOptions{
		QueryOptions: reading, Context: cmp.Or(p.number("context", index.DefaultContext, 0, maxContext), -1),
		Sort: p.text("sort"), Language: p.text("lang"), Offset: page.offset, Limit: page.size,
		Sample: p.number("sample", 0, 0, maxExport), Seed: uint64(p.number("seed", 1, 0, math.MaxInt32)),
	}
	if err := cmp.Or(p.err, unknown); err != nil {
		return nil, err
	}
	if page.format != table.JSON {
		return export("concordance", page.format, func(w io.Writer) error {
			return report.Concordance(w, page.format, shown, func(visit func(index.ConcordanceLine) error) error {
				_, err := p.index.Concordance(ctx, query, options, visit)
				return err
			})
		})
	}
	lines := []line{}
	matches, err := p.index.Concordance(ctx, query, options, func(l index.ConcordanceLine) error {
		exact := splitID(&l.ID)
		l.Left, l.Match, l.Right = sameLength(l.Left), sameLength(l.Match), sameLength(l.Right)
		lines = append(lines, line{l, exact})
		return nil
	})
	return map[string]any{"matches": matches, "total": min(matches, cmp.Or(options.Sample, matches)), "lines": lines}, err
}

func (s *server) collocates(ctx context.Context, p *parameters) (any, error) {
	query, reading := p.query()
	page, window := p.page(), p.number("window", index.DefaultWindow, 1, maxContext)
	options := index.CollocateOptions{
		QueryOptions: reading, Counting: p.counting(), Measure: p.text("measure"), MinCount: p.number("min_freq", index.DefaultMinCount, 1, math.MaxInt32),
		Left: cmp.Or(p.number("left", window, 0, maxContext), -1), Right: cmp.Or(p.number("right", window, 0, maxContext), -1),
	}
	if p.err != nil {
		return nil, p.err
	}
	collocates, err := p.index.Collocates(ctx, query, options)
	if err != nil || page.format == table.JSON {
		return map[string]any{"total": len(collocates), "collocates": pageOf(collocates, page)}, err
	}
	return export("collocates", page.format, func(w io.Writer) error { return report.Collocates(w, page.format, pageOf(collocates, page)) })
}

func (s *server) dispersion(ctx context.Context, p *parameters) (any, error) {
	type document struct {
		index.DocumentMatches
		exactID
	}
	query, reading := p.query()
	page, shown := p.pageWithin(defaultRows, maxPlotted, maxExport), p.shown()
	options := index.DispersionOptions{
		QueryOptions: reading, Parts: p.number("parts", index.DefaultParts, 1, maxParts), Offset: page.offset, Limit: page.size,
	}
	if p.err != nil {
		return nil, p.err
	}
	if page.format != table.JSON {
		options.Parts = 1 // a table has none
	}
	found, err := p.index.Dispersion(ctx, query, options)
	if err != nil {
		return nil, err
	}
	if page.format != table.JSON {
		return export("dispersion", page.format, func(w io.Writer) error { return report.Dispersion(w, page.format, shown, found.Documents) })
	}
	documents := []document{}
	for _, d := range found.Documents {
		exact := splitID(&d.ID)
		documents = append(documents, document{d, exact})
	}
	return map[string]any{"total": found.Total, "matches": found.Matches, "documents": documents}, nil
}
