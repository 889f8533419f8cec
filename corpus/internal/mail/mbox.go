package mail

import (
	"bytes"
	"cmp"
)

// A Splitter cuts the lines of an mbox into messages. Not every program escapes "From "
// in a body, so such a line starts a message only if it has a date, or a header follows.
type Splitter struct {
	// Start is called before each message, and Add with its lines.
	Start func() error
	Add   func(line []byte)

	held    []byte // a "From " line without a date, and the fields after it so far
	hasDate bool   // this mailbox writes dates
}

// Line takes the next line, without its "\n".
func (s *Splitter) Line(line []byte) error {
	continues := len(line) > 0 && (line[0] == ' ' || line[0] == '\t')
	if len(s.held) > 0 && len(s.held) < maxHeader && (continues || fieldName(line) != "") {
		s.held = append(append(s.held, line...), '\n')
		return nil
	}
	err := s.Flush()
	switch {
	case !isFromLine(line):
		s.Add(unescape(line))
	case isDated(line):
		s.hasDate = true
		return cmp.Or(err, s.Start())
	default:
		s.held = append(append(s.held, line...), '\n')
	}
	return err
}

// Flush settles the lines that are held. It must follow the last line.
func (s *Splitter) Flush() (err error) {
	if len(s.held) == 0 {
		return nil
	}
	lines := s.held
	s.held = s.held[:0]
	if first, rest, _ := bytes.Cut(lines, []byte("\n")); opensMessage(first, rest, s.hasDate) {
		lines, err = rest, s.Start()
	}
	for line := range bytes.Lines(lines) {
		s.Add(line[:len(line)-1])
	}
	return err
}

// isFromLine allows for an editor that took the blank off a bare "From ".
func isFromLine(line []byte) bool {
	return bytes.HasPrefix(line, []byte("From ")) && fieldName(line) == "" || string(bytes.TrimRight(line, "\r")) == "From"
}

// isDated reports whether a "From " line has a time of day and a year.
func isDated(line []byte) bool {
	var hasTime, hasYear bool
	for field := range bytes.FieldsSeq(line) {
		if len(bytes.Trim(field, "0123456789:")) == 0 {
			colon := bytes.IndexByte(field, ':')
			hasTime, hasYear = hasTime || colon > 0, hasYear || colon < 0 && len(field) == 4
		}
	}
	return hasTime && hasYear || string(bytes.TrimSpace(line)) == "From -" // as Thunderbird may write it
}

// opensMessage judges a "From " line without a date by what follows. One that has more
// than a sender may be a sentence before a quoted header.
func opensMessage(line, rest []byte, othersDated bool) bool {
	header, _ := cutHeader(rest)
	if len(bytes.Fields(line)) <= 2 {
		return header.isMail()
	}
	return header.isMachineMade() || !othersDated && header.has("From") && header.has("Date", "Subject", "To")
}

// StartsMbox reports whether head is a "From " line and then a header.
func StartsMbox(head []byte) bool {
	head = trimStart(head)
	if !bytes.HasPrefix(head, []byte("From")) {
		return false
	}
	line, rest, _ := bytes.Cut(head, []byte("\n"))
	return isFromLine(line) && (isDated(line) && HasHeader(rest) || opensMessage(line, rest, false))
}

// SniffMbox is like StartsMbox, but leaves out Git's patches, which all have one date.
func SniffMbox(head []byte) bool {
	return StartsMbox(head) && !bytes.Contains(head[:min(len(head), 128)], []byte(" Mon Sep 17 00:00:00 2001"))
}

// unescape returns a line of an mbox as it was in its message.
func unescape(line []byte) []byte {
	if len(line) > 0 && line[0] == '>' && bytes.HasPrefix(bytes.TrimLeft(line, ">"), []byte("From ")) {
		return line[1:]
	}
	return line
}
