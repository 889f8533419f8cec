package index

import (
	"io"

	"github.com/ctsearch/ctsearch/internal/base/guard"
)

// An inputMeter follows a run through the bytes of its files.
type inputMeter struct {
	size, done int64
	fileEnd    int64 // where the current file ends
}

// start counts the last file as done, however much of it was read.
func (m *inputMeter) start(fileSize int64) { m.done, m.fileEnd = m.fileEnd, m.fileEnd+fileSize }

func (m *inputMeter) advance(bytes int64) { m.done = min(m.done+bytes, m.fileEnd) }

func (r *fileRun) progress() {
	if r.options.Progress != nil {
		summary := r.summary
		summary.InputDone, summary.InputSize = min(r.input.done, r.input.size), r.input.size
		guard.Call(func(s Summary) error { r.options.Progress(s); return nil }, summary)
	}
}

type progressReader struct {
	io.Reader
	run *fileRun
}

func (p progressReader) Read(buffer []byte) (int, error) {
	read, err := p.Reader.Read(buffer)
	p.run.summary.Bytes += int64(read)
	p.run.progress()
	return read, err
}
