package coder

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

var (
	errForeign   = errors.New("not in the format of ctsearch compress")
	errTruncated = errors.New("truncated: the compressed data ends early")
	errDamaged   = errors.New("damaged")
	errTrailing  = errors.New("trailing garbage after the compressed data")
	errNewer     = errors.New("needs a newer version of ctsearch, or is damaged")
)

// Decompress writes the text of the one or more streams in in to out. It writes
// a block only when that has passed its checks.
func Decompress(ctx context.Context, out io.Writer, in io.Reader) error {
	r := streamReader{in: bufio.NewReader(in)}
	for first := true; ; first = false {
		start, err := r.in.Peek(len(magic))
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case len(start) == 0 && !first:
			return nil
		case strings.HasPrefix(magic, string(start)): // if it is short, the header is truncated
		case first:
			return errForeign
		default:
			return errTrailing
		}
		if err := r.copyStream(ctx, out); err != nil {
			return err
		}
	}
}

// streamReader keeps its first error, after which it reads nothing.
type streamReader struct {
	in    *bufio.Reader
	sum   uint32
	coded bytes.Buffer
	err   error
}

func (r *streamReader) copyStream(ctx context.Context, out io.Writer) error {
	c, err := r.readHeader()
	if err != nil {
		return err
	}
	var length uint64
	for {
		size := r.readNumber()
		if size == 0 {
			break
		}
		text, err := r.readBlock(ctx, c, size)
		if errors.Is(err, errDamaged) {
			return fmt.Errorf("%w, in the block at byte %d of the text", err, length)
		}
		if err != nil {
			return err
		}
		if _, err := out.Write(text); err != nil {
			return err
		}
		length += size
	}
	stated := r.readNumber()
	if r.checkSeal(); stated != length {
		r.damage("the length is wrong")
	}
	return r.err
}

func (r *streamReader) readHeader() (codec, error) {
	r.sum = 0
	var start [len(magic) + 1]byte
	if r.read(start[:]); r.err == nil && start[len(magic)] != version {
		return nil, fmt.Errorf("%w: its format is version %d, not %d", errNewer, start[len(magic)], version)
	}
	var numbers [2]byte
	if r.read(numbers[:]); r.err != nil {
		return nil, r.err
	}
	methods, method, variant := Methods(), numbers[0], numbers[1]
	if int(method) >= len(methods) || int(variant) >= len(methods[method].Family.Variants()) {
		return nil, fmt.Errorf("%w: method %d, variant %d is unknown", errNewer, method, variant)
	}
	return methods[method].codec(variant), nil
}

// readBlock returns a text that is valid until the next call.
func (r *streamReader) readBlock(ctx context.Context, c codec, size uint64) ([]byte, error) {
	codedSize := r.readNumber()
	if size > blockSize || codedSize > size {
		r.damage("a length is impossible")
	}
	textSum := r.readChecksum()
	if r.coded.Reset(); r.err == nil {
		// The buffer grows with the bytes that come, not with the length that is claimed.
		_, err := io.CopyN(&r.coded, r.in, int64(codedSize))
		r.note(r.coded.Bytes(), err)
	}
	if r.checkSeal(); r.err != nil {
		return nil, r.err
	}
	text := r.coded.Bytes()
	err := await(ctx, func() {
		if codedSize < size {
			text = c.decode(text, int(size))
		}
	})
	if err != nil {
		return nil, err
	}
	if uint64(len(text)) != size || crc.Update(0, text) != textSum {
		r.damage("the code does not give the text back")
	}
	return text, r.err
}

func (r *streamReader) checkSeal() {
	sum := r.sum
	if r.readChecksum() != sum {
		r.damage("a checksum is wrong")
	}
	r.sum = sum
}

func (r *streamReader) readChecksum() uint32 {
	var field [4]byte
	r.read(field[:])
	return binary.LittleEndian.Uint32(field[:])
}

// readNumber returns 0 after an error.
func (r *streamReader) readNumber() uint64 {
	var field [binary.MaxVarintLen64]byte
	for i := range field {
		r.read(field[i : i+1])
		if number, width := binary.Uvarint(field[:i+1]); width > 0 && r.err == nil {
			return number
		}
	}
	r.damage("a length is impossible")
	return 0
}

func (r *streamReader) read(field []byte) {
	if r.err == nil {
		_, err := io.ReadFull(r.in, field)
		r.note(field, err)
	}
}

// note takes in the outcome of a read.
func (r *streamReader) note(data []byte, err error) {
	if r.sum, r.err = crc.Update(r.sum, data), err; errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		r.err = errTruncated
	}
}

func (r *streamReader) damage(sign string) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", errDamaged, sign)
	}
}
