package charset

import (
	"cmp"
	"errors"
	"io"
)

// ErrBinary is what Choose returns for input that is not text.
var ErrBinary = errors.New("binary data")

// sampleSize is how many bytes decide whether input is UTF-16 or binary.
const sampleSize = 8 << 10

// Choose returns the encoding of the input that starts with head, detecting
// whatever wanted leaves open. The head is the whole input, and ahead is nil,
// or it is some kilobytes long and ahead yields what follows. Choose reads
// from ahead only for as long as the answer is in doubt.
func Choose(wanted Encoding, head []byte, ahead io.Reader) (Encoding, error) {
	e := fromStart(wanted, head)
	if isBinary(sample(head[len(e.Mark()):]), e.scheme) {
		return Encoding{}, ErrBinary
	}
	if e != (Encoding{}) {
		return e, nil
	}
	var found evidence
	err := found.gather(head, ahead)
	return Encoding{scheme: found.verdict()}, err
}

// Insist returns an encoding in which to read what [Choose] found to be binary.
func Insist(wanted Encoding, head []byte) Encoding {
	return cmp.Or(fromStart(wanted, head), Encoding{scheme: utf8Scheme})
}

func sample(head []byte) []byte { return head[:min(len(head), sampleSize)] }

// fromStart settles what the first bytes can: the mark, and UTF-16's order.
func fromStart(given Encoding, head []byte) Encoding {
	wanted := given.scheme
	switch {
	case given.foreign != nil:
		return given
	case wanted > utf16Any:
		return Encoding{scheme: wanted, marked: wanted.marks(head)}
	case wanted == auto && utf8Scheme.marks(head):
		return Encoding{scheme: utf8Scheme, marked: true}
	case utf16LE.marks(head):
		return Encoding{scheme: utf16LE, marked: true}
	case utf16BE.marks(head):
		return Encoding{scheme: utf16BE, marked: true}
	}
	order, convincing := byteOrder(sample(head))
	if convincing || wanted == utf16Any {
		return Encoding{scheme: order}
	}
	return Encoding{}
}

// byteOrder returns the likelier order for b as UTF-16, and whether most units
// then fall in the alphabets, from Latin to Arabic. Their high bytes are
// control characters that no other text has in such numbers.
func byteOrder(b []byte) (order scheme, convincing bool) {
	var little, big int
	for i := 0; i+1 < len(b); i += 2 {
		if isAlphabetic(unit(b[i:], utf16LE)) {
			little++
		}
		if isAlphabetic(unit(b[i:], utf16BE)) {
			big++
		}
	}
	order = utf16LE
	if big > little {
		order = utf16BE
	}
	// "a\x00b" is a stray NUL, not a truncated file.
	tooShort := len(b)%2 == 1 && len(b) < 6
	return order, 2*max(little, big) > len(b)/2 && !tooShort
}

func isAlphabetic(r rune) bool { return r < 0x700 && !isControl(r) }

// isControl reports whether r is a control character that text has no use
// for. Bell, backspace and escape turn up in logs and formatted manuals.
func isControl(r rune) bool {
	const inText = 1<<'\a' | 1<<'\b' | 1<<'\t' | 1<<'\n' | 1<<'\v' | 1<<'\f' | 1<<'\r' | 1<<0x1B
	return r < ' ' && uint32(inText)>>uint(r)&1 == 0
}

// isBinary reports whether b has more than stray control characters. Even
// compressed data, the binary with the fewest, has 9%.
func isBinary(b []byte, s scheme) bool {
	controls, total := 0, len(b)
	if s == utf16LE || s == utf16BE {
		total /= 2
		for i := range total {
			// Random units are seldom controls, but 6% fall in this private
			// range. Symbol fonts put their bullets above it.
			if r := unit(b[2*i:], s); isControl(r) || 0xE000 <= r && r < 0xF000 {
				controls++
			}
		}
	} else {
		for _, c := range b {
			if isControl(rune(c)) {
				controls++
			}
		}
	}
	const strays = 3
	return 2*controls > total || controls > strays && 100*controls > 3*total
}
