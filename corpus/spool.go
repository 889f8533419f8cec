package corpus

import (
	"bytes"
	"io"
)

// maxSpool is how far detection looks into a stream that cannot be read twice.
const maxSpool = 1 << 30

// A spool lets detection read ahead in such a stream, by copying what it reads
// to a temporary file. When there is no room it ends early instead of failing:
// detection then has less to go on, and no byte is lost.
type spool struct {
	source  io.Reader
	file    *scratch // made by the first Read
	size    int64
	unsaved []byte // read from source, and refused by file
	drained bool   // source has ended
}

func (s *spool) Read(p []byte) (int, error) {
	if s.size >= maxSpool || len(s.unsaved) > 0 {
		return 0, io.EOF
	}
	if s.file == nil {
		file, err := newScratch()
		if err != nil {
			return 0, io.EOF
		}
		s.file = file
	}
	n, err := s.source.Read(p)
	saved, _ := s.file.Write(p[:n])
	s.size += int64(saved)
	s.unsaved = bytes.Clone(p[saved:n])
	s.drained = err == io.EOF
	return n, err
}

// replay returns the source as it was before the first Read.
func (s *spool) replay() io.Reader {
	if s.file == nil {
		return s.source
	}
	parts := []io.Reader{io.NewSectionReader(s.file, 0, s.size), bytes.NewReader(s.unsaved)}
	if !s.drained {
		parts = append(parts, s.source)
	}
	return io.MultiReader(parts...)
}

func (s *spool) discard() {
	if s.file != nil {
		s.file.discard()
	}
}
