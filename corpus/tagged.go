package corpus

import (
	"cmp"
	"strconv"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/tagged"
)

// A Token is a word or a sign of punctuation that a file has annotated.
type Token struct {
	// Start and End are offsets in the document's text.
	Start, End int
	// Word is the token as it is written.
	Word string
	// Attributes has a line "name=value" for each value. A contraction repeats a name.
	Attributes               string
	InSentence, EndsSentence bool
}

// tokensOf returns the Tokens of a document that is written to out.
func tokensOf(out *flow.Writer) func() []Token {
	return func() []Token {
		found := out.Tokens()
		tokens := make([]Token, len(found))
		for i, t := range found {
			tokens[i] = Token(t)
		}
		return tokens
	}
}

// readTagged visits each document in a decoded stream of CoNLL-U or vertical text.
func (w *walker) readTagged(s stream, format, encoding string) error {
	in := cancellable{w.ctx, s.reader()}
	r := tagged.NewCoNLLU(in, s.head)
	if format == formatVertical {
		r = tagged.NewVertical(in, s.head, w.options.Columns)
	}
	var stop error
	r.Malformed = func(line int, cause error) error {
		stop = w.skip(s.name, line, cause)
		return stop
	}
	ids, documents := make(map[string]bool), 0
	for header, more := r.Next(); more; header, more = r.Next() {
		d := Document{ID: s.name, Line: header.Line, Format: format, Encoding: encoding, Fields: header.Fields}
		// A corpus may number its documents afresh in each file, and even within one.
		if header.ID != "" && !ids[header.ID] {
			d.ID, ids[header.ID] = s.name+"#"+header.ID, true
		} else if header.Line > 0 {
			d.ID += ":" + strconv.Itoa(header.Line)
		}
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
