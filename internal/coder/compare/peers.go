package compare

import (
	"cmp"
	"compress/gzip"
	"context"
	"io"

	"github.com/klauspost/compress/zstd"
)

// peers are the Go libraries for gzip and zstd, at their default levels.
func peers() []contender {
	return []contender{
		{Result{Method: "gzip"}, compressGzip, decompressGzip},
		{Result{Method: "zstd"}, compressZstd, decompressZstd},
	}
}

func compressGzip(_ context.Context, out io.Writer, in io.Reader) (int64, error) {
	return 0, fill(gzip.NewWriter(out), in)
}

func decompressGzip(_ context.Context, out io.Writer, in io.Reader) error {
	r, err := gzip.NewReader(in)
	if err == nil {
		_, err = io.Copy(out, r)
	}
	return err
}

func compressZstd(_ context.Context, out io.Writer, in io.Reader) (int64, error) {
	w, err := zstd.NewWriter(out, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	if err != nil {
		return 0, err
	}
	return 0, fill(w, in)
}

func decompressZstd(_ context.Context, out io.Writer, in io.Reader) error {
	r, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1))
	if err != nil {
		return err
	}
	defer r.Close()
	_, err = r.WriteTo(out)
	return err
}

func fill(w io.WriteCloser, in io.Reader) error {
	_, err := io.Copy(w, in)
	return cmp.Or(err, w.Close())
}
