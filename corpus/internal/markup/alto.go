package markup

import (
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxString leaves room for the converters that put a whole page in one String.
const maxString = 256 << 10

var errStringSize = errors.New("a String of ALTO holds 256 KiB of text or more")

// An altoReader reads ALTO, whose words are in attributes.
type altoReader struct {
	*extractor
	// A word in the margins may come between the two parts of one in the body.
	inBody, inMargins altoCut
}

// An altoCut is a word whose first part has been read.
type altoCut struct {
	whole    string // if the file gives it, and then it is written already
	adjacent bool   // no other word has come since
}

func (x *altoReader) classify(e *element) {
	e.mute = true // which leaves out the description and the alternatives
	switch e.name {
	case "page":
		e.gap = flow.Line
		x.pageBreak(e, cmp.Or(x.tag.Attribute("printed_img_nr"), x.tag.Attribute("physical_img_nr")))
	case "topmargin", "bottommargin", "leftmargin", "rightmargin", "innermargin", "outermargin":
		e.gap, e.note = flow.Line, true
	case "textblock":
		e.gap = flow.Line
	case "textline":
		e.gap = flow.Wrap
	case "string":
		if content, _ := x.tag.lookup("content"); len(content) >= maxString {
			x.err = errStringSize
		}
		x.word(x.writer(e), x.cut(e))
	case "hyp": // engines also use it for a word's own hyphen, so it joins nothing by itself
		if cut := x.cut(e); !cut.adjacent || cut.whole == "" {
			x.writer(e).Hyphen(x.hyphen())
		}
	}
}

// hyphen returns the sign of a HYP, whose content may be empty or a character's number.
func (x *altoReader) hyphen() rune {
	if sign, _ := utf8.DecodeRuneInString(x.tag.Attribute("content")); flow.IsHyphen(sign) {
		return sign
	}
	return '-'
}

func (x *altoReader) cut(e *element) *altoCut {
	if e.note {
		return &x.inMargins
	}
	return &x.inBody
}

// word writes a String. Many files have no SP, so each is parted from the last.
func (x *altoReader) word(out *flow.Writer, cut *altoCut) {
	content, whole := x.tag.Attribute("content"), x.tag.Attribute("subs_content")
	adjacent := cut.adjacent
	cut.adjacent = false
	out.Gap(flow.Space)
	switch kind := x.tag.Attribute("subs_type"); {
	case kind == "HypPart1":
		first := strings.TrimRightFunc(content, flow.IsHyphen)
		if *cut = (altoCut{adjacent: true}); whole != "" && whole != first && whole != content {
			cut.whole, content = whole, lead(first, whole)+whole
		}
	case kind == "HypPart2" && cut.whole != "" && (adjacent || whole == cut.whole):
		if rest := trail(content, cut.whole); rest != "" && adjacent {
			out.Join()
			out.Text([]byte(rest))
			out.Gap(flow.Wrap)
		}
		cut.adjacent = true // a long word may have a third part
		return
	case kind == "HypPart2" && adjacent: // the index decides whether the hyphen is the word's own
		out.Hyphen('-')
		out.Gap(flow.Wrap)
	}
	out.Lines([]byte(content))
}

// lead returns what the first part of a word has before the whole word, which
// often comes without its punctuation or its "l'".
func lead(part, whole string) string {
	previous := ' '
	for i, r := range part {
		if !flow.InWord(previous) && strings.HasPrefix(whole, part[i:]) {
			return part[:i]
		}
		previous = r
	}
	return ""
}

// trail returns what the last part of a word has after the whole word.
func trail(part, whole string) string {
	for end := len(part); end > 0; end-- {
		next, _ := utf8.DecodeRuneInString(part[end:])
		if !flow.InWord(next) && strings.HasSuffix(whole, part[:end]) {
			return strings.TrimRightFunc(part[end:], flow.IsHyphen)
		}
	}
	return ""
}
