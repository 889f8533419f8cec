package web

import (
	"cmp"
	"context"
	"encoding/base64"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/tokenize"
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

// naming has the parameters that name a document.
type naming struct {
	ID       string `option:"id" help:"the document's id; either this or id_base64 is needed"`
	IDBase64 string `option:"id_base64" help:"the id in standard base64, which goes before id"`
}

func (n naming) id() (string, error) {
	exact, err := base64.StdEncoding.DecodeString(n.IDBase64)
	if err != nil {
		return "", option.Refuse(message.NotBase64, "id_base64")
	}
	if len(exact) == 0 && n.ID == "" {
		return "", option.Refuse(message.OptionMissing, "id")
	}
	return cmp.Or(string(exact), n.ID), nil
}

type textRequest struct {
	naming
	index.ExcerptOptions
}

type excerpt struct {
	index.Excerpt
	Document document `json:"document"`
}

func (s *server) text(ctx context.Context, p *parameters, r *textRequest) (any, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	r.Query = p.Query
	found, err := p.index.Excerpt(ctx, id, r.ExcerptOptions)
	if err != nil {
		return nil, err
	}
	found.Text = sameLength(found.Text)
	return excerpt{*found, describe(found.Document)}, nil
}

type documentsRequest struct {
	Contains string `option:"contains" help:"text that the id must have, with any case and accents"`
	Also     string `option:"also" help:"fields between commas, of which one may have that text in place of the id"`
}

type documents struct {
	Documents []document `json:"documents"`
	Total     int        `json:"total"`
}

func (s *server) documents(ctx context.Context, p *parameters, r *documentsRequest) (any, error) {
	shown, err := report.Show(p.index, p.Show)
	if err != nil {
		return nil, err
	}
	also, err := report.Show(p.index, r.Also)
	if err != nil {
		return nil, err
	}
	total, wanted := 0, tokenize.Fold(r.Contains)
	has := func(text string) bool { return strings.Contains(tokenize.Fold(text), wanted) }
	produce := func(visit func(index.Document) error) error {
		return p.index.Documents(ctx, func(d index.Document) error {
			if wanted != "" && !has(d.ID) && !slices.ContainsFunc(also, func(field string) bool { return slices.ContainsFunc(d.Fields.Get(field), has) }) {
				return nil
			}
			if total++; total <= p.Offset || total-p.Offset > p.Size {
				return nil
			}
			return visit(d)
		})
	}
	if p.isTable() {
		return p.export("documents", func(w io.Writer) error { return report.Documents(w, p.format(), shown, produce) })
	}
	found := []document{}
	err = produce(func(d index.Document) error {
		found = append(found, describe(d))
		return nil
	})
	return documents{found, total}, err
}
