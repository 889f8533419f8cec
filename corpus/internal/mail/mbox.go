package mail

import "bytes"

// IsSeparator reports whether a line starts a message in an mbox. Not every
// program escapes "From " in a body, so the line must also have a time of day.
func IsSeparator(line []byte) bool {
	rest, found := bytes.CutPrefix(line, []byte("From "))
	if !found {
		return false
	}
	var hasTime, hasYear bool
	for field := range bytes.FieldsSeq(rest) {
		if len(bytes.Trim(field, "0123456789:")) == 0 {
			colon := bytes.IndexByte(field, ':')
			hasTime, hasYear = hasTime || colon > 0, hasYear || colon < 0 && len(field) == 4
		}
	}
	return hasTime && hasYear || string(bytes.TrimSpace(rest)) == "-" // as Thunderbird may write it
}

// StartsMbox reports whether head is a separator and then a header.
func StartsMbox(head []byte) bool {
	head = trimStart(head)
	if !bytes.HasPrefix(head, []byte("From ")) {
		return false
	}
	line, rest, _ := bytes.Cut(head, []byte("\n"))
	return IsSeparator(line) && HasHeader(rest)
}

// SniffMbox is like StartsMbox, but leaves out Git's patches, which all have one date.
func SniffMbox(head []byte) bool {
	return StartsMbox(head) && !bytes.Contains(head[:min(len(head), 128)], []byte(" Mon Sep 17 00:00:00 2001"))
}

// Unescape returns a line of an mbox as it was in its message.
func Unescape(line []byte) []byte {
	if len(line) > 0 && line[0] == '>' && bytes.HasPrefix(bytes.TrimLeft(line, ">"), []byte("From ")) {
		return line[1:]
	}
	return line
}
