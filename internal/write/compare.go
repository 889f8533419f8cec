package write

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

// maxAnnotated is the longest annotated text that is compared, since all its tokens are then in memory.
const maxAnnotated = 16 << 20

// Equals is as in [Body]. Comparing with the stored text costs less than keeping a hash of it.
// Whatever a document holds must be compared here and in [Equal].
func (r *fileReader) Equals(old commit.Document) bool {
	d, size := r.document, old.Segment.Documents.Bytes.Get(old.Number)
	stored := annotationStored(old)
	if size < len(d.Text) || d.Rest == nil && size > len(d.Text) || stored == nil || d.Tokens != nil && size > maxAnnotated {
		return false
	}
	if text := r.stored.start(r.readers, old); !text.continuesWith(d.Text) || d.Rest != nil && !r.restEquals(old, text) {
		return false
	}
	var given []notes.Token
	if d.Tokens != nil {
		unread := d.Tokens()
		tokens := d.Tokens
		d.Tokens = func() []corpus.Token { return unread }
		given = annotationOf(d)(math.MaxInt)
		d.Tokens = func() (all []corpus.Token) { // Build must still get them
			all, unread = append(unread, tokens()...), nil
			return all
		}
	}
	return pagesGiven(d) == pagesOf(old) && r.regionsGiven() == old.Segment.RegionList(old.Number) &&
		scanGiven(d) == old.Segment.Scan(old.Number).List() && sameTokens(given, stored())
}

// restEquals reads on in a long document. It leaves a Rest that gives the same bytes again,
// by taking those that were equal from the store.
func (r *fileReader) restEquals(old commit.Document, text *storedText) bool {
	d, rest := r.document, r.document.Rest
	r.buffer = slices.Grow(r.buffer[:0], 64<<10)
	for equal := int64(0); ; {
		read, err := rest.Read(r.buffer[:cap(r.buffer)])
		piece := r.buffer[:read]
		same := text.continuesWith(piece)
		if same && err == nil {
			equal += int64(read)
			continue
		}
		if err != nil {
			rest = failed{err}
		}
		same = same && errors.Is(err, io.EOF) && len(text.next(1)) == 0
		text.start(r.readers, old).continuesWith(d.Text)
		d.Rest = io.MultiReader(io.LimitReader(text, equal), bytes.NewReader(piece), rest)
		return same
	}
}

// failed is a reader that has only an error to give.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// continuesWith reads as far as the stored text is the one given.
func (t *storedText) continuesWith(text []byte) bool {
	for len(text) > 0 {
		piece := t.next(len(text))
		if len(piece) == 0 || !bytes.HasPrefix(text, piece) {
			return false
		}
		text = text[len(piece):]
	}
	return true
}

// annotationStored returns the function that reads a document's tokens, or nil if they may be too many.
func annotationStored(d commit.Document) func() []notes.Token {
	source := d.Segment.Annotation(d.Number)
	switch {
	case source == nil:
		return func() []notes.Token { return nil }
	case d.Segment.Documents.Bytes.Get(d.Number) > maxAnnotated:
		return nil
	}
	return func() []notes.Token { return source(math.MaxInt) }
}

func sameTokens(a, b []notes.Token) bool {
	values := func(attributes string) []string { return slices.Compact(slices.Sorted(strings.Lines(attributes))) }
	return slices.EqualFunc(a, b, func(a, b notes.Token) bool {
		return a.Word == b.Word && a.Head == b.Head && a.InSentence == b.InSentence && a.EndsSentence == b.EndsSentence &&
			(a.Attributes == b.Attributes || slices.Equal(values(a.Attributes), values(b.Attributes)))
	})
}

// Equal is [Body.Equals] for a document that is in another segment already.
func Equal(readers commit.Readers, a, b commit.Document) bool {
	tokensA, tokensB := annotationStored(a), annotationStored(b)
	if a.Segment.Documents.Bytes.Get(a.Number) != b.Segment.Documents.Bytes.Get(b.Number) || tokensA == nil || tokensB == nil {
		return false
	}
	textA, textB := new(storedText).start(readers, a), new(storedText).start(readers, b)
	for piece := textA.next(math.MaxInt); len(piece) > 0; piece = textA.next(math.MaxInt) {
		if !textB.continuesWith(piece) {
			return false
		}
	}
	return pagesOf(a) == pagesOf(b) && a.Segment.RegionList(a.Number) == b.Segment.RegionList(b.Number) &&
		a.Segment.Scan(a.Number).List() == b.Segment.Scan(b.Number).List() && sameTokens(tokensA(), tokensB())
}
