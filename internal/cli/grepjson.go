package cli

import (
	"encoding/base64"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/jsontext"
)

// jsonPrinter prints ripgrep's messages: begin, match, context, end and summary.
type jsonPrinter struct {
	*console
	ix              *index.Index
	id              string
	path            []byte // the id as JSON
	document, total grepTally
	noNumber        bool
	message         []byte // the part that is not yet written
}

type grepTally struct {
	start                                        time.Time
	documents, lines, matches, searched, printed int
}

func (t *grepTally) String() string {
	return fmt.Sprintf(`{"elapsed":%s,"searches":%d,"searches_with_match":%[2]d,"bytes_searched":%d,"bytes_printed":%d,"matched_lines":%d,"matches":%d}`,
		t.elapsed(), t.documents, t.searched, t.printed, t.lines, t.matches)
}

func (t *grepTally) elapsed() string {
	d := time.Since(t.start)
	return fmt.Sprintf(`{"secs":%d,"nanos":%d,"human":"%.6fs"}`, int64(d/time.Second), int64(d%time.Second), d.Seconds())
}

func newJSONPrinter(c *console, ix *index.Index, noNumber bool) *jsonPrinter {
	return &jsonPrinter{console: c, ix: ix, noNumber: noNumber, total: grepTally{start: time.Now()}}
}

// appendData appends {"text":…}, or {"bytes":…} in base64 if data is not UTF-8. If it is
// a line, it gains its line end. The pieces of long data go through spill.
func appendData(dst, data []byte, isLine bool, spill func([]byte) []byte) []byte {
	if utf8.Valid(data) {
		for dst = append(dst, `{"text":"`...); len(data) > 0; {
			size := pieceLength(data)
			dst, data = spill(jsontext.AppendUnquoted(dst, data[:size])), data[size:]
		}
		if isLine {
			dst = append(dst, `\n`...)
		}
		return append(dst, `"}`...)
	}
	for dst = append(dst, `{"bytes":"`...); len(data) > pieceSize; data = data[pieceSize:] {
		dst = spill(base64.StdEncoding.AppendEncode(dst, data[:pieceSize]))
	}
	if isLine {
		data = append(slices.Clip(data), '\n')
	}
	return append(spill(base64.StdEncoding.AppendEncode(dst, data)), `"}`...)
}

// spill writes the start of a message once it is long, so that none is held whole.
func (p *jsonPrinter) spill(start []byte) []byte {
	if len(start) < pieceSize {
		return start
	}
	p.document.printed += len(start)
	_, _ = p.out.Write(start) // the error comes again at the end of the message
	return start[:0]
}

func (p *jsonPrinter) print(line *index.Line) error {
	if line.ID != p.id {
		p.endDocument()
		if err := p.beginDocument(line.ID); err != nil {
			return err
		}
	}
	opening := `{"type":"context","data":{"path":`
	if !line.Context {
		opening = `{"type":"match","data":{"path":`
		p.document.lines, p.document.matches = p.document.lines+1, p.document.matches+len(line.Marks)
	}
	out := append(append(p.message[:0], opening...), p.path...)
	out = appendData(append(out, `,"lines":`...), line.Text, true, p.spill)
	if out = append(out, `,"line_number":`...); p.noNumber {
		out = append(out, "null"...)
	} else {
		out = jsontext.AppendInt(out, line.Number)
	}
	out = jsontext.AppendInt(append(out, `,"absolute_offset":`...), line.Offset)
	out = append(out, `,"submatches":[`...)
	for i, mark := range line.Marks {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendData(append(out, `{"match":`...), line.Text[mark[0]:mark[1]], false, p.spill)
		out = jsontext.AppendInt(append(out, `,"start":`...), mark[0])
		out = append(jsontext.AppendInt(append(out, `,"end":`...), mark[1]), '}')
	}
	p.message = append(out, "]}}\n"...)
	p.document.printed += len(p.message)
	_, err := p.out.Write(p.message)
	return err
}

func (p *jsonPrinter) beginDocument(id string) error {
	document, err := p.ix.Document(id)
	if err != nil {
		return err
	}
	p.id, p.path = id, appendData(p.path[:0], []byte(id), false, func(whole []byte) []byte { return whole })
	p.document = grepTally{start: time.Now(), documents: 1, searched: document.Bytes}
	p.document.printed, err = fmt.Fprintf(p.out, `{"type":"begin","data":{"path":%s}}`+"\n", p.path)
	return err
}

func (p *jsonPrinter) endDocument() {
	if p.id == "" {
		return
	}
	fmt.Fprintf(p.out, `{"type":"end","data":{"path":%s,"binary_offset":null,"stats":%s}}`+"\n", p.path, &p.document)
	p.total.documents++
	p.total.lines, p.total.matches = p.total.lines+p.document.lines, p.total.matches+p.document.matches
	p.total.searched, p.total.printed = p.total.searched+p.document.searched, p.total.printed+p.document.printed
}

func (p *jsonPrinter) finish() error {
	p.endDocument()
	return p.writeLine(fmt.Appendf(nil, `{"type":"summary","data":{"elapsed_total":%s,"stats":%s}}`, p.total.elapsed(), &p.total))
}
