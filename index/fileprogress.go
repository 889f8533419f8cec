package index

import (
	"io"

	"github.com/ctsearch/ctsearch/internal/base/guard"
)

// An inputMeter follows a run through the bytes of its files.
type inputMeter struct {
	done    int64
	fileEnd int64            // where the current file ends
	report  func(done int64) // nil if nobody asked, or the total is unknown
}

// start counts the last file as done, however much of it was read.
func (m *inputMeter) start(fileSize int64) { m.done, m.fileEnd = m.fileEnd, m.fileEnd+fileSize }

func (m *inputMeter) advance(bytes int64) { m.done = min(m.done+bytes, m.fileEnd) }

func (r *fileRun) progress() {
	if r.input.report != nil {
		r.input.report(r.input.done)
	}
	if r.options.Progress != nil {
		guard.Call(func(s Summary) error { r.options.Progress(s); return nil }, r.summary)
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
