package flow

import "bytes"

// reach is how many bytes a Mark can see on either side.
const reach = 48

// A Mark is a place in the text, from which a few words can be taken back once
// they turn out to be a page number or the like.
type Mark struct {
	w      *Writer
	offset int64
	pending
}

// Mark returns the place of the next text.
func (w *Writer) Mark() Mark { return Mark{w, w.length(), w.pending} }

func (w *Writer) length() int64 { return w.flushed + int64(len(w.buffer)) }

// Passed reports whether any text has come since the mark.
func (m Mark) Passed() bool { return m.w != nil && m.w.length() > m.offset }

// Gap returns what was to come between the mark and the text before it.
func (m Mark) Gap() Gap {
	if m.offset == 0 {
		return Line
	}
	return m.gap
}

// Around returns the end of the text before the mark, and all the text since.
// It reports false, and the mark must not be rewound, if that is more than a few
// words on one line, or is in a token. Both are valid until the next text.
func (m Mark) Around() (before, since []byte, ok bool) {
	at := m.offset - m.w.flushed
	if at < 0 || at > int64(len(m.w.buffer)) || m.w.length()-m.offset > reach || m.w.state == open || int64(m.w.last.End) > m.offset {
		return nil, nil, false
	}
	since = bytes.TrimSpace(m.w.buffer[at:])
	return m.w.buffer[max(0, at-reach):at], since, !bytes.ContainsAny(since, "\t\n")
}

// Rewind takes back the text and the gaps since the mark.
func (m Mark) Rewind() {
	if _, _, ok := m.Around(); ok {
		m.w.buffer, m.w.pending = m.w.buffer[:m.offset-m.w.flushed], m.pending
		m.w.forgetPages()
		m.w.forgetRegions()
		m.w.forgetPieces()
	}
}

// Drop takes back the text since the mark, but not the gaps at its ends.
func (m Mark) Drop() {
	if _, _, ok := m.Around(); !ok {
		return
	}
	gap := m.w.gap
	if m.Passed() && m.gap == None && m.w.buffer[m.offset-m.w.flushed] == ' ' {
		gap = max(gap, Space)
	}
	m.Rewind()
	m.w.Gap(gap)
}

// Since returns how many bytes of text have come since the mark.
func (m Mark) Since() int64 { return m.w.length() - m.offset }
