package archive

import (
	"bytes"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

// FuzzTokens checks that whatever blocks are accepted give tokens which a builder can take.
func FuzzTokens(f *testing.F) {
	const text = "Casas, l'a casas"
	written := []notes.Token{
		{Start: 0, End: 5, Word: "Casas", Attributes: "lemma=Casa\n", InSentence: true},
		{Start: 5, End: 6, Word: ",", InSentence: true, EndsSentence: true},
		{Start: 7, End: 9, Word: "la", Attributes: "pos=D\n"},
		{Start: 11, End: 16, Word: "Casas", Attributes: "lemma=Casa\n", InSentence: true},
	}
	seed := (&tokenCoder{known: knownNotes{}}).appendBlock(nil, text, written)
	f.Add(seed)
	f.Fuzz(func(t *testing.T, blocks []byte) {
		summary := Summary{Documents: 1, TextBytes: int64(len(text))}
		record := &doctable.Record{ID: "a", Origin: new(doctable.Origin), Bytes: len(text), Tokens: func(int) []notes.Token { return nil }}
		table := appendRecord(append(summary.encode(), 0), record, &doctable.Record{Origin: new(doctable.Origin)})
		q, p := newQueue(t.Context()), &piece{plain: [2][]byte{append(table, blocks...), append([]byte(text), endOfDocument)}}
		defer q.stop()
		if err := p.encode(t.Context(), q.coders.Get()); err != nil {
			t.Fatal(err)
		}
		r, err := NewReader(t.Context(), bytes.NewReader(sealed(start(version), p.header, p.coded, pieceHeader{})), "archive")
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()
		record, in, err := r.Next()
		if err != nil {
			t.Fatal(err)
		}
		_, err = io.ReadAll(in)
		tokens, end := record.Tokens(math.MaxInt), 0
		if bytes.Equal(blocks, seed) && (err != nil || !slices.Equal(tokens, written)) {
			t.Fatalf("got %+v, %v", tokens, err)
		}
		for _, token := range tokens {
			if token.Start < end || token.End < token.Start {
				t.Fatalf("%+v follows a token that ends at %d", token, end)
			}
			end = token.End
		}
	})
}
