// Package charset detects text encodings and converts them to UTF-8 and back
// without losing a byte, whether or not the input is well formed.
//
// UTF-8 passes through unchanged. A byte that a code page leaves undefined
// becomes the C1 control of the same number, or from A0 up a private-use
// character. In UTF-16, an unpaired surrogate becomes the three bytes UTF-8 would
// give it were it a character, and an odd final byte b becomes F8|b>>6, 80|b&3F.
// None of these is part of a word.
// Only the East Asian encodings, which spell some characters in two ways, cannot
// be converted back.
//
// The code pages and the labels are those of golang.org/x/text, whose decoders
// cannot give such bytes back. A file's code page is found by github.com/gogs/chardet.
package charset

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// A scheme is an encoding apart from its byte-order mark.
type scheme uint8

const (
	auto     scheme = iota // still to be detected
	utf16Any               // the byte order is that of the mark, or else little-endian
	utf8Scheme
	utf16LE
	utf16BE
	windows1252
	latin1
	latin9
	windows1250
	latin2
	latin10
)

var schemes = [...]struct {
	name    string
	mark    string
	aliases string // in lower case, without punctuation
}{
	auto:        {"auto", "", "auto"},
	utf16Any:    {"utf-16", "", "utf16 ucs2 unicode"},
	utf8Scheme:  {"utf-8", "\xef\xbb\xbf", "utf8 ascii usascii cp65001"},
	utf16LE:     {"utf-16le", "\xff\xfe", "utf16le ucs2le"},
	utf16BE:     {"utf-16be", "\xfe\xff", "utf16be ucs2be"},
	windows1252: {"windows-1252", "", "windows1252 win1252 cp1252 1252 ansi"},
	latin1:      {"iso-8859-1", "", "iso88591 88591 latin1 l1"},
	latin9:      {"iso-8859-15", "", "iso885915 885915 latin9 l9"},
	windows1250: {"windows-1250", "", "windows1250 win1250 cp1250 1250"},
	latin2:      {"iso-8859-2", "", "iso88592 88592 latin2 l2"},
	latin10:     {"iso-8859-16", "", "iso885916 885916 latin10 l10"},
}

// page returns the code page of a single-byte scheme, and nil for the others.
func (s scheme) page() *charmap.Charmap {
	switch s {
	case windows1252:
		return charmap.Windows1252
	case latin1:
		return charmap.ISO8859_1
	case latin9:
		return charmap.ISO8859_15
	case windows1250:
		return charmap.Windows1250
	case latin2:
		return charmap.ISO8859_2
	case latin10:
		return charmap.ISO8859_16
	}
	return nil
}

func (s scheme) marks(head []byte) bool {
	mark := schemes[s].mark
	return mark != "" && bytes.HasPrefix(head, []byte(mark))
}

// An Encoding says how a file spells its text, and whether it starts with a
// byte-order mark. The zero Encoding asks for detection.
type Encoding struct {
	scheme  scheme
	marked  bool
	unknown bool     // detection had no answer, so the bytes pass as they are
	foreign *foreign // if set, it stands in for the scheme
}

// Parse returns the encoding with the given name or alias, ignoring case and
// punctuation. The names "", "auto" and "utf-16" leave a choice to [Choose].
func Parse(name string) (Encoding, error) {
	if name == "" {
		return Encoding{}, nil
	}
	if e, found := bySchemeName(name); found {
		return e, nil
	}
	if e := byLabel(name); e != (Encoding{}) {
		return e, nil
	}
	return Encoding{}, fmt.Errorf("unknown encoding %q: use a name such as utf-8, utf-16, windows-1252, iso-8859-15, cp850 or macintosh", name)
}

func bySchemeName(name string) (_ Encoding, found bool) {
	key := nameKey(name)
	key, marked := strings.CutSuffix(key, "bom")
	if !marked {
		key, marked = strings.CutSuffix(key, "sig") // Python's utf-8-sig
	}
	for s, info := range schemes {
		for alias := range strings.FieldsSeq(info.aliases) {
			if alias == key && (!marked || info.mark != "") {
				return Encoding{scheme: scheme(s), marked: marked}, true
			}
		}
	}
	return Encoding{}, false
}

// nameKey returns a name in lower case and without punctuation.
func nameKey(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("-_ ", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// String returns the name of e. Parse turns it back into e.
func (e Encoding) String() string {
	if e.foreign != nil {
		return e.foreign.name
	}
	if e.marked {
		return schemes[e.scheme].name + "-bom"
	}
	return schemes[e.scheme].name
}

// Mark returns the byte-order mark that comes before the text, if any.
func (e Encoding) Mark() string {
	if e.marked {
		return schemes[e.scheme].mark
	}
	return ""
}

// IsUTF8 reports whether what follows the mark needs no conversion.
func (e Encoding) IsUTF8() bool { return e.scheme == utf8Scheme }

// Reversible reports whether [Encoding.NewWriter] can give the bytes back.
func (e Encoding) Reversible() bool { return e.scheme >= utf8Scheme || e.page() != nil }

// page returns the code page of a single-byte encoding, and nil for the others.
func (e Encoding) page() *charmap.Charmap {
	if e.foreign == nil {
		return e.scheme.page()
	}
	page, _ := e.foreign.Encoding.(*charmap.Charmap)
	return page
}
