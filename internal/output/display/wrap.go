package display

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const ellipsis = "…"

// CutEnd is First with an ellipsis in place of what does not fit.
func CutEnd(text string, columns int) string {
	if len(text) <= columns || Width(text) <= columns {
		return text
	}
	return First(text, columns-1) + ellipsis
}

// CutStart is Last with an ellipsis in place of what does not fit.
func CutStart(text string, columns int) string {
	if len(text) <= columns || Width(text) <= columns {
		return text
	}
	return ellipsis + Last(text, columns-1)
}

// AppendSpaces appends that many spaces, if any.
func AppendSpaces(dst []byte, count int) []byte {
	const spaces = "                                "
	for ; count > 0; count -= len(spaces) {
		dst = append(dst, spaces[:min(count, len(spaces))]...)
	}
	return dst
}

// AppendWrapped appends a line that is safe to show, but for its colours, as lines
// of at most that many columns, or whole if that is 0. Each but the first is
// indented. It breaks at a space, or failing that after punctuation, and inside
// a word only if the word fills a line.
func AppendWrapped(dst []byte, line string, columns, indent int) []byte {
	indent = min(indent, columns/2)
	for room := columns; columns > 0; room = columns - indent {
		end := breakAt(line, room, columns-indent)
		rest := strings.TrimLeft(line[end:], " ")
		if rest == "" {
			return append(dst, line[:end]...)
		}
		dst = append(append(dst, strings.TrimRight(line[:end], " ")...), '\n')
		dst, line = AppendSpaces(dst, indent), rest
	}
	return append(dst, line...)
}

// breakAt returns where to end a line with that much room, if the next has nextRoom.
func breakAt(line string, room, nextRoom int) int {
	end, space, punctuation := fitting(line, room)
	if end == len(line) || line[end] == ' ' {
		return end
	}
	if space > 0 {
		// What would not fit on the next line either may as well start on this one.
		word, _, _ := strings.Cut(line[space+1:], " ")
		if fits, _, _ := fitting(word, nextRoom); fits == len(word) || punctuation < space {
			return space
		}
	}
	if punctuation > 0 {
		return punctuation
	}
	return end
}

// fitting measures the start of line that fits, which is at least one character.
// It also returns the last space in it that follows text, and the end of its
// last punctuation, or 0.
func fitting(line string, room int) (end, space, punctuation int) {
	for started, shown := false, false; end < len(line); {
		r, size := utf8.DecodeRuneInString(line[end:])
		if r == '\x1b' {
			end += max(strings.IndexByte(line[end:], 'm'), 0) + 1
			continue
		}
		if room -= runeWidth(r); room < 0 && shown {
			break
		}
		if r == ' ' && started {
			space = end
		} else if unicode.IsPunct(r) || unicode.IsSymbol(r) {
			punctuation = end + size
		}
		end, started, shown = end+size, started || r != ' ', true
	}
	return end, space, punctuation
}
