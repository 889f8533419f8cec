package charset

import (
	"encoding/binary"
	"io"
	"math/bits"
	"strings"
	"unicode/utf8"
)

// evidence tells UTF-8 from the code pages, and those from one another, by the
// bytes outside ASCII and their neighbours.
type evidence struct {
	sequences int // valid UTF-8 sequences that are unlikely to be accidents
	pageRuns  int // runs of other bytes that make sense in a code page
	inPageRun bool

	romanian int  // above zero for Romanian, below for the western languages
	latin9   int  // above zero for Latin-9, below for Latin-1
	windows  bool // a byte from 80 to 9F, where only Windows has characters
	symbols  bool // a symbol of Windows-1250 that is a Slavic letter in Latin-2

	previous byte
}

// settled reports whether the input is so plainly UTF-8 that the rest of it
// need not be read. A code page is never settled early, since one late œ or €
// can tell two of them apart.
func (e *evidence) settled() bool { return e.sequences >= 64+8*e.pageRuns }

func (e *evidence) verdict() scheme {
	switch {
	case e.sequences >= e.pageRuns:
		return utf8Scheme
	case e.romanian > weak && (e.windows || e.symbols):
		return windows1250
	case e.romanian > weak:
		return latin2
	case e.windows:
		return windows1252
	case e.latin9 > 0:
		return latin9
	}
	return latin1
}

func (e *evidence) gather(head []byte, ahead io.Reader) error {
	left := e.scan(head, ahead == nil)
	if ahead == nil || e.settled() {
		return nil
	}
	window := make([]byte, 128<<10)
	for !e.settled() {
		kept := copy(window, left)
		n, err := ahead.Read(window[kept:])
		left = e.scan(window[:kept+n], err != nil)
		if err == io.EOF {
			break
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// scan weighs b. Unless b is final, it returns the last few bytes, which need
// what follows them.
func (e *evidence) scan(b []byte, final bool) (left []byte) {
	for !e.settled() {
		if n := asciiPrefix(b); n > 0 {
			e.previous, e.inPageRun, b = b[n-1], false, b[n:]
		}
		if len(b) == 0 || !final && len(b) <= utf8.UTFMax {
			return b
		}
		r, size := utf8.DecodeRune(b)
		var next byte
		if size < len(b) {
			next = b[size]
		}
		switch {
		case size == 1:
			e.weighByte(b[0], next)
		case isForeign(r) && (isASCIILetter(e.previous) || isASCIILetter(next)):
			// An accident, such as the end of «CAFÉ» or the start of Îşi.
			e.weighLanguage(b[0], b[1])
		default:
			e.sequences++
		}
		e.previous, b = b[size-1], b[size:]
	}
	return nil
}

// isForeign reports whether r would be out of place in a word in Latin script.
func isForeign(r rune) bool {
	const modifiersAndAccents, latinToSymbols, ligatures = 0x2B0, 0x1D00, 0xFB00
	return 0x240 <= r && r < modifiersAndAccents ||
		0x370 <= r && r < latinToSymbols ||
		0x2C00 <= r && r < ligatures
}

// weighByte weighs a byte that is not valid UTF-8.
func (e *evidence) weighByte(c, next byte) {
	e.windows = e.windows || c < 0xA0
	if e.isDamage(c, next) {
		return
	}
	if !e.inPageRun {
		e.pageRuns++
		e.inPageRun = true
	}
	e.symbols = e.symbols || among(c, "\xa9\xab\xae\xb1\xb5\xb6\xb7\xbb") // © « ® ± µ ¶ · »
	e.weighLanguage(c, next)
	e.weighLatin9(c, next)
}

// isDamage reports whether c is likelier a flaw in UTF-8 than a character of a
// code page.
func (e *evidence) isDamage(c, next byte) bool {
	switch c {
	case 0x81, 0x8D, 0x8F, 0x90, 0x9D, 0xFF: // undefined, and ÿ
		return true
	case 0xFE: // ţ, which is never a word by itself
		return e.previous == 0xFF || next == 0xFF || !isLetter(e.previous) && !isLetter(next)
	case 0xC2, 0xC3: // a capital within a word, or half of a UTF-8 accent
		return isLower(e.previous)
	}
	return false
}

// The weights of a clue.
const (
	weak   = 1
	strong = 3
)

// weighLanguage weighs the bytes that the western and the central European
// pages read differently. Comments give the western reading first.
func (e *evidence) weighLanguage(c, next byte) {
	switch {
	case c == 0xE3 || c == 0xC3: // ã or ă
		switch {
		case among(next, "oOeE") || among(e.previous, "hH\xe7\xc7"): // não, mãe, manhã, maçã
			e.romanian -= strong
		case isLetter(next) && !among(next, "sSz"): // unlike irmãs and irmãzinha
			e.romanian += strong
		case among(e.previous, "cCuzb"): // că, două, rază, treabă
			e.romanian += strong
		default:
			e.romanian += weak
		}
	case c == 0xFE || c == 0xDE: // þ or ţ
		e.romanian += strong
	case c == 0xBA || c == 0xAA: // º and ª, or ş
		abbreviation := isDigit(e.previous) || among(e.previous, ".nN") && among(next, "sS")
		if !abbreviation && (isLetter(next) || among(e.previous, "aeiouAEIOU\xe2\xe3")) {
			e.romanian += strong
		} else {
			e.romanian -= weak
		}
	case c == 0xEE || c == 0xCE: // î in both
		if !isLetter(e.previous) && among(next, "nNmM\xba\xfe") {
			e.romanian += strong
		}
	case c == 0xE2 || c == 0xC2: // â in both
	case among(c, "\x8c\x9c\xa1\xbf") || c >= 0xC0 && among(c|0x20, "\xe0\xe8\xea\xec\xef\xf1\xf2\xf5\xf9\xfb"):
		e.romanian -= strong // Œ œ ¡ ¿ à è ê ì ï ñ ò õ ù û, or letters that Romanian lacks
	case c >= 0xC0: // mostly the same in both, and in Romanian only in loans
		e.romanian -= weak
	}
}

// weighLatin9 weighs the eight bytes where Latin-9 departs from Latin-1.
func (e *evidence) weighLatin9(c, next byte) {
	var plausible bool
	switch c {
	case 0xA4: // ¤ or €
		plausible = true
	case 0xBC, 0xBD: // ¼ ½ or Œ œ
		plausible = isLetter(next) && !isDigit(e.previous)
	case 0xBE: // ¾ or Ÿ
		plausible = isLetter(e.previous)
	case 0xA6, 0xA8, 0xB8: // ¦ ¨ ¸ or Š š ž
		plausible = isLower(next) && (c == 0xA6) != isLetter(e.previous)
	case 0xB4: // ´, often typed for an apostrophe, is far commoner than Ž
	default:
		return
	}
	if !plausible {
		e.latin9 -= weak
	} else if c == 0xA4 || c == 0xBC || c == 0xBD {
		e.latin9 += strong
	} else {
		e.latin9 += weak
	}
}

func among(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }
func isDigit(c byte) bool           { return '0' <= c && c <= '9' }
func isLower(c byte) bool           { return 'a' <= c && c <= 'z' }
func isASCIILetter(c byte) bool     { return isLower(c | 0x20) }
func isLetter(c byte) bool          { return isASCIILetter(c) || c >= 0xC0 }

// asciiPrefix returns how many bytes at the start of b are ASCII.
func asciiPrefix(b []byte) int {
	i := 0
	for ; i+8 <= len(b); i += 8 {
		if high := binary.LittleEndian.Uint64(b[i:]) & 0x8080808080808080; high != 0 {
			return i + bits.TrailingZeros64(high)/8
		}
	}
	for i < len(b) && b[i] < utf8.RuneSelf {
		i++
	}
	return i
}
