// Package tagged reads the formats that have a token on each line: CoNLL-U, and the
// vertical files of CWB, Korp, Sketch Engine and TreeTagger.
package tagged

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

const (
	maxLine = 64 << 10
	// maxFields is how many names a document's header may have.
	maxFields = 256
)

var errLongLine = errors.New("the line is longer than 64 KiB")

// A Header is what a file says before a document's first token.
type Header struct {
	// Line is where the document is declared, or 0 if it is not.
	Line   int
	ID     string
	Fields map[string][]string
}

func (h *Header) add(name, value string) {
	h.Fields = withValue(h.Fields, name, value)
}

func withValue(all map[string][]string, name, value string) map[string][]string {
	if all == nil {
		all = make(map[string][]string)
	}
	if values, known := all[name]; len(values) < maxFields && (known || len(all) < maxFields) {
		all[name] = append(values, value)
	}
	return all
}

// A Reader cuts a file into documents.
type Reader struct {
	// Malformed is told of each line that is left out. Its error ends the reading.
	Malformed func(line int, cause error) error
	// Doubt is a reason to think that the columns are misread, or nil.
	Doubt error

	in      *bufio.Reader
	dialect dialect
	number  int    // of the last line read
	block   string // the whole lines after it, which share one allocation
	pending string // the first token of the next document
	values  []string
	err     error

	header     Header
	starting   bool // the next token starts a document
	paragraphs bool // the document has them, so a sentence needs no line of its own
}

// A dialect reads the lines of one format.
type dialect interface {
	// structure reads a line and reports true, unless it is a token's.
	structure(line string, out *flow.Writer) bool
	token(line string, out *flow.Writer) error
}

// fatal is a fault that the lines after it would repeat.
type fatal struct{ error }

func newReader(r io.Reader) *Reader {
	return &Reader{in: bufio.NewReaderSize(r, maxLine), starting: true}
}

// Next moves to the next document, and reports whether there is one.
func (r *Reader) Next() (Header, bool) {
	for r.err == nil && r.pending == "" {
		_ = r.Extract(flow.NewWriter(io.Discard)) // it stays in r.err
	}
	header := r.header
	r.header, r.starting = Header{}, false
	return header, r.err == nil
}

// Extract writes the document's text and tokens.
func (r *Reader) Extract(out *flow.Writer) error {
	for r.err == nil && out.Err() == nil {
		line := r.pending
		if r.pending = ""; line == "" {
			line = r.readLine()
		}
		if r.err != nil || r.dialect.structure(line, out) {
			continue
		}
		if r.starting {
			r.pending = line
			break
		}
		if err := r.dialect.token(line, out); err != nil {
			r.reject(err)
		}
	}
	_, err := r.Err()
	return cmp.Or(err, out.Err())
}

// Err returns what ended the reading before the end of the file, and on which line.
func (r *Reader) Err() (line int, err error) {
	if errors.Is(r.err, io.EOF) {
		return 0, nil
	}
	return r.number, r.err
}

func (r *Reader) reject(cause error) {
	if _, ends := errors.AsType[fatal](cause); ends {
		r.err = cause
	} else {
		r.err = r.Malformed(r.number, cause)
	}
}

// readLine returns a part of a large string, so what outlives the line's tokens must be cloned.
func (r *Reader) readLine() string {
	if r.block == "" {
		r.readBlock()
	} else {
		r.number++
	}
	line := r.block
	if end := strings.IndexByte(line, '\n'); end >= 0 {
		line, r.block = line[:end], line[end+1:]
	} else {
		r.block = ""
	}
	// Files that were joined have a mark in the middle.
	return strings.TrimPrefix(strings.TrimRight(line, "\r"), "\ufeff")
}

// readBlock reads and counts one line, and takes along those that are buffered.
func (r *Reader) readBlock() {
	for r.err == nil {
		line, err := r.in.ReadSlice('\n')
		long := false
		for r.number++; errors.Is(err, bufio.ErrBufferFull); long = true {
			line, err = r.in.ReadSlice('\n')
		}
		switch {
		case err != nil && (!errors.Is(err, io.EOF) || len(line) == 0 && !long):
			r.err = err
		case long:
			r.reject(errLongLine)
		default:
			more, _ := r.in.Peek(r.in.Buffered())
			more = more[:bytes.LastIndexByte(more, '\n')+1]
			var block strings.Builder
			block.Grow(len(line) + len(more))
			block.Write(line)
			block.Write(more)
			r.block = block.String()
			_, _ = r.in.Discard(len(more)) // it is buffered
			return
		}
	}
}

// split returns the columns of a line, which are valid until the next.
func (r *Reader) split(line string) []string {
	line = strings.TrimRight(line, "\t")
	values, start := r.values[:0], 0
	for i := range len(line) {
		if line[i] == '\t' {
			values, start = append(values, line[start:i]), i+1
		}
	}
	r.values = append(values, line[start:])
	return r.values
}

// startDocument makes the next token the first of a document.
func (r *Reader) startDocument() {
	if !r.starting {
		r.paragraphs = false
	}
	r.starting, r.header = true, Header{Line: r.number}
}

func (r *Reader) startParagraph(out *flow.Writer) {
	r.paragraphs = true
	out.Gap(flow.Line)
}

func (r *Reader) endSentence(out *flow.Writer) {
	if out.EndSentence(); !r.paragraphs {
		out.Gap(flow.Line)
	}
}

// sample yields the first whole lines of a file that are not blank.
func sample(head []byte) (lines []string) {
	const most = 200
	for line := range bytes.Lines(bytes.TrimPrefix(head, []byte("\ufeff"))) {
		if len(lines) == most || len(line) > maxLine || line[len(line)-1] != '\n' {
			break
		}
		if !flow.IsBlank(line) {
			lines = append(lines, strings.TrimRight(string(line), "\r\n"))
		}
	}
	return lines
}
