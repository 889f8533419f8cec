package archive

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// Summary starts the table.
type Summary struct {
	Documents int
	TextBytes int64
	// These are those of the store's manifest.
	Codec, Model    string
	Incomplete      [][]byte
	Fields, Regions []string
	// Inputs, and Stretches in format 2, count the documents from 0.
	Inputs    []byte
	Stretches []store.Stretch
}

// The flags of a document's record.
const (
	hasReturns = 1 << iota
	hasNewOrigin
	pathIsID
	isExtracted
	isDescribed
	isAnnotated
	firstAttachment
)

func flag(bit int, set bool) int {
	if set {
		return bit
	}
	return 0
}

func (s *Summary) encode() []byte {
	dst := binary.AppendUvarint(packed.AppendInts(nil, s.Documents), uint64(s.TextBytes))
	dst = packed.AppendInts(packed.AppendString(packed.AppendString(dst, s.Codec), s.Model), len(s.Incomplete))
	for _, path := range s.Incomplete {
		dst = packed.AppendString(dst, path)
	}
	for _, names := range [][]string{s.Fields, s.Regions} {
		dst = packed.AppendInts(dst, len(names))
		for _, name := range names {
			dst = packed.AppendString(dst, name)
		}
	}
	return packed.AppendString(dst, s.Inputs)
}

// appendRecord encodes a record as it differs from the one before.
func appendRecord(dst []byte, record, previous *doctable.Record) []byte {
	origin, shared := record.Origin, packed.SharedPrefix(record.ID, previous.ID)
	flags := flag(hasReturns, record.Returns) | flag(isAnnotated, record.Tokens != nil) | attachmentFlags(record, previous)
	if *origin != *previous.Origin {
		flags |= hasNewOrigin | flag(pathIsID, origin.Path == record.ID) | flag(isExtracted, origin.Extracted) | flag(isDescribed, origin.Described)
	}
	dst = packed.AppendString(packed.AppendInts(dst, flags, int(record.Language), shared), record.ID[shared:])
	dst = appendAttachments(dst, record, flags)
	if dst = packed.AppendInts(dst, record.Bytes); flags&hasNewOrigin == 0 {
		return dst
	}
	dst = packed.AppendString(packed.AppendString(dst, origin.Format), origin.Encoding)
	dst = binary.AppendUvarint(dst, uint64(origin.Settings)<<1|uint64(flag(1, origin.Remembered)))
	dst = binary.AppendVarint(binary.AppendVarint(dst, origin.Size-int64(record.Bytes)), origin.ModTime-previous.Origin.ModTime)
	if origin.Remembered {
		dst = binary.AppendVarint(dst, origin.Changed-origin.ModTime)
	}
	if flags&pathIsID == 0 {
		dst = packed.AppendString(dst, origin.Path)
	}
	return dst
}

// tableReader reads the table's fields. After an error they are all zero.
type tableReader struct {
	stream
	sound bool
}

func (t *tableReader) ReadByte() (byte, error) {
	var one [1]byte
	_, err := t.Read(one[:])
	return one[0], err
}

func (t *tableReader) number(limit uint64) uint64 {
	if t.sound {
		value, err := binary.ReadUvarint(t)
		if t.sound = err == nil && value <= limit; t.sound {
			return value
		}
	}
	return 0
}

func (t *tableReader) difference() int64 {
	zigzag := t.number(math.MaxUint64)
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

// text grows with the bytes that are there, whatever length is claimed.
func (t *tableReader) text() string {
	var text strings.Builder
	var buffer [256]byte
	for left := t.number(math.MaxInt32); left > 0 && t.sound; {
		read, err := t.Read(buffer[:min(left, uint64(len(buffer)))])
		text.Write(buffer[:read])
		left, t.sound = left-uint64(read), err == nil
	}
	return text.String()
}

func (t *tableReader) summary(version uint32) Summary {
	s := Summary{Documents: int(t.number(math.MaxInt)), TextBytes: int64(t.number(math.MaxInt64)), Codec: t.text(), Model: t.text()}
	for left := t.number(math.MaxInt32); left > 0 && t.sound; left-- {
		path := t.text()
		s.Incomplete, t.sound = append(s.Incomplete, []byte(path)), t.sound && path != ""
	}
	if version == 1 {
		return s
	}
	if version > 2 {
		for _, names := range []*[]string{&s.Fields, &s.Regions} {
			for left := t.number(math.MaxInt32); left > 0 && t.sound; left-- {
				name := t.text()
				*names, t.sound = append(*names, name), t.sound && name != ""
			}
		}
		s.Inputs = append(s.Inputs, t.text()...)
		return s
	}
	for left, least := t.number(uint64(s.Documents)), uint64(0); left > 0 && t.sound; left-- {
		next := store.Stretch{First: t.number(uint64(s.Documents - 1)), Name: []byte(t.text()), Path: []byte(t.text()), Home: []byte(t.text())}
		s.Stretches, t.sound, least = append(s.Stretches, next), t.sound && next.First >= least, next.First+1
	}
	return s
}

// record returns the next record, without its Bytes and Tokens, and the size of its text.
func (t *tableReader) record(previous *doctable.Record, version uint32) (record *doctable.Record, size int64, annotated bool) {
	flags, language, shared := t.number(allFlags), stem.Language(t.number(math.MaxUint8)), t.number(uint64(len(previous.ID)))
	record = &doctable.Record{ID: previous.ID[:shared] + t.text(), Origin: previous.Origin, Language: language, Returns: flags&hasReturns != 0}
	t.attachments(record, previous, flags)
	if size = int64(t.number(math.MaxUint32)); flags&hasNewOrigin != 0 {
		form := doctable.Form{Format: t.text(), Encoding: t.text(), Extracted: flags&isExtracted != 0, Described: flags&isDescribed != 0}
		settings := t.number(math.MaxUint32<<1 | 1)
		if form.Settings = uint32(settings); version > 2 {
			form.Settings, form.Remembered = uint32(settings>>1), settings&1 != 0
		}
		record.Origin = &doctable.Origin{Form: form, Path: record.ID, Size: size + t.difference(), ModTime: previous.Origin.ModTime + t.difference()}
		if form.Remembered {
			record.Origin.Changed = record.Origin.ModTime + t.difference()
		}
		if flags&pathIsID == 0 {
			record.Origin.Path = t.text()
		}
	}
	t.sound = t.sound && record.ID != "" && record.Pages.Within(size) && record.Regions.Within(size) && record.Scan.Within(size) &&
		(language == stem.Unknown || slices.Contains(stem.Languages(), language))
	return record, size, flags&isAnnotated != 0
}
