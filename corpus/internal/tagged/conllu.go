package tagged

import (
	"bytes"
	"errors"
	"fmt"
	"io"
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
	columnMisc    = 9
	conlluColumns = 10
)

// SniffCoNLLU reports whether a file starts as CoNLL-U does.
func SniffCoNLLU(head []byte) bool {
	if !bytes.HasPrefix(head, []byte("#")) && !bytes.HasPrefix(head, []byte("1")) && !bytes.HasPrefix(head, []byte("\ufeff")) {
		return false
	}
	for _, line := range sample(head) {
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
	reader.dialect = &conllu{Reader: reader, recordsSpacing: bytes.Contains(head, []byte("SpaceAfter=No"))}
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
}

func (c *conllu) structure(line string, out *flow.Writer) bool {
	comment, isComment := strings.CutPrefix(line, "#")
	if !isComment && strings.TrimSpace(line) != "" {
		return false
	}
	if !isComment || strings.HasPrefix(strings.TrimSpace(comment), "newdoc") {
		c.end(out)
	}
	name, value, _ := strings.Cut(comment, "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	switch {
	case name == "newdoc", name == "newdoc id", name == "newdoc_id":
		// Comments before it in the same block describe the document too.
		earlier := c.header
		if c.startDocument(); earlier.ID == "" {
			c.header.Fields = earlier.Fields
		}
		if c.header.ID = value; value != "" {
			c.header.add("id", value)
		}
	case name == "newpar", name == "newpar id", name == "newpar_id":
		c.startParagraph(out)
	case name == "text":
		c.text = value
	case !isComment && !c.starting:
		c.header = Header{}
	case name == "sent_id", name == "translit", strings.HasPrefix(name, "text_"), strings.HasPrefix(name, "global."), value == "":
	default:
		for _, prefix := range []string{"newdoc ", "newdoc_", "meta::"} {
			name = strings.TrimPrefix(name, prefix)
		}
		c.header.add(name, value)
	}
	return true
}

func (c *conllu) end(out *flow.Writer) {
	if c.inSentence {
		out.EndToken(c.word)
		c.endSentence(out)
		c.inSentence, c.text, c.lastPart, c.header = false, "", 0, Header{}
	}
}

func (c *conllu) token(line string, out *flow.Writer) error {
	if count := strings.Count(line, "\t") + 1; count != conlluColumns {
		return fmt.Errorf("a line of CoNLL-U has 10 columns with tabs between them, and this has %d", count)
	}
	var columns [conlluColumns]string
	for i := range columns {
		columns[i], line, _ = strings.Cut(line, "\t")
	}
	first, last, empty, valid := parseID(columns[columnID])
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
	if first >= c.lastPart {
		c.lastPart = 0
	}
	out.Annotate("lemma", columns[columnLemma])
	out.Annotate("pos", columns[columnPOS])
	out.Annotate("xpos", columns[columnXPOS])
	out.Annotate("feats", columns[columnFeats])
	return nil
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
	out.EndToken(c.word)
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
