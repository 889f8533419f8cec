// Package tally counts words, keywords and runs of words. Its Unit says what one
// word is, for these lists and for those of the other packages.
package tally

import (
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Unit says what a list counts. The spellings that have one key are one word.
type Unit struct {
	// KeepAccents leaves the accents in the keys, which are otherwise folded.
	KeepAccents bool
	// Stopwords is a text whose words are left out.
	Stopwords string
}

// Key returns that of a spelling.
func (u Unit) Key(spelling string) string {
	if u.KeepAccents {
		return tokenize.FoldKeepingAccents(spelling)
	}
	return tokenize.Fold(spelling)
}

// indexed reports whether the keys are the terms of the postings, which can then
// count them without reading the text.
func (u Unit) indexed() bool { return !u.KeepAccents }

// stopped returns the keys that are left out.
func (u Unit) stopped() map[string]bool {
	keys := make(map[string]bool)
	for _, word := range tokenize.Words(nil, []byte(u.Stopwords)) {
		keys[u.Key(u.Stopwords[word.Start:word.End])] = true
	}
	return keys
}

// Form is a word as it is written, and the key under which it is counted.
type Form struct{ Spelling, Key string }

// Forms tells what the symbols of one segment count as. Every list asks it, so it
// alone knows what a symbol holds.
type Forms struct {
	unit    Unit
	segment *segment.Live
	stopped map[string]bool
	text    []byte
}

// In returns the forms of a searcher's segment.
func (u Unit) In(s *eval.Searcher) *Forms {
	return &Forms{unit: u, segment: s.Segment(), stopped: u.stopped()}
}

// takesPlace reports whether a symbol is one of the words in a run. A stop word is.
func (f *Forms) takesPlace(symbol uint32) bool { return f.segment.Vocabulary().IsWord(symbol) }

// Of returns the form of a symbol that is a word, and false if it is left out.
func (f *Forms) Of(symbol uint32) (form Form, counted bool) {
	f.text = f.segment.AppendWord(f.text[:0], symbol)
	form.Spelling = string(f.text)
	form.Key = f.unit.Key(form.Spelling)
	return form, !f.stopped[form.Key]
}

// A source passes symbols to visit, some at a time and a document after another.
type source func(s *eval.Searcher, visit func(document int, symbols []uint32))

// allText is the source of every symbol of the live documents.
func allText(s *eval.Searcher, visit func(document int, symbols []uint32)) {
	const pieceBlocks = 16
	in := s.Segment()
	reader := in.NewReader()
	var symbols []uint32
	for document := in.Set.Next(0); document >= 0; document = in.Set.Next(document + 1) {
		for text := in.Text(document).Span; text.Start < text.End; {
			guard.Alive(s.Context())
			end := min(reader.BlockStart(reader.BlockOf(text.Start)+pieceBlocks), text.End)
			symbols, text.Start = reader.Symbols(symbols[:0], text.Start, end), end
			visit(document, symbols)
		}
	}
}

// matchesOnly is the source of the symbols that a query of one word matches.
func matchesOnly(s *eval.Searcher, visit func(document int, symbols []uint32)) {
	symbol := make([]uint32, 1)
	for d := range s.Candidates() {
		reader, matches := d.Reader(), d.Matches()
		for match, found := matches.Next(); found; match, found = matches.Next() {
			symbol[0], _ = reader.Next(match.Start)
			visit(d.Number, symbol)
		}
	}
}
