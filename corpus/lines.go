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
	// end is given each byte once, and returns how many of these end the line, or -1.
	end func([]byte) int
}

func lineEnd(data []byte) int {
	if i := bytes.IndexByte(data, '\n'); i >= 0 {
		return i + 1
	}
	return -1
}

func newLineReader(s stream, maxLine int) *lineReader {
	return &lineReader{buffer: s.head, unread: s.head, rest: s.rest, maxLine: maxLine, end: lineEnd}
}

// next returns a line without its "\n", which the caller may overwrite. After
// errLongLine, reading goes on with the following line.
func (r *lineReader) next() ([]byte, error) {
	searched, dropped := 0, false
	for {
		var line []byte
		if end := r.end(r.unread[searched:]); end >= 0 {
			line, r.unread = bytes.TrimSuffix(r.unread[:searched+end], []byte("\n")), r.unread[searched+end:]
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
