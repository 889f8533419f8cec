package archive

import (
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// An attachment is a part of a record that is packed into a string already. It is
// written, under a flag of its own, where it differs from that of the record before.
type attachment struct {
	in    func(*doctable.Record) *string
	valid func(string) bool
}

// attachments are in the order of their flags, so a new one goes last. A release
// refuses a flag that it does not know.
var attachments = [...]attachment{
	{func(r *doctable.Record) *string { return (*string)(&r.Fields.Own) }, fields.Valid},
	{func(r *doctable.Record) *string { return (*string)(&r.Fields.Catalogue) }, fields.Valid},
	{func(r *doctable.Record) *string { return (*string)(&r.Pages) }, nil},   // checked once the size is known
	{func(r *doctable.Record) *string { return (*string)(&r.Regions) }, nil}, // likewise
	{func(r *doctable.Record) *string { return (*string)(&r.Scan) }, nil},    // likewise
}

const allFlags = firstAttachment<<len(attachments) - 1

func attachmentFlags(record, previous *doctable.Record) (flags int) {
	for i, a := range attachments {
		flags |= flag(firstAttachment<<i, *a.in(record) != *a.in(previous))
	}
	return flags
}

func appendAttachments(dst []byte, record *doctable.Record, flags int) []byte {
	for i, a := range attachments {
		if flags&(firstAttachment<<i) != 0 {
			dst = packed.AppendString(dst, *a.in(record))
		}
	}
	return dst
}

func (t *tableReader) attachments(record, previous *doctable.Record, flags uint64) {
	for i, a := range attachments {
		text := *a.in(previous)
		if flags&(firstAttachment<<i) != 0 {
			text = t.text()
			t.sound = t.sound && (a.valid == nil || a.valid(text))
		}
		*a.in(record) = text
	}
}
