package corpus

import (
	"cmp"
	"strconv"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/tagged"
)

// A Token is a word or a sign of punctuation that a file has annotated.
type Token struct {
	// Start and End are offsets in the document's text. A token is a syntactic word, so a
	// contraction is several: the first has all its text, and the others are empty and lie at its end.
	Start, End int
	// Word is the token as it is written, or for a part of a contraction its own form.
	Word string
	// Attributes has a line "name=value" for each value. A name may have several.
	// Each part of a contraction has the whole, as it is written, in "contraction".
	Attributes               string
	InSentence, EndsSentence bool
	// Head is how many tokens later the one is that it depends on: negative for an earlier one, and 0 for none.
	Head int
}

// tokensOf returns the Tokens of a document that is written to out.
func tokensOf(out *flow.Writer) func() []Token {
	return func() (tokens []Token) {
		out.LendTokens(func(found []flow.Token) {
			tokens = make([]Token, len(found))
			for i := range found {
				tokens[i] = Token(found[i])
			}
		})
		return tokens
	}
}

// usedIDs are those that a file has given its documents.
type usedIDs map[string]bool

// suffix returns what follows the file's name in a document's id. A corpus may number its
// documents afresh in each file, and even within one.
func (used usedIDs) suffix(id string, place int) string {
	switch {
	case id != "" && !used[id]:
		used[id] = true
		return "#" + id
	case place > 0:
		return ":" + strconv.Itoa(place)
	}
	return ""
}

// readTagged visits each document in a decoded stream of CoNLL-U or vertical text.
func (w *walker) readTagged(s stream, format, encoding string) error {
	in := cancellable{w.ctx, s.reader()}
	r := tagged.NewCoNLLU(in, s.head)
	if format == formatVertical {
		r = tagged.NewVertical(in, s.head, w.options.Columns)
	}
	s.doubts.add(r.Doubt)
	var stop error
	r.Malformed = func(line int, cause error) error {
		stop = w.skip(s.name, line, cause)
		return stop
	}
	ids, documents := usedIDs{}, 0
	for header, more := r.Next(); more; header, more = r.Next() {
		d := Document{ID: s.name, Line: header.Line, Format: format, Encoding: encoding, Fields: header.Fields}
		d.ID += ids.suffix(header.ID, header.Line)
		unread, err := w.visitFlow(s, &d, nil, r.Extract)
		_, ended := r.Err()
		if err = cmp.Or(stop, err); err == nil && unread != nil && ended == nil {
			err = w.skip(s.name, header.Line, unread)
		}
		if documents++; err != nil {
			return err
		}
	}
	line, err := r.Err()
	switch {
	case stop != nil:
		return stop
	case err != nil:
		return w.skip(s.name, line, err)
	case documents == 0:
		return w.skip(s.name, 0, errNoText)
	}
	return nil
}
