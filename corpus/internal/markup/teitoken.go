package markup

import (
	"bytes"
	"io"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// spacingSample is how much of a file decides whether it records its spacing.
const spacingSample = 256 << 10

// teiSpacing is how a file says which of its tokens have a space between them.
type teiSpacing uint8

const (
	byWhiteSpace teiSpacing = iota
	byJoin                  // all do, unless one has the attribute join
	byElement               // <c> </c>
	unrecorded
)

// tokenization is what an extractor knows about the tokens of TEI.
type tokenization struct {
	spacing   teiSpacing
	joinsNext bool // the last token said so
	spaced    bool // a c has come since it
}

// classifyToken reads a w or a pc. One inside another is a part of a contraction.
func (x *extractor) classifyToken(e *element) {
	parent, out := x.parent(), x.writer(e)
	if e.inWord = true; e.hidden || parent.inWord && e.name == "pc" {
		return
	}
	if parent.inWord {
		e.mute = parent.hasText && parent.children == 0 || parent.spelled // the whole is written already
		parent.spelled = e.mute
	} else {
		if e.name == "w" && x.spacing == unrecorded {
			e.gap = flow.Part
		}
		out.StartToken(x.spacingOfToken(), e.inSentence)
		joinsNext := x.tag.lists("join", "right", "both")
		e.closed = func(x *extractor, _ *element) {
			out.EndToken("")
			x.joinsNext, x.spaced = joinsNext, false
		}
	}
	out.Annotate("lemma", x.tag.Attribute("lemma"))
	out.Annotate("pos", x.tag.Attribute("pos"))
	out.Annotate("feats", x.tag.Attribute("msd"))
}

func (x *extractor) spacingOfToken() flow.Spacing {
	switch {
	case x.joinsNext, x.tag.lists("join", "left", "both", "overlap"), x.spacing == byElement && !x.spaced:
		return flow.Joined
	case x.spacing == byWhiteSpace:
		return flow.AsWritten
	case x.spacing == unrecorded && !x.tag.lists("join", "no"):
		return flow.Natural
	}
	return flow.Apart
}

// classifySentence reads an s. One inside another is only a part of it.
func (x *extractor) classifySentence(e *element) {
	if !e.inWord {
		e.gap = flow.Part
	}
	if !e.hidden && !e.inSentence && !e.inWord {
		e.inSentence = true
		e.closed = func(x *extractor, e *element) {
			x.writer(e).EndSentence()
			x.spaced = true // a file that marks its spaces seldom marks this one
		}
	}
}

// trimIndentation drops the line ends at the edges of text inside a token.
func trimIndentation(text []byte) []byte {
	if rest := bytes.TrimLeft(text, spaces); bytes.IndexByte(text[:len(text)-len(rest)], '\n') >= 0 {
		text = rest
	}
	if rest := bytes.TrimRight(text, spaces); bytes.IndexByte(text[len(rest):], '\n') >= 0 {
		text = rest
	}
	return text
}

// sampleSpacing judges the start of r, and returns a reader of all of it.
func sampleSpacing(r io.Reader) (teiSpacing, io.Reader, error) {
	sample, err := io.ReadAll(io.LimitReader(r, spacingSample))
	spacing := unrecorded
	if bytes.Contains(sample, []byte("w>")) {
		spacing = judgeSpacing(newScanner(bytes.NewReader(sample)))
	}
	return spacing, io.MultiReader(bytes.NewReader(sample), r), err
}

// judgeSpacing trusts white space if it parts words and not the commas after them.
func judgeSpacing(s *scanner) teiSpacing {
	var words, stops, others [2]int // after a token: those that touch it, and those apart
	var depth, apart, tokens, marked int
	var afterToken, afterWord, starting, joins, joinsNext, joinsSigns, inC bool
	for kind := s.next(); kind != endOfInput; kind = s.next() {
		isToken := kind != textToken && (s.tag.Name == "w" || s.tag.Name == "pc")
		switch {
		case kind == startToken && isToken && !s.tag.empty:
			if depth++; depth == 1 {
				starting, tokens = true, tokens+1
				joins, joinsNext = joinsNext || s.tag.lists("join", "left", "both"), s.tag.lists("join", "right", "both")
			}
		case kind == endToken && isToken:
			depth = max(depth-1, 0)
		case kind != textToken:
			inC = kind == startToken && s.tag.Name == "c" && depth == 0
		case flow.IsBlank(s.text):
			if apart = 1; inC {
				marked++
			}
		default:
			text := bytes.TrimLeft(s.text, spaces)
			if len(text) < len(s.text) {
				apart = 1
			}
			isWord := bytes.ContainsFunc(text[:min(len(text), 4)], flow.InWord)
			switch {
			case !afterToken || depth > 0 && !starting:
			case text[0] == ',' || text[0] == '.':
				stops[apart]++
				joinsSigns = joinsSigns || joins
			case isWord && afterWord:
				words[apart]++
			default:
				others[apart]++
			}
			if apart = 0; len(bytes.TrimRight(text, spaces)) < len(text) {
				apart = 1
			}
			afterToken, afterWord, starting = depth > 0, isWord, false
		}
	}
	switch {
	case joinsSigns:
		return byJoin
	case 3*marked > tokens:
		return byElement
	case words[1] > words[0] && (stops[0] > stops[1] || stops[1] == 0 && words[0]+others[0] > 0):
		return byWhiteSpace
	}
	return unrecorded
}
