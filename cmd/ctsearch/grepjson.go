package main

import (
	"encoding/base64"
	"fmt"
	"time"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/jsontext"
)

// jsonPrinter prints ripgrep's messages: begin, match, context, end and summary.
type jsonPrinter struct {
	*console
	id              string
	path            []byte // the id as JSON
	document, total grepTally
	text            []byte
}

type grepTally struct {
	start                     time.Time
	documents, lines, matches int
}

func (t *grepTally) String() string {
	return fmt.Sprintf(`{"elapsed":%s,"searches_with_match":%d,"matched_lines":%d,"matches":%d}`,
		t.elapsed(), t.documents, t.lines, t.matches)
}

func (t *grepTally) elapsed() string {
	d := time.Since(t.start)
	return fmt.Sprintf(`{"secs":%d,"nanos":%d,"human":"%.6fs"}`, int64(d/time.Second), int64(d%time.Second), d.Seconds())
}

func newJSONPrinter(c *console) *jsonPrinter {
	return &jsonPrinter{console: c, total: grepTally{start: time.Now()}}
}

// appendData appends {"text":…}, or {"bytes":…} in base64 if data is not UTF-8.
func appendData(dst, data []byte) []byte {
	if utf8.Valid(data) {
		return append(jsontext.AppendString(append(dst, `{"text":`...), data), '}')
	}
	return append(base64.StdEncoding.AppendEncode(append(dst, `{"bytes":"`...), data), `"}`...)
}

func (p *jsonPrinter) print(line *index.Line) error {
	if line.ID != p.id {
		p.endDocument()
		p.id, p.path, p.document = line.ID, appendData(p.path[:0], []byte(line.ID)), grepTally{start: time.Now(), documents: 1}
		fmt.Fprintf(p.out, `{"type":"begin","data":{"path":%s}}`+"\n", p.path)
	}
	kind := "context"
	if !line.Context {
		kind = "match"
		p.document.lines, p.document.matches = p.document.lines+1, p.document.matches+len(line.Marks)
	}
	p.text = append(append(p.text[:0], line.Text...), '\n')
	out := appendData(fmt.Appendf(p.out.AvailableBuffer(), `{"type":"%s","data":{"path":%s,"lines":`, kind, p.path), p.text)
	out = fmt.Appendf(out, `,"line_number":%d,"absolute_offset":%d,"submatches":[`, line.Number, line.Offset)
	for i, mark := range line.Marks {
		if i > 0 {
			out = append(out, ',')
		}
		out = fmt.Appendf(appendData(append(out, `{"match":`...), line.Text[mark[0]:mark[1]]), `,"start":%d,"end":%d}`, mark[0], mark[1])
	}
	return p.writeLine(append(out, "]}}"...))
}

func (p *jsonPrinter) endDocument() {
	if p.id == "" {
		return
	}
	fmt.Fprintf(p.out, `{"type":"end","data":{"path":%s,"binary_offset":null,"stats":%s}}`+"\n", p.path, &p.document)
	p.total.documents++
	p.total.lines, p.total.matches = p.total.lines+p.document.lines, p.total.matches+p.document.matches
}

func (p *jsonPrinter) finish() error {
	p.endDocument()
	return p.writeLine(fmt.Appendf(nil, `{"type":"summary","data":{"elapsed_total":%s,"stats":%s}}`, p.total.elapsed(), &p.total))
}
