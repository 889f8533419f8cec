package charset

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gogs/chardet"
)

// ErrBinary is what Choose returns for input that is not text. UTF-16 without a
// mark looks the same.
var ErrBinary = errors.New("binary data, or text that needs --encoding")

const (
	// sampleSize is how many bytes are judged. chardet looks at no more.
	sampleSize = 8 << 10
	// pieceSize is how much context a byte outside ASCII brings into a sample.
	pieceSize = 256
)

// Choose returns the encoding of the input that starts with head, detecting
// whatever wanted leaves open. The head is the whole input, and ahead is nil,
// or it is some kilobytes long and ahead yields what follows. Choose reads
// from ahead only until it has a sample.
func Choose(wanted Encoding, head []byte, ahead io.Reader) (Encoding, error) {
	e := fromStart(wanted, head)
	if text := head[len(e.Mark()):]; isBinary(text[:min(len(text), sampleSize)], e.scheme) {
		return Encoding{}, ErrBinary
	}
	if e != (Encoding{}) {
		return e, nil
	}
	sample, err := gather(head, ahead)
	if isUTF8(sample) {
		return Encoding{scheme: utf8Scheme}, err
	}
	return detect(sample), err
}

// Insist returns an encoding in which to read what [Choose] found to be binary.
func Insist(wanted Encoding, head []byte) Encoding {
	return cmp.Or(fromStart(wanted, head), Encoding{scheme: utf8Scheme})
}

// fromStart settles what a name and a byte-order mark can.
func fromStart(given Encoding, head []byte) Encoding {
	wanted := given.scheme
	switch {
	case given.foreign != nil:
		return given
	case wanted > utf16Any:
		return Encoding{scheme: wanted, marked: wanted.marks(head)}
	case wanted == auto && utf8Scheme.marks(head):
		return Encoding{scheme: utf8Scheme, marked: true}
	case utf16BE.marks(head):
		return Encoding{scheme: utf16BE, marked: true}
	case utf16LE.marks(head) || wanted == utf16Any:
		return Encoding{scheme: utf16LE, marked: utf16LE.marks(head)}
	}
	return Encoding{}
}

// detect takes chardet's best answer among the pages of the Romance languages. With
// Czech or Turkish in the running, 7 of 101 short catalogues were misread, and without
// them none. It settles ties by chance, so neither the order of its answers nor their
// languages may count.
func detect(sample []byte) Encoding {
	answers, _ := chardet.NewTextDetector().DetectAll(sample) // it fails by having none
	best, confidence := Encoding{scheme: utf8Scheme, unknown: true}, 0
	if hasSignsForLetters(sample) {
		return best
	}
	for _, answer := range answers {
		e := byLabel(answer.Charset)
		if e.scheme == latin1 {
			e.scheme = windows1252 // whose quotation marks may come after the sample
		}
		switch {
		case 3*answer.Confidence < answers[0].Confidence: // it is plainly something else
		case e.scheme == windows1252 && answer.Confidence >= confidence,
			(e.scheme == windows1250 || e.scheme == latin2) && answer.Confidence > confidence && isRomanian(sample):
			best, confidence = e, answer.Confidence
		}
	}
	return best
}

// hasSignsForLetters tells the DOS and Mac pages, which chardet does not know. Their accented letters
// are signs in the others: "canci¢n", "m‡s". Those that often follow a letter, such as ’ and …, do not count.
func hasSignsForLetters(sample []byte) bool {
	const signs = "\x82\x83\x87\x88\x89\x8a\x8b\x8d\x8e\x8f\x90\x95\x98\xa2\xa3\xa4"
	balance := 0
	for i, b := range sample {
		if b >= 0xe0 {
			balance--
		} else if i > 0 && sample[i-1]-'a' < 26 && strings.IndexByte(signs, b) >= 0 {
			balance++
		}
	}
	return balance > 1
}

// isRomanian reports whether two thirds of the letters outside ASCII would be ă, â, î, ş or ţ.
// The first is ã in Portuguese, whose usual neighbours give it away.
func isRomanian(sample []byte) bool {
	own, letters := 0, 0
	for _, b := range sample {
		if strings.IndexByte("\xe3\xe2\xee\xba\xfe\xc3\xc2\xce\xaa\xde", b) >= 0 {
			own, letters = own+1, letters+1
		} else if b >= 0xc0 {
			letters++
		}
	}
	for _, portuguese := range []string{"\xe3o", "\xe3e", "h\xe3"} {
		own -= bytes.Count(sample, []byte(portuguese))
	}
	return 3*own > 2*letters
}

// gather returns the first pieces of the input that are not ASCII, however late they come.
func gather(head []byte, ahead io.Reader) (sample []byte, err error) {
	var buffer []byte
	for data := head; ; {
		for piece := range slices.Chunk(data, pieceSize) {
			if asciiPrefix(piece) == len(piece) {
				continue
			}
			if sample = append(sample, piece...); len(sample) >= sampleSize {
				return sample, nil
			}
		}
		if ahead == nil || err == io.EOF {
			return sample, nil
		} else if err != nil {
			return sample, err
		}
		if buffer == nil {
			buffer = make([]byte, 128<<10)
		}
		var n int
		for n, err = 0, nil; n < len(buffer) && err == nil; { // so that pieces do not depend on how a pipe delivers
			var read int
			read, err = ahead.Read(buffer[n:])
			n += read
		}
		data = buffer[:n]
	}
}

// isUTF8 reports whether a sample has no more flaws than characters outside ASCII.
// chardet takes a short text with one stray byte for a code page.
func isUTF8(sample []byte) bool {
	balance := 0
	for len(sample) > 0 {
		r, size := utf8.DecodeRune(sample)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		sample = sample[size:]
	}
	return balance >= 0
}
