package index

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/study/concord"
)

// ExcerptOptions choose a part of a document, and what to mark in it.
type ExcerptOptions struct {
	// Offset and Length are in bytes of the UTF-8 text. Either end moves back if it
	// would cut a character, so excerpts that adjoin join to the text.
	Offset int `option:"offset" default:"0" help:"start at this byte; either end moves back if it would cut a character"`
	Length int `option:"length" default:"16384" served:"0..1048576" help:"give this many bytes"`
	// Page, unless "", starts the excerpt at the printed page with that label. Of several,
	// as in a work in volumes, it is the nearest to Offset. "3" also finds "[3]".
	Page string `option:"page" help:"start at the printed page with this label: the first from offset on, or else the first of all"`
	// Query, unless "", has its matches marked.
	Query string
	QueryOptions
	// Tokens asks for those of the excerpt.
	Tokens bool `option:"tokens" help:"also list the tokens of the text, with their attributes"`
	// Regions asks for those that the document's file gave it. Sentences and paragraphs by rule are not among them.
	Regions bool `option:"regions" help:"also list the regions that the file gave the text, with their attributes"`
}

// Excerpt is a part of a document, with what it takes to step between matches.
type Excerpt struct {
	Document Document `json:"document"`
	// Version changes when the document is replaced. Only excerpts that share it join to one text.
	Version string `json:"version"`
	// Snippet's marks are cut where a match goes beyond the excerpt, and its Page is the
	// one on which the excerpt starts.
	Snippet
	// Pages are those that start in the excerpt.
	Pages []Page `json:"pages,omitempty"`
	// Tokens are those that show in it, if they were asked for.
	Tokens []Token `json:"tokens,omitempty"`
	// Regions are those that overlap it, if they were asked for: by their starts, the outer first.
	Regions []Region `json:"regions,omitempty"`
	// Matches counts those of the whole document, and MatchesBefore those that start
	// before the excerpt.
	Matches       int `json:"matches"`
	MatchesBefore int `json:"matches_before"`
	// PreviousMatch is the offset of the last of those, and NextMatch that of the
	// first that starts after the excerpt. Each is -1 if there is none.
	PreviousMatch int `json:"previous_match"`
	NextMatch     int `json:"next_match"`
}

// Excerpt returns a part of a document. It decodes little more than that.
func (ix *Index) Excerpt(ctx context.Context, id string, options ExcerptOptions) (excerpt *Excerpt, err error) {
	if err := option.Check(&options); err != nil {
		return nil, err
	}
	where := ix.filtersAnd(options.Where)
	err = ix.root().inspect(ctx, func(s *snapshot) {
		within := s.within(ctx, where)
		l := within.mustLookUp(id)
		if options.Page != "" {
			pages := l.Segment.Documents.Pages(l.Number)
			offset, found := pages.Find(options.Page, options.Offset)
			if !found {
				offset, found = pages.Find("["+options.Page+"]", options.Offset)
			}
			if options.Offset = offset; !found {
				guard.Must(option.Refuse(message.NoPage, message.Brief(id), message.Brief(options.Page)))
			}
		}
		question := excerptQuestion{l.Number, options.Offset, options.Length, options.Query != "", options.Tokens, options.Regions, ix.Isolated()}
		var search *eval.Search
		if question.Marked {
			guard.Must(s.commit.Whole()) // a stem's family depends on every segment
			search = s.search(ctx, options.Query, options.QueryOptions, where)
		} else {
			search = s.Survey(ctx)
		}
		excerpt = eval.Ask(search, slices.Index(within.Segments, l.Segment), question)
		search.Release()
	})
	return excerpt, err
}

type excerptQuestion struct {
	Document, Offset, Length          int
	Marked, Tokens, Regions, Isolated bool
}

func (q excerptQuestion) Answer(s *eval.Searcher) *Excerpt {
	l := commit.At(s.Segment(), q.Document)
	e := &Excerpt{Document: describe(l), Version: q.versionOf(l), Snippet: Snippet{Marks: [][2]int{}}, PreviousMatch: -1, NextMatch: -1}
	from := min(q.Offset, e.Document.Bytes)
	decoded := e.decode(s.Context(), l, from, from+min(q.Length, e.Document.Bytes-from))
	pages := l.Segment.Documents.Pages(q.Document)
	e.Page, e.Part = l.Segment.Cite(q.Document, e.Offset)
	for _, page := range pages.Between(e.Offset, e.Offset+len(e.Text)) {
		e.Pages = append(e.Pages, Page(page))
	}
	if q.Tokens {
		e.Tokens = tokensBetween(s, l, e.Offset, e.Offset+len(e.Text))
	}
	if q.Regions {
		e.Regions = regionsBetween(s, l, decoded, e.Offset, e.Offset+len(e.Text))
	}
	if q.Marked {
		if d, matches := s.Try(q.Document); matches {
			e.mark(s, d, decoded)
			e.Boxes = boxesOf(l.Segment.Scan(q.Document).Boxes(e.Offset, e.Marks...))
		}
	}
	return e
}

// versionOf leaves out the sequence of an isolated document, which would tell of the hidden ones.
func (q excerptQuestion) versionOf(l commit.Document) string {
	table, sequence := l.Segment.Documents, l.Segment.Documents.Sequence(l.Number)
	if q.Isolated {
		sequence = 0
	}
	digest := sha256.Sum256(fmt.Append(nil, sequence, table.Bytes.Get(l.Number), table.Words.Get(l.Number), table.Origin(l.Number).Changed))
	return hex.EncodeToString(digest[:8])
}

// decode fills in the text between two offsets, and returns positions that cover it.
func (e *Excerpt) decode(ctx context.Context, l commit.Document, from, to int) segment.Span {
	reader, text := l.Segment.NewReader(), l.Text()
	mark := reader.MarkAtOffset(text, max(from-utf8.UTFMax, 0))
	var stream segment.Stream
	var decoded []byte
	for stream.Reset(reader, segment.Span{Start: mark.Pos, End: text.End}); stream.More() && mark.Offset+len(decoded) < to+utf8.UTFMax; {
		guard.Alive(ctx)
		decoded = append(decoded, stream.Next()...)
	}
	from, to = concord.RuneStart(decoded, from-mark.Offset), concord.RuneStart(decoded, to-mark.Offset)
	e.Line = 1 + mark.Line + bytes.Count(decoded[:from], []byte{text.LineEnd})
	e.Offset, e.Text = mark.Offset+from, string(decoded[from:to])
	return segment.Span{Start: mark.Pos, End: stream.Pos()}
}

// mark goes through the document's matches, and finds the offsets only of those
// that touch what was decoded, and of their two neighbours.
func (e *Excerpt) mark(s *eval.Searcher, d eval.Document, decoded segment.Span) {
	const markBytes = 32
	reader, text, matches := d.Reader(), d.Text(), d.Matches()
	place, previous, end := segment.Place{Pos: text.Start}, segment.Match{}, e.Offset+len(e.Text)
	for match, more := matches.NextMatch(); more; match, more = matches.NextMatch() {
		if e.Matches++; match.End <= decoded.Start && !match.EndsInGap() {
			e.MatchesBefore, previous = e.MatchesBefore+1, match
			continue
		}
		place = reader.PlaceAfter(text, place, match.Start)
		_, start := reader.VisibleStart(text, place, match)
		if start >= end {
			e.NextMatch, e.Matches = start, e.Matches+matches.Count()
			break
		}
		if start < e.Offset {
			e.MatchesBefore, previous = e.MatchesBefore+1, match
		}
		s.Charge(markBytes)
		if from, to := max(start, e.Offset), min(reader.VisibleEnd(text, place, match), end); from < to {
			e.Marks = append(e.Marks, [2]int{from - e.Offset, to - e.Offset})
		}
	}
	if e.MatchesBefore > 0 {
		_, e.PreviousMatch = reader.VisibleStart(text, reader.Place(text, previous.Start), previous)
	}
}
