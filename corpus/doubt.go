package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/jsonrecord"
)

var (
	errInvalidUTF8 = errors.New("it has bytes that are not UTF-8, and the words around them will not be found: unless it is damaged, name its encoding with --encoding")
	errLooksUTF8   = errors.New("it looks like UTF-8, but was read in the encoding given")
	errLittleText  = errors.New("its markup gave almost no text: --format text reads all of it")
)

// missingField is one that Options.Fields names, and no record has.
type missingField string

func (name missingField) Error() string {
	return fmt.Sprintf("no record has the field %q, which --fields names", string(name))
}

// doubts are the reasons to think that a stream was misread. Some arise only as
// a document's Rest is read, so they are reported once the stream is done.
type doubts []error

// add ignores nil.
func (d *doubts) add(reason error) {
	if reason != nil {
		*d = append(*d, reason)
	}
}

func (w *walker) warn(s stream) {
	for _, reason := range *s.doubts {
		if w.options.Warned != nil && w.ctx.Err() == nil {
			_, absence := errors.AsType[missingField](reason)
			w.options.Warned(Warning{Path: s.name, Reason: reason.Error(), Absence: absence})
		}
	}
}

// checkEncoding looks for signs that raw is not in the encoding that gave text.
func (w *walker) checkEncoding(raw stream, text *decoded) {
	if raw.doubts.add(text.doubt); !text.encoding.IsUTF8() {
		head := flow.Whole(raw.head)
		if w.encoding != (charset.Encoding{}) && !strings.HasPrefix(text.encoding.String(), "utf-16") &&
			utf8.Valid(head) && utf8.RuneCount(head) < len(head) {
			raw.doubts.add(errLooksUTF8)
		}
		return
	}
	check := &utf8Check{r: text.rest, doubts: raw.doubts}
	if check.take(text.head, text.rest == nil); text.rest != nil {
		text.rest = check
	}
}

// A utf8Check passes a stream on, and doubts it once if it is not UTF-8.
type utf8Check struct {
	r      io.Reader
	doubts *doubts // nil once it has
	cut    []byte  // the start of a character
}

func (c *utf8Check) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.take(p[:n], err == io.EOF)
	return n, err
}

func (c *utf8Check) take(data []byte, last bool) {
	if c.doubts == nil {
		return
	}
	for len(c.cut) > 0 && len(data) > 0 && !utf8.FullRune(c.cut) {
		c.cut, data = append(c.cut, data[0]), data[1:]
	}
	if utf8.Valid(c.cut) {
		c.cut = c.cut[:0]
	}
	whole := flow.Whole(data)
	flawed := utf8.FullRune(c.cut) || !utf8.Valid(whole)
	if c.cut = append(c.cut, data[len(whole):]...); flawed || last && len(c.cut) > 0 {
		c.doubts.add(errInvalidUTF8)
		c.doubts = nil
	}
}

// checkYield doubts markup that gave a few lines, and under a hundredth of its size.
func checkYield(markupSize, textSize int64) error {
	if textSize < 2<<10 && markupSize > max(100*textSize, 2<<10) {
		return errLittleText
	}
	return nil
}

// checkPlain doubts a stream that is about to be read as plain text, and looks
// like something else.
func (w *walker) checkPlain(s stream) error {
	extension := strings.ToLower(path.Ext(s.clue))
	if w.options.Format == formatText || extension == ".php" || extension == ".tmpl" {
		return nil
	}
	format := formatByContent(s.head)
	isJSON, hasText := jsonrecord.Sniff(s.head, w.options.TextField)
	text := bytes.TrimSpace(s.head)
	switch {
	case format != "":
	case hasText:
		format = formatJSON
	case isJSON:
		return fmt.Errorf("JSON was read as plain text, since it starts with no record that has a %q field: --text-field names another", w.options.TextField)
	case hasPrefix(text, "%!PS"):
		return errors.New("PostScript was read as plain text: convert it to PDF")
	case hasPrefix(text, "<") && bytes.Contains(text, []byte("</")) && (s.rest != nil || bytes.HasSuffix(text, []byte(">"))):
		format = formatXML
	default:
		return checkStructure(s.clue, s.head)
	}
	if format == formatXML {
		return errors.New("HTML or XML was read as plain text: rename it, or give --format html or --format xml")
	}
	return fmt.Errorf("it looks like %s, but was read as plain text: rename it, or give --format %[1]s", format)
}
