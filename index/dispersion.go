package index

import (
	"cmp"
	"context"

	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// DefaultParts is how many parts Dispersion cuts a document into, unless told otherwise.
const DefaultParts = 100

// DispersionOptions choose the documents of a Dispersion, and its detail.
type DispersionOptions struct {
	QueryOptions
	// Parts is how many of equal size each document is cut into, or DefaultParts if 0.
	Parts int `option:"parts" default:"100" range:"1..65536" served:"1..1000" help:"cut each document into this many parts of equal size"`
	// Offset is the documents to pass over, and Limit, unless 0, the most to return.
	Offset int `option:"offset" only:"go"`
	Limit  int `option:"limit" only:"go"`
}

// Dispersion is where the matches of a query fall.
type Dispersion struct {
	// Total counts the documents with a match, and Matches all their matches.
	Total   int `json:"total"`
	Matches int `json:"matches"`
	// Documents has those with the most matches first.
	Documents []DocumentMatches `json:"documents"`
}

// DocumentMatches is where the matches fall in one document.
type DocumentMatches struct {
	ID      string `json:"id"`
	Bytes   int    `json:"bytes"`
	Words   int    `json:"words"`
	Matches int    `json:"matches"`
	Fields  Fields `json:"fields"`
	// Parts has those in which a match starts, in order.
	Parts []PartMatches `json:"parts"`
}

// PartMatches is the matches in one part of a document.
type PartMatches struct {
	// Part counts from 0.
	Part    int `json:"part"`
	Matches int `json:"matches"`
	// Offset is where the first of them starts, in bytes of the UTF-8 text.
	Offset int `json:"offset"`
}

// Dispersion returns where the matches of a query fall in each document.
func (ix *Index) Dispersion(ctx context.Context, query string, options DispersionOptions) (dispersion *Dispersion, err error) {
	if err := option.Check(&options); err != nil {
		return nil, err
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		tally := s.Tally()
		documents := tally.Documents
		guard.Sort(ctx, documents, func(a, b eval.Counted) int {
			return cmp.Or(cmp.Compare(b.Matches, a.Matches), cmp.Compare(a.Sequence, b.Sequence))
		})
		page := documents[min(options.Offset, len(documents)):min(pageEnd(options.Offset, options.Limit), len(documents))]
		dispersion = &Dispersion{len(documents), tally.Matches, eval.Fetch(s, page, func(own []eval.Counted) eval.Question[[]DocumentMatches] {
			return dispersionQuestion{own, cmp.Or(options.Parts, DefaultParts)}
		})}
	})
	return dispersion, err
}

type dispersionQuestion struct {
	Documents []eval.Counted
	Parts     int
}

func (q dispersionQuestion) Answer(s *eval.Searcher) (found []DocumentMatches) {
	const documentBytes, partBytes = 128, 32
	for _, d := range q.Documents {
		found = append(found, disperse(s.Candidate(d.Number), q.Parts))
		found[len(found)-1].Words = s.WordsOf(d.Number)
		s.Charge(documentBytes + partBytes*len(found[len(found)-1].Parts) + len(found[len(found)-1].Fields.set))
	}
	return found
}

func disperse(d eval.Document, parts int) DocumentMatches {
	table, reader, text, matches := d.Segment().Documents, d.Reader(), d.Text(), d.Matches()
	found := DocumentMatches{ID: d.ID(), Bytes: table.Bytes.Get(d.Number), Fields: Fields{d.Fields()}}
	place := segment.Place{Pos: text.Start}
	for match, more := matches.NextMatch(); more; match, more = matches.NextMatch() {
		place = reader.PlaceAfter(text, place, match.Start)
		_, offset := reader.VisibleStart(text, place, match)
		part := int(int64(offset) * int64(parts) / int64(found.Bytes))
		if len(found.Parts) == 0 || found.Parts[len(found.Parts)-1].Part != part {
			found.Parts = append(found.Parts, PartMatches{Part: part, Offset: offset})
		}
		found.Parts[len(found.Parts)-1].Matches++
		found.Matches++
	}
	return found
}
