package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/ctsearch/ctsearch/corpus/internal/jsonrecord"
	"github.com/ctsearch/ctsearch/internal/input"
)

// maxRecord bounds the memory a record takes. It has to be held whole, since
// its id may come last and a flaw anywhere rejects it.
const maxRecord = 256 << 20

var errOpenArray = errors.New("truncated: the JSON ends inside its array")

// chooseRecords returns the format of a decoded stream that may hold records, or
// "" if it is better read as text.
func (w *walker) chooseRecords(s stream, named string) string {
	_, hasText := jsonrecord.Sniff(s.head, w.options.TextField)
	// A long first line says nothing of the layout.
	firstLineSeen := s.rest == nil || bytes.IndexByte(s.head, '\n') >= 0
	switch {
	case (named != formatJSON || hasText && firstLineSeen) && w.looksLikeRecords(s):
		return formatJSONL
	case hasText:
		return formatJSON
	case named == formatJSONL || w.options.Format == formatJSON:
		return named
	}
	return ""
}

// readRecords visits each record in a decoded stream of JSON Lines or other JSON.
func (w *walker) readRecords(s stream, format string) error {
	lines, trim := newLineReader(s, maxRecord), trimRecord
	var splitter jsonrecord.Splitter
	if format == formatJSON {
		lines.end, trim = splitter.End, jsonrecord.Trim
	}
	fields := w.newRecordFields(s)
	defer fields.close()
	var document Document
	for number := s.linesBefore + 1; ; number++ {
		line, err := lines.next()
		switch {
		case err == nil:
			if line = trim(line); len(line) == 0 {
				continue
			}
			document, err = w.parseRecord(s, number, line, fields)
			document.Format = format
		case errors.Is(err, io.EOF) && splitter.InArray():
			return w.skip(s.name, 0, errOpenArray)
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, errLongLine):
			err = fmt.Errorf("record is longer than %d MiB", maxRecord>>20)
		default:
			return w.skip(s.name, number, fmt.Errorf("unreadable from here on: %w", input.Cause(err)))
		}
		if err != nil {
			err = w.skip(s.name, number, err)
		} else if err = w.ctx.Err(); err == nil {
			err = w.visit(&document)
		}
		if err != nil {
			return err
		}
	}
}

func (w *walker) parseRecord(s stream, number int, line []byte, fields *recordFields) (Document, error) {
	fields.begin(number)
	id, text, err := jsonrecord.Parse(line, w.options.IDField, w.options.TextField, fields.add)
	if err != nil {
		return Document{}, err
	}
	return newRecord(s, number, string(id), text, fields.end()), nil
}

func newRecord(s stream, number int, id string, text []byte, fields map[string][]string) Document {
	d := Document{
		ID: id, Path: s.name, Source: s.source, Line: number,
		Encoding: "utf-8", Extracted: true, Text: text, Fields: fields,
	}
	if len(id) == 0 {
		d.ID = s.name + ":" + strconv.Itoa(number)
	}
	if len(text) > headSize {
		d.Text, d.Rest = text[:headSize], bytes.NewReader(text[headSize:])
	}
	// An append by the receiver must not reach the records that follow.
	d.Text = d.Text[:len(d.Text):len(d.Text)]
	return d
}

// trimRecord empties a blank line, and drops the mark that starts a line where
// files were joined.
func trimRecord(line []byte) []byte {
	line = bytes.TrimPrefix(line, []byte("\ufeff"))
	if len(bytes.TrimLeft(line, " \t\r\n")) == 0 {
		return nil
	}
	return line
}

// looksLikeRecords reports whether a decoded stream starts with "{" and has a
// record among its first lines, so that one bad record does not hide the rest.
func (w *walker) looksLikeRecords(s stream) bool {
	const linesToTry = 10
	text := bytes.TrimLeft(s.head, " \t\r\n")
	if !bytes.HasPrefix(text, []byte("{")) {
		return false
	}
	for range linesToTry {
		line, after, whole := bytes.Cut(text, []byte("\n"))
		if !whole && s.rest != nil {
			// Only the start of this line can be seen.
			return bytes.HasPrefix(line, []byte("{")) && bytes.Contains(line, []byte(`"`+w.options.TextField+`"`))
		}
		// An indented object is part of a larger JSON value.
		if bytes.HasPrefix(line, []byte("{")) {
			if _, _, err := jsonrecord.Parse(bytes.Clone(line), w.options.IDField, w.options.TextField, nil); err == nil {
				return true
			}
		}
		text = after
	}
	return false
}
