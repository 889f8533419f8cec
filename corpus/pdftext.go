package corpus

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/net/html"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/pdflabel"
)

// A pdfText lays out the pages, lines and words that "pdftotext -bbox-layout"
// lists. The tool's plain output has the same order, but drops every hyphen at a
// line end, and its other modes give up the order of columns.
type pdfText struct {
	out    *flow.Writer
	facts  *about.Facts
	labels pdflabel.Labels

	pages, blankPages int
	blank             bool // no word yet on this page

	line  []string // words and spaces
	box   pdfBox   // of the last word
	taken int      // the bytes in line
}

// A pdfBox is the left, top, right and bottom of a word.
type pdfBox [4]float64

func (p *pdfText) read(r io.Reader) error {
	const longestToken = 1 << 20
	tokens := html.NewTokenizer(r)
	tokens.SetMaxBuf(longestToken)
	for inWord := false; p.out.Err() == nil; {
		switch tokens.Next() {
		case html.ErrorToken:
			if p.endLine(); !errors.Is(tokens.Err(), io.EOF) {
				return tokens.Err()
			}
			return nil
		case html.TextToken:
			if inWord {
				word := string(tokens.Text())
				p.line, p.taken = append(p.line, word), p.taken+len(word)
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			name, _ := tokens.TagName()
			if inWord = string(name) == "word"; inWord {
				p.startWord(readBox(tokens))
			} else if p.endLine(); string(name) == "page" {
				p.startPage()
			} else if p.pages == 0 {
				p.describe(string(name), tokens)
			}
		default:
			if inWord = false; p.taken > longestToken {
				p.endLine()
			}
		}
	}
	return p.out.Err()
}

// describe reads a tag of the head, which has the document's information.
func (p *pdfText) describe(tag string, tokens *html.Tokenizer) {
	switch tag {
	case "title":
		if tokens.Next() == html.TextToken {
			p.facts.Title = string(tokens.Text())
		}
	case "meta":
		_, name, _ := tokens.TagAttr()
		switch _, content, _ := tokens.TagAttr(); string(name) {
		case "Author":
			p.facts.Authors = about.Names(string(content))
		case "CreationDate":
			p.facts.Date = string(content)
		}
	}
}

// startPage is called before each page's text, and for blank pages too.
func (p *pdfText) startPage() {
	p.out.TurnTo(p.out.NewPage(p.labels.Of(p.pages)))
	p.pages, p.blankPages, p.blank = p.pages+1, p.blankPages+1, true
}

func readBox(tokens *html.Tokenizer) (box pdfBox) {
	for i := range box {
		_, value, _ := tokens.TagAttr()
		box[i], _ = strconv.ParseFloat(string(value), 64)
	}
	return box
}

// startWord adds a space, unless the word only goes on in another font.
func (p *pdfText) startWord(box pdfBox) {
	const narrowestSpace = 0.02 // of the height
	last := p.box
	touches := math.Abs(box[0]-last[2]) < narrowestSpace*(last[3]-last[1]) || box[0] > last[0] && box[0] < last[2]
	level := math.Abs(box[3]-last[3]) < (last[3]-last[1])/5 // a note's call is raised
	if p.box = box; !touches || !level {
		p.line = append(p.line, " ")
	}
	if p.blank {
		p.blankPages, p.blank = p.blankPages-1, false
	}
}

func (p *pdfText) endLine() {
	p.out.Text([]byte(readingOrder(strings.Join(p.line, ""))))
	p.out.Gap(flow.Line)
	p.line, p.taken = p.line[:0], 0
}

// doubt reports a document most of whose pages have no text.
func (p *pdfText) doubt() error {
	if p.blankPages > 2 && 2*p.blankPages > p.pages {
		return errors.New("most of its pages have no text: if they are scanned images, run OCR on it first")
	}
	return nil
}

// readingOrder turns round the Hebrew and Arabic in a line, which comes from left to right.
func readingOrder(line string) string {
	backwards := func(r rune) bool {
		return r >= '\u0590' && !unicode.IsDigit(r) && unicode.In(r, unicode.Hebrew, unicode.Arabic)
	}
	if !strings.ContainsFunc(line, backwards) {
		return line
	}
	runes := []rune(line)
	for start := 0; start < len(runes); start++ {
		if !backwards(runes[start]) {
			continue
		}
		end := start
		for i := start; i < len(runes) && (backwards(runes[i]) || !unicode.In(runes[i], unicode.Letter, unicode.Digit)); i++ {
			if backwards(runes[i]) {
				end = i
			}
		}
		slices.Reverse(runes[start : end+1])
		start = end
	}
	return string(runes)
}
