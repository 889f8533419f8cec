package coder

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// Compress writes all of in to out as one stream. For a word code it returns how
// many bytes the codes alone take, without the vocabulary and the container.
func Compress(ctx context.Context, out io.Writer, in io.Reader, options Options) (codeBytes int64, err error) {
	return compressBlocks(ctx, out, in, options, blockSize)
}

func compressBlocks(ctx context.Context, out io.Writer, in io.Reader, options Options, size int) (codeBytes int64, err error) {
	method, variant, err := options.numbers()
	if err != nil {
		return 0, err
	}
	c := Methods()[method].codec(variant)
	w := streamWriter{out: out, pending: append([]byte(magic), version, method, variant)}
	var text bytes.Buffer
	for more := true; more; more = text.Len() == size {
		text.Reset()
		if _, err := text.ReadFrom(io.LimitReader(in, int64(size))); err != nil {
			return 0, err
		}
		if err := w.writeBlock(ctx, c, text.Bytes()); err != nil {
			return 0, err
		}
	}
	if words, ok := c.(*wordCodec); ok {
		codeBytes = words.codeBytes
	}
	return codeBytes, w.writeEnd()
}

type streamWriter struct {
	out     io.Writer
	pending []byte // what has come since the last seal
	sum     uint32
	length  uint64
}

func (w *streamWriter) writeBlock(ctx context.Context, c codec, text []byte) error {
	if len(text) == 0 {
		return ctx.Err()
	}
	var coded []byte
	var failure error
	if err := await(ctx, func() { coded, failure = c.encode(text) }); err != nil {
		return err
	}
	if failure != nil {
		return failure
	}
	if len(coded) >= len(text) {
		coded = text // equal lengths mark a block that is stored as it is
	}
	w.length += uint64(len(text))
	w.pending = binary.AppendUvarint(w.pending, uint64(len(text)))
	w.pending = binary.AppendUvarint(w.pending, uint64(len(coded)))
	w.pending = append(binary.LittleEndian.AppendUint32(w.pending, crc.Update(0, text)), coded...)
	return w.seal()
}

func (w *streamWriter) writeEnd() error {
	w.pending = binary.AppendUvarint(append(w.pending, 0), w.length)
	return w.seal()
}

func (w *streamWriter) seal() error {
	w.sum = crc.Update(w.sum, w.pending)
	_, err := w.out.Write(binary.LittleEndian.AppendUint32(w.pending, w.sum))
	w.pending = w.pending[:0]
	return err
}
