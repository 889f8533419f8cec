package web

import (
	"context"
	"math"
	"strings"

	"github.com/ctsearch/ctsearch/index"
)

// document leaves out the source, which is a path on this machine.
type document struct {
	ID string `json:"id"`
	exactID
	Bytes     int    `json:"bytes"`
	Words     int    `json:"words"`
	Language  string `json:"language"`
	Format    string `json:"format"`
	Encoding  string `json:"encoding"`
	Extracted bool   `json:"extracted"`
}

func describe(d index.Document) document {
	exact := splitID(&d.ID)
	return document{d.ID, exact, d.Bytes, d.Words, d.Language, d.Format, d.Encoding, d.Extracted}
}

func (s *server) text(ctx context.Context, p *parameters) (any, error) {
	id := p.id()
	options := index.ExcerptOptions{Offset: p.number("offset", 0, 0, math.MaxInt), Length: p.number("length", defaultLength, 0, maxLength)}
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
	offset, size := p.number("offset", 0, 0, math.MaxInt32), p.number("n", defaultRows, 1, maxRows)
	if p.err != nil {
		return nil, p.err
	}
	wanted := strings.ToLower(p.text("contains"))
	total, documents := 0, []document{}
	err := p.index.Documents(ctx, func(d index.Document) error {
		if wanted != "" && !strings.Contains(strings.ToLower(d.ID), wanted) {
			return nil
		}
		if total++; total > offset && len(documents) < size {
			documents = append(documents, describe(d))
		}
		return nil
	})
	return map[string]any{"total": total, "documents": documents}, err
}
