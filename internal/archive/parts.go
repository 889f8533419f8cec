package archive

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/store"
)

const (
	sumSize = 4
	// searchLimit is how far a file that does not start as an archive is searched for a piece.
	searchLimit = 2 * (MaxPiece + maxTable)
)

// partReader reads the parts of an archive with their checksums. It puts a flipped
// bit back, and after worse damage finds the next sound piece.
type partReader struct {
	// Problems has the damage met so far.
	Problems []error

	in         *bufio.Reader
	name       string
	version    uint32
	sum        uint32
	offset     int64
	recognised bool // as an archive
	ended      bool
}

// Damaged returns the error for an archive that makes no sense.
func (p *partReader) Damaged(cause string) error {
	return fmt.Errorf("%s is %w: %s", p.name, store.ErrDamaged, cause)
}

func (p *partReader) note(format string, args ...any) {
	p.Problems = append(p.Problems, p.Damaged(fmt.Sprintf(format, args...)))
}

func start(version uint32) []byte { return binary.LittleEndian.AppendUint32([]byte(magic), version) }

func (p *partReader) readStart() error {
	head, err := p.in.Peek(len(magic))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	p.recognised = len(head) > 0 && strings.HasPrefix(magic, string(head))
	data, err := p.read(nil, int64(len(start(version))))
	if errors.Is(err, ErrLost) {
		p.version, p.sum = version, crc.Update(0, start(version)) // the pieces will bear that out, or not
		return nil
	}
	if err != nil {
		return err
	}
	p.recognised, p.version = bytes.HasPrefix(data, []byte(magic)), binary.LittleEndian.Uint32(data[len(magic):])
	switch {
	case !p.recognised:
		return fmt.Errorf("%s: %w", p.name, ErrNotArchive)
	case p.version > version:
		return fmt.Errorf("%s: %w (archive format %d, and this one reads up to %d)", p.name, store.ErrNewerFormat, p.version, version)
	case p.version == 0:
		return p.Damaged("it has no version")
	}
	return nil
}

// read reads size bytes and the checksum after them, or returns ErrLost. The buffer
// grows with what is there, whatever size is claimed.
func (p *partReader) read(buffer []byte, size int64) ([]byte, error) {
	data, from := bytes.NewBuffer(buffer[:0]), p.offset
	read, err := io.CopyN(data, p.in, size+sumSize)
	if p.offset += read; errors.Is(err, io.EOF) {
		p.note("it is cut short")
		p.ended, err = true, ErrLost
	}
	if err != nil {
		return nil, err
	}
	content := data.Next(int(size))
	found, stored := crc.Update(p.sum, content), binary.LittleEndian.Uint32(data.Bytes())
	if p.sum = stored; found == stored {
		return content, nil
	}
	if bits.OnesCount32(found^stored) == 1 {
		p.note("a bit of the checksum at byte %d is flipped", from+size)
		p.sum = found
		return content, nil
	}
	// Other damage can look like a flip in a body, which then fails to decode.
	for at, mask := range crc.FlippedBits(found^stored, size) {
		p.note("a bit at byte %d seems flipped", from+at)
		content[at] ^= mask
		return content, nil
	}
	p.note("the checksum of bytes %d to %d does not match", from, p.offset)
	return nil, ErrLost
}

// readPiece returns ErrLost in place of one or more pieces, and io.EOF after the last.
func (p *partReader) readPiece(into *piece) error {
	if p.ended {
		if !p.recognised {
			return fmt.Errorf("%s: %w", p.name, ErrNotArchive)
		}
		return io.EOF
	}
	data, err := p.read(nil, int64(headerSize(p.version)))
	if errors.Is(err, ErrLost) {
		return p.findHeader()
	}
	if err != nil {
		return err
	}
	p.recognised, into.header = true, parseHeader(data)
	if p.ended = into.header == (pieceHeader{}); p.ended {
		if _, err = p.in.Peek(1); err == nil {
			p.note("other data follows its end")
			return io.EOF
		}
		return err
	}
	if !into.header.isPossible() {
		return p.Damaged("a piece has an impossible size")
	}
	into.coded, err = p.read(into.coded, int64(into.header.Coded[tableStream])+int64(into.header.Coded[textStream]))
	return err
}

// findHeader moves to the next sound header, and returns ErrLost for what it has passed.
// A header's checksum continues the one just before it, so it can be checked alone.
func (p *partReader) findHeader() error {
	size := headerSize(p.version)
	for !p.ended {
		window, err := p.in.Peek(p.in.Size())
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		at, found := 0, false
		for ; !found && at+sumSize+size+sumSize <= len(window); at++ {
			p.sum = binary.LittleEndian.Uint32(window[at:])
			header := window[at+sumSize:][:size+sumSize]
			found = crc.Update(p.sum, header[:size]) == binary.LittleEndian.Uint32(header[size:]) && parseHeader(header[:size]).isPossible()
		}
		if found {
			at += sumSize - 1
		}
		_, _ = p.in.Discard(at) // they are in its buffer
		if p.offset += int64(at); found {
			break
		}
		p.ended = err != nil || !p.recognised && p.offset > searchLimit
	}
	return ErrLost
}
