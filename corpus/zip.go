package corpus

import (
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var (
	errEncrypted = errors.New("encrypted")
	errNotZip    = errors.New("truncated or damaged: it has no zip directory")
)

// readZip visits the members of a zip archive, or the one document that it is.
func (w *walker) readZip(s stream) error {
	var data io.ReaderAt
	var size int64
	switch {
	case s.rest == nil:
		data, size = bytes.NewReader(s.head), int64(len(s.head))
	case s.file != nil:
		data, size = s.file, s.source.Size
	default:
		// The directory is at the end, and points back.
		copied, err := newScratch()
		if err == nil {
			defer copied.discard()
			size, err = io.Copy(copied, s.reader())
		}
		if err != nil {
			return w.skip(s.name, 0, err)
		}
		data = copied
	}
	archive, err := w.openZip(data, size)
	if err != nil {
		return w.skip(s.name, 0, err)
	}
	if b := newBundle(w, s, archive); b.format != formatZip {
		return b.read()
	}
	members, open := w.gatherZip(s, archive.File)
	for _, member := range members {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		if w.budget.exhausted() {
			return w.abandon(s)
		}
		if err := w.readZipMember(s, member.File, open); err != nil {
			return err
		}
		if s.file != nil {
			w.consumed(member.Bytes())
		}
	}
	return nil
}

func (w *walker) openZip(data io.ReaderAt, size int64) (*zip.Reader, error) {
	input := &rationed{data, maxDirectory}
	archive, err := zip.NewReader(input, size)
	switch {
	case errors.Is(err, errDirectory):
		return nil, errDirectory
	case errors.Is(err, zip.ErrFormat):
		return nil, errNotZip
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, w.damaged(formatZip, err)
	}
	input.allowance = math.MaxInt64 // the members have limits of their own
	const methodBzip2, methodZstd, methodXZ = 12, 93, 95
	archive.RegisterDecompressor(methodBzip2, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	archive.RegisterDecompressor(methodZstd, newZstdReader)
	archive.RegisterDecompressor(methodXZ, func(r io.Reader) io.ReadCloser { return io.NopCloser(newXZReader(r)) })
	return archive, nil
}

func (w *walker) readZipMember(archive stream, file File, open opener) error {
	member := archive.inner(file.Name, file.Below)
	if member.included = file.Included; file.Volume != nil {
		return w.readVolume(member, file.Volume, open)
	}
	content, err := open(file)
	if err != nil {
		return w.skip(member.name, 0, err)
	}
	defer content.Close() //nolint:errcheck // only read
	member.rest = content
	return w.read(member)
}

func (w *walker) openZipMember(file *zip.File) (io.ReadCloser, error) {
	if file.Flags&1 != 0 {
		return nil, errEncrypted
	}
	packed := int64(min(file.CompressedSize64, math.MaxInt64))
	if expandsTooFar(packed, int64(min(file.UncompressedSize64, math.MaxInt64))) {
		return nil, errExpansion
	}
	content, err := file.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("zip compression method %d is not supported: unpack it first", file.Method)
	} else if err != nil {
		return nil, w.damaged(formatZip, err)
	}
	return struct {
		io.Reader
		io.Closer
	}{&unpacker{w: w, r: content, format: formatZip, packed: &packed}, content}, nil
}

// zipName returns a member's name in UTF-8 and with "/".
func zipName(file *zip.File) string {
	name, found := unicodePath(file)
	if !found {
		name = file.Name
	}
	if !utf8.ValidString(name) {
		// The format prescribes code page 437, whose accented letters 850 shares and
		// extends. Some programs wrote the Windows code page instead.
		dos, _ := charmap.CodePage850.NewDecoder().String(name)
		windows, _ := charmap.Windows1252.NewDecoder().String(name)
		if name = dos; plausibility(windows) > plausibility(dos) {
			name = windows
		}
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// unicodePath returns the name in Info-ZIP's extra field, if it is up to date.
func unicodePath(file *zip.File) (name string, found bool) {
	const id, nameAt = 0x7075, 5
	for extra := file.Extra; len(extra) >= 4; {
		end := min(len(extra), 4+int(binary.LittleEndian.Uint16(extra[2:])))
		if field := extra[4:end]; binary.LittleEndian.Uint16(extra) == id && len(field) > nameAt {
			return string(field[nameAt:]), binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(file.Name))
		}
		extra = extra[end:]
	}
	return "", false
}

// plausibility scores a reading of a name by its accented letters, and by how
// well their case fits the letter before.
func plausibility(name string) (score int) {
	previous := ' '
	for _, r := range name {
		if r >= utf8.RuneSelf && unicode.IsLetter(r) && !strings.ContainsRune("ßÞþÐðÝý", r) {
			if score++; !unicode.IsLetter(previous) || unicode.IsUpper(r) == unicode.IsUpper(previous) {
				score++
			}
		}
		previous = r
	}
	return score
}
