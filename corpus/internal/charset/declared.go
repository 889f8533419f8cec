package charset

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Reconcile returns the encoding of a document that names its own, given what
// [Choose] detected from head. Declarations outlive conversions, so one counts
// only when it names a legacy encoding and the bytes are not Unicode.
func Reconcile(detected Encoding, declared string, head []byte) Encoding {
	if declared == "" || detected.marked || detected.scheme == utf16LE || detected.scheme == utf16BE {
		return detected
	}
	e, _ := Parse(declared) // an unknown name counts for nothing
	switch {
	case detected.unknown && strings.HasSuffix(nameKey(declared), "ascii"):
		return Encoding{scheme: windows1252} // as the Encoding Standard defines that label
	case e.foreign != nil:
		// Double-byte text can pass for UTF-8 with some flaws, and ISO-2022 is ASCII.
		if !detected.isUnicode() || !validPrefix(head) || strings.HasPrefix(e.String(), "iso-2022") {
			return e
		}
	case e.scheme.page() == nil || detected.isUnicode():
	case e.scheme == latin1:
		return Encoding{scheme: windows1252} // as browsers read it
	case e.scheme == latin2 && detected.scheme == windows1250:
	default:
		return e
	}
	return detected
}

// isUnicode reports whether the bytes were found to be UTF-8.
func (e Encoding) isUnicode() bool { return e.IsUTF8() && !e.unknown }

// CheckDeclared doubts the detected encoding of a document that names an unknown one.
func CheckDeclared(detected Encoding, declared string) error {
	if _, err := Parse(declared); err == nil || detected.marked || detected.scheme == utf16LE || detected.scheme == utf16BE {
		return nil
	}
	key := nameKey(declared)
	passesForASCII := strings.HasSuffix(key, "utf7") || strings.Contains(key, "iso2022") || strings.HasPrefix(key, "hz")
	if detected.isUnicode() && !passesForASCII {
		return nil
	}
	return fmt.Errorf("it declares the unknown encoding %.40q, and was read as %s: --encoding names another", declared, detected)
}

// validPrefix reports whether head is UTF-8, but for a character cut at its end.
func validPrefix(head []byte) bool {
	for cut := range min(utf8.UTFMax, len(head)+1) {
		if end := len(head) - cut; (cut == 0 || !utf8.FullRune(head[end:])) && utf8.Valid(head[:end]) {
			return true
		}
	}
	return false
}
