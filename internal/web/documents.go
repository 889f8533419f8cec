package web

import (
	"context"
	"io"
	"math"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// document leaves out the source, which is a path on this machine.
type document struct {
	ID string `json:"id"`
	exactID
	Bytes     int          `json:"bytes"`
	Words     int          `json:"words"`
	Language  string       `json:"language"`
	Format    string       `json:"format"`
	Encoding  string       `json:"encoding"`
	Extracted bool         `json:"extracted"`
	Fields    index.Fields `json:"fields"`
}

func describe(d index.Document) document {
	exact := splitID(&d.ID)
	return document{d.ID, exact, d.Bytes, d.Words, d.Language, d.Format, d.Encoding, d.Extracted, d.Fields}
}

func (s *server) text(ctx context.Context, p *parameters) (any, error) {
	id := p.id()
	options := index.ExcerptOptions{Offset: p.number("offset", 0, 0, math.MaxInt), Length: p.number("length", defaultLength, 0, maxLength)}
	options.Page, options.Tokens = p.text("page"), p.flag("tokens")
	if options.Query, options.QueryOptions = p.query(); p.err != nil {
		return nil, p.err
	}
	excerpt, err := p.index.Excerpt(ctx, id, options)
	if err != nil {
		return nil, err
	}
	excerpt.Text = sameLength(excerpt.Text)
	return struct {
		*index.Excerpt
		Document document `json:"document"`
	}{excerpt, describe(excerpt.Document)}, nil
}

func (s *server) documents(ctx context.Context, p *parameters) (any, error) {
	page, shown, wanted := p.pageWithin(defaultRows, maxRows, math.MaxInt32), p.shown(), strings.ToLower(p.text("contains"))
	if p.err != nil {
		return nil, p.err
	}
	total := 0
	produce := func(visit func(index.Document) error) error {
		return p.index.Documents(ctx, func(d index.Document) error {
			if wanted != "" && !strings.Contains(strings.ToLower(d.ID), wanted) {
				return nil
			}
			if total++; total <= page.offset || total-page.offset > page.size {
				return nil
			}
			return visit(d)
		})
	}
	if page.format != table.JSON {
		return export("documents", page.format, func(w io.Writer) error { return report.Documents(w, page.format, shown, produce) })
	}
	documents := []document{}
	err := produce(func(d index.Document) error {
		documents = append(documents, describe(d))
		return nil
	})
	return map[string]any{"total": total, "documents": documents}, err
}
