package corpus

import (
	"bytes"
	"errors"
	"io"
)

var errLongLine = errors.New("line too long")

// A lineReader cuts a loaded stream into lines, in the stream's own buffer for
// as long as they fit.
type lineReader struct {
	buffer  []byte
	unread  []byte    // the end of what buffer holds
	rest    io.Reader // nil once it has ended
	maxLine int
}

func newLineReader(s stream, maxLine int) *lineReader {
	return &lineReader{buffer: s.head, unread: s.head, rest: s.rest, maxLine: maxLine}
}

// next returns a line without its "\n", which the caller may overwrite. After
// errLongLine, reading goes on with the following line.
func (r *lineReader) next() ([]byte, error) {
	searched, dropped := 0, false
	for {
		var line []byte
		if i := bytes.IndexByte(r.unread[searched:], '\n'); i >= 0 {
			line, r.unread = r.unread[:searched+i], r.unread[searched+i+1:]
		} else if r.rest != nil {
			if len(r.unread) > r.maxLine {
				r.unread, dropped = nil, true
			}
			searched = len(r.unread)
			if err := r.refill(); err != nil {
				return nil, err
			}
			continue
		} else if line, r.unread = r.unread, nil; len(line) == 0 && !dropped {
			return nil, io.EOF
		}
		if dropped || len(line) > r.maxLine {
			return nil, errLongLine
		}
		return line, nil
	}
}

// refill moves r.unread to the start of a buffer with room, and adds to it.
func (r *lineReader) refill() error {
	kept := len(r.unread)
	if kept == len(r.buffer) {
		r.buffer = make([]byte, min(4*kept, r.maxLine)+1)
	}
	if kept > 0 && &r.unread[0] != &r.buffer[0] {
		copy(r.buffer, r.unread)
	}
	n, err := r.rest.Read(r.buffer[kept:])
	r.unread = r.buffer[:kept+n]
	if err == io.EOF {
		r.rest = nil
		return nil
	}
	return err
}
