package corpus

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"

	"github.com/ctsearch/ctsearch/internal/input"
)

// readCompressed reads what s holds, under the same id.
func (w *walker) readCompressed(s stream, format string) error {
	var packed int64
	counted := counter{s.reader(), &packed}
	var output io.Reader
	switch format {
	case formatGzip:
		output = &gzipMembers{input: bufio.NewReader(counted), between: true}
	case formatBzip2:
		output = bzip2.NewReader(counted)
	case formatXZ:
		output = newXZReader(counted)
	case formatZstd:
		decoder := newZstdReader(counted)
		defer decoder.Close() //nolint:errcheck // never fails
		output = decoder
	}
	s.clue, s.depth, s.decompressed = input.Uncompressed(s.clue), s.depth+1, true
	s.head, s.file, s.rest = nil, nil, &unpacker{w: w, r: output, format: format, packed: &packed}
	return w.read(s)
}

func newZstdReader(r io.Reader) io.ReadCloser {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return io.NopCloser(failed{err})
	}
	return decoder.IOReadCloser()
}

// An xzReader words the errors of a port of XZ Embedded. The better-known
// github.com/ulikunitz/xz puts no limit on the dictionary that a file asks for.
type xzReader struct{ r io.Reader }

func newXZReader(r io.Reader) io.Reader {
	decoder, err := xz.NewReader(r, maxWindow)
	if err != nil {
		return xzReader{failed{err}}
	}
	return xzReader{decoder}
}

func (x xzReader) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	if errors.Is(err, xz.ErrBuf) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// gzipMembers reads joined gzip files. Unlike gzip.Reader alone, it accepts the
// zeros with which tar pads its output to a pipe or a tape.
type gzipMembers struct {
	input   *bufio.Reader
	member  gzip.Reader
	between bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for g.between {
		next, err := g.input.ReadByte()
		if err != nil {
			return 0, err
		}
		if next == 0 {
			continue
		}
		_ = g.input.UnreadByte() // cannot fail after ReadByte
		if err := g.member.Reset(g.input); err != nil {
			return 0, err
		}
		g.member.Multistream(false)
		g.between = false
	}
	n, err := g.member.Read(p)
	if errors.Is(err, io.EOF) {
		g.between, err = true, nil
	}
	return n, err
}
