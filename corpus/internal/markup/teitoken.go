package markup

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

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

// tokenization is what a teiText knows about its tokens.
type tokenization struct {
	joinsNext bool // the last token said so
	spaced    bool // a c has come since it
	// These say where the last token ends, if that is not the end of its word.
	cutIn    *flow.Writer
	fragment flow.Mark
}

// classifyToken reads a w or a pc. One inside another is a part of a contraction.
func (x *teiText) classifyToken(e *element) {
	parent, out := x.parent(), x.writer(e)
	switch e.inWord = true; {
	case e.hidden, parent.inWord && e.name == "pc":
	case parent.inWord:
		e.mute = parent.hasText && parent.children == 0 || parent.spelled // the whole is written already
		parent.spelled = e.mute
		if !x.tag.lists("part", "M", "F") {
			out.StartPart(cmp.Or(x.tag.Attribute("norm"), x.in.shortText(), x.tag.Attribute("lemma")))
		}
		annotate(out, x.tag)
	case e.name == "pc" && x.cutIn == out && isHyphen([]byte(x.in.shortText())): // it belongs to the word that it cuts
	default:
		x.startToken(e)
	}
}

func (x *teiText) startToken(e *element) {
	out, t := x.writer(e), x.tag
	linked := t.lists("part", "Y")
	if continues := t.lists("part", "M", "F") || linked && t.Has("prev"); !continues || !x.resumeToken(out) {
		if e.name == "w" && x.spacing == unrecorded {
			e.gap = flow.Part
		}
		out.StartToken(x.spacingOfToken(t), e.inSentence)
	}
	annotate(out, t)
	joinsNext, cut := t.lists("join", "right", "both"), t.lists("part", "I", "M") || linked && t.Has("next")
	x.cutIn, e.closed = nil, func(*extractor, *element) {
		out.EndToken("")
		if x.tokenization = (tokenization{joinsNext: joinsNext}); cut {
			x.cutIn, x.fragment = out, out.Mark()
		}
	}
}

// resumeToken goes on with the last token, if at most a hyphen has come since its fragment.
func (x *teiText) resumeToken(out *flow.Writer) bool {
	if x.cutIn != out {
		return false
	}
	_, since, near := x.fragment.Around()
	return near && (len(since) == 0 || isHyphen(since)) && out.ResumeToken()
}

func isHyphen(text []byte) bool {
	r, size := utf8.DecodeRune(text)
	return size == len(text) && flow.IsHyphen(r)
}

// annotate gives a token the attributes of its tag.
func annotate(out *flow.Writer, t *Tag) {
	all := make([][2]string, 0, 8)
	for name, value := range t.written {
		if !isPositional(name) {
			all = append(all, [2]string{flow.AttributeName(name), value})
		}
	}
	if at := slices.IndexFunc(all, func(a [2]string) bool { return a[0] == "msd" }); at >= 0 {
		all = append(all, [2]string{"feats", all[at][1]})
	}
	for _, a := range all {
		if name := a[0]; strings.EqualFold(name, "lemma") || strings.EqualFold(name, "pos") {
			a[0] = strings.ToLower(name)
		}
		if out.Lacks(a[0]) { // the fragments of a word repeat its values
			out.Annotate(a[0], a[1])
		}
	}
	for _, a := range all {
		out.Infer(a[0], a[1])
	}
}

// isPositional reports whether an attribute says where a token is, and not what it is.
// To keep those would make every token a symbol of its own.
func isPositional(name string) bool {
	switch name {
	case "id", "n", "corresp", "facs", "synch", "start", "end", "next", "prev", "sameAs", "copyOf", "target", "head", "deps",
		"offset", "coords", "bbox", "join", "part", "space":
		return true
	}
	return false
}

// classifyAnalysis reads what TXM and others put inside a w, beside its form.
func (x *teiText) classifyAnalysis(e *element) {
	if !e.hidden {
		name, value := flow.AttributeName(cmp.Or(x.tag.Attribute("type"), e.name)), x.in.shortText()
		x.writer(e).Annotate(name, value)
		x.writer(e).Infer(name, value)
	}
	e.hidden = true
}

func (x *teiText) spacingOfToken(t *Tag) flow.Spacing {
	switch {
	case x.joinsNext, t.lists("join", "left", "both", "overlap"), x.spacing == byElement && !x.spaced:
		return flow.Joined
	case x.spacing == byWhiteSpace:
		return flow.AsWritten
	case x.spacing == unrecorded && !t.lists("join", "no"):
		return flow.Natural
	}
	return flow.Apart
}

// classifySentence reads an s. One inside another is only a part of it.
func (x *teiText) classifySentence(e *element) {
	if !e.inWord {
		e.gap = flow.Part
	}
	if !e.hidden && !e.inSentence && !e.inWord {
		e.inSentence = true
		e.closed = func(_ *extractor, e *element) {
			x.writer(e).EndSentence()
			x.spaced = true // a file that marks its spaces seldom marks this one
		}
	}
}

// trimIndentation drops the line ends at the edges of text inside a token.
func trimIndentation(text []byte) []byte {
	if bytes.IndexByte(text, '\n') < 0 {
		return text
	}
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
