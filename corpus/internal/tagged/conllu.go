package tagged

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// The columns of CoNLL-U.
const (
	columnID = iota
	columnForm
	columnLemma
	columnPOS
	columnXPOS
	columnFeats
	columnHead
	columnRelation
	columnGraph
	columnMisc
	conlluColumns
)

var conlluNames = []string{"ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"}

// maxWords is how many of a sentence's have their heads.
const maxWords = 1 << 12

// declaresColumns is the comment with which CoNLL-U Plus names its own.
const declaresColumns = "global.columns"

// SniffCoNLLU reports whether a file starts as CoNLL-U does.
func SniffCoNLLU(head []byte) bool {
	if !bytes.HasPrefix(head, []byte("#")) && !bytes.HasPrefix(head, []byte("1")) && !bytes.HasPrefix(head, []byte("\ufeff")) {
		return false
	}
	for _, line := range sample(head) {
		if name, _, _ := strings.Cut(line, "="); strings.Trim(name, "# ") == declaresColumns {
			return true
		}
		if line[0] != '#' {
			columns := strings.Split(line, "\t")
			return len(columns) == conlluColumns && (columns[columnID] == "1" || strings.HasPrefix(line, "1-")) &&
				(slices.Contains(columns, "_") || strings.Contains(columns[columnFeats], "="))
		}
	}
	return false
}

// NewCoNLLU returns a reader of r, which starts with head.
func NewCoNLLU(r io.Reader, head []byte) *Reader {
	reader := newReader(r)
	c := &conllu{Reader: reader, recordsSpacing: bytes.Contains(head, []byte("SpaceAfter=No"))}
	c.declare(conlluNames)
	reader.dialect = c
	return reader
}

type conllu struct {
	*Reader
	recordsSpacing bool
	inSentence     bool
	text           string // what is left of the sentence's "# text", while its tokens agree
	joinsNext      bool
	word           string // of the open token
	lastPart       int    // of the open contraction
	numbers        []int  // of the sentence's words

	columns   []column
	numbered  bool                // there is a column ID
	comments  map[string][]string // of the next sentence
	paragraph *flow.Holder
}

// A column is one of the ten, or else has a name of its own.
type column struct {
	standard int
	name     string
}

func (c *conllu) declare(names []string) {
	c.columns, c.numbered = nil, false
	for _, name := range names[:min(len(names), maxColumns)] {
		standard := slices.Index(conlluNames, strings.Replace(strings.ToUpper(name), "POSTAG", "POS", 1))
		c.columns = append(c.columns, column{standard, flow.AttributeName(strings.ToLower(name))})
		c.numbered = c.numbered || standard == columnID
	}
}

func (c *conllu) structure(line string, out *flow.Writer) bool {
	comment, isComment := strings.CutPrefix(line, "#")
	if !isComment && strings.TrimSpace(line) != "" || !c.numbered && strings.HasPrefix(line, "#\t") {
		return false
	}
	if !isComment || strings.HasPrefix(strings.TrimSpace(comment), "newdoc") {
		c.end(out)
	}
	name, value, _ := strings.Cut(strings.Clone(comment), "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	switch {
	case name == "newdoc", name == "newdoc id", name == "newdoc_id":
		// Comments before it in the same block describe the document too.
		earlier := c.header
		c.paragraph = nil
		if c.startDocument(); earlier.ID == "" {
			c.header.Fields = earlier.Fields
		}
		if c.header.ID = value; value != "" {
			c.header.add("id", value)
		}
	case name == "newpar", name == "newpar id", name == "newpar_id":
		c.startParagraph(out)
		if c.paragraph = (&flow.Holder{Name: "p"}); value != "" {
			c.paragraph.Attributes = withValue(nil, "id", value)
		}
	case name == declaresColumns:
		c.declare(strings.Fields(value))
	case name == "text":
		c.text = value
	case !isComment:
		if c.comments = nil; !c.starting {
			c.header = Header{}
		}
	case strings.HasPrefix(name, "global."), name == "", value == "":
	case name == "sent_id", name == "translit", strings.HasPrefix(name, "text_"):
		c.comments = withValue(c.comments, flow.AttributeName(name), value)
	default:
		field := name
		for _, prefix := range []string{"newdoc ", "newdoc_", "meta::"} {
			field = strings.TrimPrefix(field, prefix)
		}
		if c.header.add(field, value); field == name && flow.AttributeName(name) != "" {
			c.comments = withValue(c.comments, flow.AttributeName(name), value)
		}
	}
	return true
}

func (c *conllu) end(out *flow.Writer) {
	if c.inSentence {
		out.EndToken(c.word)
		c.endSentence(out)
		out.Lack(math.MaxInt) // for a head beyond the last word
		c.numbers = c.numbers[:0]
		c.inSentence, c.text, c.lastPart, c.header = false, "", 0, Header{}
	}
}

func (c *conllu) token(line string, out *flow.Writer) error {
	formAt := slices.IndexFunc(c.columns, func(c column) bool { return c.standard == columnForm })
	values := c.split(line)
	if formAt < 0 {
		return fatal{errors.New("its global.columns has no FORM, so there is no text")}
	} else if len(values) > len(c.columns) || len(values) <= formAt {
		return fmt.Errorf("a line of CoNLL-U has %d columns with tabs between them, and this has %d", len(c.columns), len(values))
	}
	var columns [conlluColumns]string
	for i, value := range values {
		if at := c.columns[i].standard; at >= 0 {
			columns[at] = value
		}
	}
	first, last, empty, valid := parseID(columns[columnID])
	if !c.numbered {
		first, last, valid = 2, 2, true // any word but the first, which would start a sentence
	}
	switch {
	case !valid:
		return errors.New("the first column is not a number such as 3, 3-4 or 3.1")
	case empty:
		return nil
	case strings.TrimSpace(columns[columnForm]) == "":
		return errors.New("the token has no form")
	case first == 1 && c.lastPart == 0 && c.inSentence:
		c.end(out) // the blank line is missing
	}
	if first > c.lastPart || last > first {
		c.start(columns[columnForm], columns[columnMisc], out)
	}
	if last > first {
		c.lastPart = last
		return nil
	}
	if first <= c.lastPart {
		out.StartPart(columns[columnForm])
	}
	if first >= c.lastPart {
		c.lastPart = 0
	}
	if c.numbered {
		c.depend(first, columns[columnHead], out)
	}
	out.Annotate("lemma", columns[columnLemma])
	out.Annotate("pos", columns[columnPOS])
	out.Annotate("xpos", columns[columnXPOS])
	out.Annotate("feats", columns[columnFeats])
	out.Annotate("deprel", columns[columnRelation])
	for i, value := range values {
		if c.columns[i].standard < 0 && value != "*" { // which says that there is nothing to mark
			out.Annotate(c.columns[i].name, value)
		}
	}
	out.Infer("feats", columns[columnFeats])
	return nil
}

// depend gives the word with that number its head. Malformed lines may have left gaps in the numbers.
func (c *conllu) depend(number int, head string, out *flow.Writer) {
	if len(c.numbers) == maxWords {
		return
	}
	if last := len(c.numbers); last > 0 && number > c.numbers[last-1]+1 {
		out.Lack(number - c.numbers[last-1] - 1)
	}
	c.numbers = append(c.numbers, number)
	wanted, err := strconv.Atoi(head)
	if at, found := slices.BinarySearch(c.numbers, wanted); found {
		out.Depend(at + 1 - len(c.numbers))
	} else if err == nil && wanted > number {
		out.Depend(wanted - number)
	}
}

// start leaves the token open, for the parts that a contraction has.
func (c *conllu) start(form, misc string, out *flow.Writer) {
	rest := strings.TrimSpace(c.text)
	after, agrees := strings.CutPrefix(rest, form)
	spacing := flow.Natural
	switch {
	case agrees && c.inSentence && len(rest) == len(c.text):
		spacing = flow.Joined
	case agrees && c.inSentence:
		spacing = flow.Apart
	case c.joinsNext:
		spacing = flow.Joined
	case c.recordsSpacing || agrees:
		spacing = flow.Apart
	}
	if c.text = after; !agrees {
		c.text = ""
	}
	if out.EndToken(c.word); !c.inSentence {
		holders := []*flow.Holder{{Name: "s", Attributes: c.comments}}
		if c.comments = nil; c.paragraph != nil {
			holders = slices.Insert(holders, 0, c.paragraph)
		}
		out.Within(holders)
	}
	out.StartToken(spacing, true)
	out.Text([]byte(form))
	c.word, c.inSentence, c.joinsNext = form, true, strings.Contains(misc, "SpaceAfter=No")
}

// parseID reads a word's number, the range of a contraction, or the number of an empty node.
func parseID(id string) (first, last int, empty, valid bool) {
	from, to := id, id
	if at := strings.IndexAny(id, "-."); at >= 0 {
		from, to, empty = id[:at], id[at+1:], id[at] == '.'
	}
	a, errFrom := strconv.ParseUint(from, 10, 30)
	b, errTo := strconv.ParseUint(to, 10, 30)
	return int(a), int(b), empty, errFrom == nil && errTo == nil && (empty || a > 0 && b >= a)
}
