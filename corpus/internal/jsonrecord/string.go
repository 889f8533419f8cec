package jsonrecord

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"
)

// string takes a quoted string and decodes it in place, which is safe because
// no escape is shorter than what it stands for.
func (s *scanner) string() []byte {
	s.expect('"')
	start, end := s.pos, s.pos
	for {
		n := plainPrefix(s.line[s.pos:])
		if end != s.pos {
			copy(s.line[end:], s.line[s.pos:s.pos+n])
		}
		end += n
		s.pos += n
		if !s.accept('\\') {
			s.expect('"')
			return s.line[start:end]
		}
		r := s.escape()
		if s.err != nil {
			return nil
		}
		end += utf8.EncodeRune(s.line[end:], r)
	}
}

// plainPrefix returns how many bytes come before the first quote, backslash or
// control character.
func plainPrefix(b []byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	i := 0
	for ; i+8 <= len(b); i += 8 {
		// Flipping bit 1 puts the quote right after the controls. Subtracting
		// then sets the top bit of each ASCII byte sought; borrows disturb
		// only the bytes after the first.
		w := binary.LittleEndian.Uint64(b[i : i+8])
		if found := (((w ^ 2*ones) - 0x21*ones) | ((w ^ '\\'*ones) - ones)) &^ w & highs; found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
	for i < len(b) && b[i] >= ' ' && b[i] != '"' && b[i] != '\\' {
		i++
	}
	return i
}

// escape takes what follows a backslash.
func (s *scanner) escape() rune {
	if s.pos == len(s.line) {
		s.fail()
		return 0
	}
	c := s.line[s.pos]
	s.pos++
	switch c {
	case '"', '\\', '/':
		return rune(c)
	case 'n':
		return '\n'
	case 'r':
		return '\r'
	case 't':
		return '\t'
	case 'b':
		return '\b'
	case 'f':
		return '\f'
	case 'u':
		return s.codePoint()
	}
	s.pos--
	s.fail()
	return 0
}

// codePoint takes the digits of a \u escape, and the second half of a
// surrogate pair. Half a pair becomes U+FFFD.
func (s *scanner) codePoint() rune {
	r := s.hex()
	if !utf16.IsSurrogate(r) {
		return r
	}
	after := s.pos
	if s.accept('\\') && s.accept('u') {
		if pair := utf16.DecodeRune(r, s.hex()); pair != utf8.RuneError || s.err != nil {
			return pair
		}
	}
	s.pos = after
	return utf8.RuneError
}

func (s *scanner) hex() (r rune) {
	for range 4 {
		var c byte
		if s.pos < len(s.line) {
			c = s.line[s.pos]
		}
		switch {
		case c-'0' <= 9:
			r = r<<4 | rune(c-'0')
		case (c|0x20)-'a' <= 5:
			r = r<<4 | rune((c|0x20)-'a'+10)
		default:
			s.fail()
			return 0
		}
		s.pos++
	}
	return r
}
