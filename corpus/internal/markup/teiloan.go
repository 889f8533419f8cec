package markup

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxAligned is the most words of a reading that are compared with those of another.
const maxAligned = 512

// A loan is a token of a reading that has none of its own. It may take the annotation of
// one in the reading that is left out.
type loan struct {
	start, end int // in the reading's text
	tag        *Tag
}

// borrowing is the progress through such a reading.
type borrowing struct {
	loans   []loan
	offset  int
	lending bool // the first has started
	begun   bool // any has
}

// A lender is a token of the reading that is left out.
type lender struct {
	tag   *Tag
	forms []string // as keys, since it may have readings of its own
}

// lend gives one reading the annotation of another.
func (l *lookahead) lend(from, to span) {
	lenders := l.tokensIn(from)
	if !slices.ContainsFunc(lenders, func(t lender) bool { return isAnnotated(t.tag) }) {
		return
	}
	if own := l.tokensIn(to); len(own) > 0 {
		for i, t := range own {
			if len(own) == len(lenders) && !isAnnotated(t.tag) {
				t.tag.attributes, t.tag.values = lenders[i].tag.attributes, lenders[i].tag.values
			}
		}
		return
	}
	text := l.content(to)
	loans := cutTokens(text)
	if len(lenders) == 1 && len(loans) > 1 { // as aujourd'hui
		loans = []loan{{start: loans[0].start, end: loans[len(loans)-1].end}}
	}
	align(loans, text, lenders)
	l.at(to.from).loans = loans
}

func isAnnotated(t *Tag) bool {
	return slices.ContainsFunc(t.attributes, func(a attribute) bool { return !isPositional(localName(a.qualified)) })
}

func (l *lookahead) tokensIn(s span) (tokens []lender) {
	depth := 0
	for i := s.from; i < s.to; i++ {
		switch e := l.at(i); {
		case e.kind == textToken:
			if key := alignmentKey(string(e.text)); depth > 0 && key != "" && len(tokens[len(tokens)-1].forms) < 4 {
				tokens[len(tokens)-1].forms = append(tokens[len(tokens)-1].forms, key)
			}
		case e.tag.Name != "w" && e.tag.Name != "pc" || e.tag.empty:
		case e.kind == endToken:
			depth = max(depth-1, 0)
		default:
			if depth++; depth == 1 {
				tokens = append(tokens, lender{tag: &e.tag})
			}
		}
	}
	return tokens
}

// alignmentKey is a token's first word in lower case, or else its signs.
func alignmentKey(text string) string {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !flow.InWord(r) }) {
		return strings.ToLower(strings.ToUpper(word)) // which also rounds a long s
	}
	return strings.TrimSpace(text)
}

// cutTokens finds words and signs. An apostrophe goes with the word before it, and a
// hyphen between words with the one after.
func cutTokens(text string) (tokens []loan) {
	previous := ' '
	for at, r := range text {
		_, size := utf8.DecodeRuneInString(text[at:])
		end, last := at+size, len(tokens)-1
		switch {
		case unicode.IsSpace(r):
		case flow.InWord(previous) && (flow.InWord(r) || r == '\'' || r == '’'),
			flow.InWord(r) && previous == '-' && last > 0 && tokens[last-1].end == at-1:
			tokens[last].end = end
		default:
			tokens = append(tokens, loan{start: at, end: end})
		}
		previous = r
	}
	return tokens
}

// align pairs the longest series of tokens that are spelled alike, and then those between
// two such pairs if both readings have as many there.
func align(loans []loan, text string, lenders []lender) {
	var from, to int // the first of each that may yet be paired
	pairUpTo := func(i, j int) {
		for k := 0; i-from == j-to && from+k < i; k++ {
			loans[from+k].tag = lenders[to+k].tag
		}
		from, to = i, j
	}
	if len(loans) <= maxAligned && len(lenders) <= maxAligned {
		width, keys := len(lenders)+1, make([]string, len(loans))
		common := make([]uint16, (len(loans)+1)*width) // how many pairs there are from two places on
		for i := len(loans) - 1; i >= 0; i-- {
			keys[i] = alignmentKey(text[loans[i].start:loans[i].end])
			for j := len(lenders) - 1; j >= 0; j-- {
				if common[i*width+j] = max(common[(i+1)*width+j], common[i*width+j+1]); slices.Contains(lenders[j].forms, keys[i]) {
					common[i*width+j] = common[(i+1)*width+j+1] + 1
				}
			}
		}
		for i, j := 0, 0; i < len(loans) && j < len(lenders); {
			switch here := common[i*width+j]; {
			case slices.Contains(lenders[j].forms, keys[i]):
				pairUpTo(i, j)
				i, j = i+1, j+1
				pairUpTo(i, j)
			case common[(i+1)*width+j+1] == here:
				i, j = i+1, j+1
			case common[(i+1)*width+j] == here:
				i++
			default:
				j++
			}
		}
	}
	pairUpTo(len(loans), len(lenders))
}

// addBorrowed is addText for a reading with loans.
func (x *teiText) addBorrowed(e *element) {
	text, out := *x.data, x.writer(e)
	for len(text) > 0 {
		size := len(text)
		if len(x.loans) > 0 {
			next := x.loans[0]
			if x.offset == next.start {
				spacing := flow.AsWritten
				if !x.begun {
					spacing = x.spacingOfToken(cmp.Or(next.tag, new(Tag)))
				}
				x.lending, x.begun = true, true
				if out.StartToken(spacing, e.inSentence); next.tag != nil {
					annotate(out, next.tag)
				}
			}
			if size = min(size, next.start-x.offset); x.lending {
				size = min(len(text), next.end-x.offset)
			}
		}
		*x.data, text, x.offset = text[:size], text[size:], x.offset+size
		if x.addText(e); x.lending && x.offset == x.loans[0].end {
			out.EndToken("")
			x.loans, x.lending, x.tokenization = x.loans[1:], false, tokenization{joinsNext: x.loans[0].tag != nil && x.loans[0].tag.lists("join", "right", "both")}
		}
	}
}
