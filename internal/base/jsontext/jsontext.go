// Package jsontext appends JSON values without reflection, for the outputs that
// have a line for each match. For an object with 80 bytes of text and a number,
// encoding/json took 1.7 times as long.
package jsontext

import (
	"encoding/base64"
	"math/bits"
	"strconv"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdef"

// AppendString appends text as a JSON string. Each invalid byte becomes "?", so
// that byte offsets into the text still hold. Every control character is
// escaped, which makes the output safe for a terminal and keeps it on one line.
func AppendString[Text string | []byte](dst []byte, text Text) []byte {
	return append(AppendUnquoted(append(dst, '"'), text), '"')
}

// AppendUnquoted is AppendString without the quotes, for a piece of a long string.
func AppendUnquoted[Text string | []byte](dst []byte, text Text) []byte {
	plain := 0 // where the bytes not yet appended start
	for at := skipPlain(text, 0); at < len(text); at = skipPlain(text, at) {
		b := text[at]
		if b >= 0xc3 && b < 0xe0 && at+1 < len(text) && text[at+1]&0xc0 == 0x80 {
			at += 2 // an accented letter, the usual case
			continue
		}
		var room [utf8.UTFMax]byte
		r, size := utf8.DecodeRune(room[:copy(room[:], text[at:])])
		if size > 1 && r >= 0xa0 && r != '\u2028' && r != '\u2029' {
			at += size
			continue
		}
		dst = appendEscape(append(dst, text[plain:at]...), r)
		at += size
		plain = at
	}
	return append(dst, text[plain:]...)
}

// skipPlain returns the first place from at whose byte is not printable ASCII,
// or is a quote or a backslash.
func skipPlain[Text string | []byte](text Text, at int) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(text); at += 8 {
		t := text[at : at+8]
		eight := uint64(t[0]) | uint64(t[1])<<8 | uint64(t[2])<<16 | uint64(t[3])<<24 |
			uint64(t[4])<<32 | uint64(t[5])<<40 | uint64(t[6])<<48 | uint64(t[7])<<56
		// Carries spoil only the bytes after the first one that is flagged.
		if odd := (eight | (eight + ones) | (eight - ' '*ones) | (eight ^ '"'*ones - ones) | (eight ^ '\\'*ones - ones)) & tops; odd != 0 {
			return at + bits.TrailingZeros64(odd)/8
		}
	}
	for at < len(text) && text[at] >= ' ' && text[at] < 0x7f && text[at] != '"' && text[at] != '\\' {
		at++
	}
	return at
}

func appendEscape(dst []byte, r rune) []byte {
	switch r {
	case utf8.RuneError:
		return append(dst, '?')
	case '"', '\\':
		return append(dst, '\\', byte(r))
	case '\n':
		return append(dst, `\n`...)
	case '\r':
		return append(dst, `\r`...)
	case '\t':
		return append(dst, `\t`...)
	}
	return append(dst, '\\', 'u', hexDigits[r>>12], hexDigits[r>>8&15], hexDigits[r>>4&15], hexDigits[r&15])
}

// AppendID appends an object's "id" field. JSON cannot hold an id that is not
// UTF-8, so such a one is followed by "id_base64" with its exact bytes.
func AppendID(dst []byte, id string) []byte {
	dst = AppendString(append(dst, `"id":`...), id)
	if utf8.ValidString(id) {
		return dst
	}
	return append(base64.StdEncoding.AppendEncode(append(dst, `,"id_base64":"`...), []byte(id)), '"')
}

// AppendInt appends an integer.
func AppendInt(dst []byte, value int) []byte { return strconv.AppendInt(dst, int64(value), 10) }

// AppendFloat appends a finite number, to six significant digits or more.
func AppendFloat(dst []byte, value float64) []byte {
	const scale = 1_000_000
	if value < 0.1 || value > scale {
		return strconv.AppendFloat(dst, value, 'g', 6, 64)
	}
	scaled := uint64(value*scale + 0.5)
	dst, fraction := AppendInt(dst, int(scaled/scale)), uint32(scaled%scale)
	digit := func(unit uint32) byte { return '0' + byte(fraction/unit%10) }
	return append(dst, '.', digit(100_000), digit(10_000), digit(1000), digit(100), digit(10), digit(1))
}

// AppendRanges appends an array of pairs.
func AppendRanges(dst []byte, ranges [][2]int) []byte {
	dst = append(dst, '[')
	for i, r := range ranges {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(AppendInt(append(AppendInt(append(dst, '['), r[0]), ','), r[1]), ']')
	}
	return append(dst, ']')
}
