package charset

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func mustParse(t testing.TB, name string) Encoding {
	t.Helper()
	e, err := Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func decode(t testing.TB, e Encoding, r io.Reader) []byte {
	t.Helper()
	text, err := io.ReadAll(e.NewReader(r))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func encode(e Encoding, text []byte, pieceSize int) ([]byte, error) {
	var raw bytes.Buffer
	w, err := e.NewWriter(&raw)
	if err != nil {
		return nil, err
	}
	for piece := range slices.Chunk(text, pieceSize) {
		if _, err := w.Write(piece); err != nil {
			return nil, err
		}
	}
	err = w.Close()
	return raw.Bytes(), err
}

// checkRoundTrip tries raw in every encoding, and in the detected one.
func checkRoundTrip(t *testing.T, raw []byte, pieceSize int) {
	t.Helper()
	for s := range schemes {
		e := fromStart(Encoding{scheme: scheme(s)}, raw)
		if e.scheme == auto {
			e = detect(raw)
		}
		body := raw[len(e.Mark()):]
		text := decode(t, e, bytes.NewReader(body))
		if slow := decode(t, e, iotest.OneByteReader(bytes.NewReader(body))); !bytes.Equal(slow, text) {
			t.Fatalf("%s: %q is %q at once and %q byte by byte", e, raw, text, slow)
		}
		back, err := encode(mustParse(t, e.String()), text, pieceSize)
		if err != nil || !bytes.Equal(back, raw) {
			t.Fatalf("%s: %q came back as %q, %v", e, raw, back, err)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	for b := range 256 {
		checkRoundTrip(t, []byte{byte(b)}, 1)
	}
	const awkward = "\x00a\x80\x81\xa0\xbb\xbf\xc3\xd8\xdb\xdc\xdf\xed\xef\xf8\xfd\xfe\xff"
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		raw := make([]byte, random.IntN(24))
		if i == 0 {
			raw = make([]byte, 2*readSize+1)
		}
		for j := range raw {
			raw[j] = awkward[random.IntN(len(awkward))]
		}
		checkRoundTrip(t, raw, 1+random.IntN(len(raw)+1))
	}
}

func FuzzRoundTrip(f *testing.F) {
	for _, seed := range []string{
		"", "\xef\xbb\xbf", "\xff\xfe\xff\xfea", "ni\xf1o \x81", "\xfe\xff\xd8\x3d\xde\x00",
		"a\x00b\x00\x00\xd8c\x00\x00\xdc\x00\xd8\xff", "\xff\xfe\xfd\xff",
	} {
		f.Add([]byte(seed), uint8(0))
	}
	f.Fuzz(func(t *testing.T, raw []byte, pieceSize uint8) { checkRoundTrip(t, raw, 1+int(pieceSize)) })
}

// Stores hold this text, so the spelling of malformed input must never change.
func TestDecodedText(t *testing.T) {
	for _, c := range []struct{ encoding, raw, want string }{
		{"utf-16le", "\xf1\x00\x3d\xd8\x00\xde", "ñ😀"},
		{"utf-16be", "\xd8\x00\x00a\xdf\xff", "\xed\xa0\x80a\xed\xbf\xbf"},
		{"utf-16le", "a\x00b", "a\xf9\xa2"},
		{"windows-1252", "\x80\x81\x9c", "€\u0081œ"},
		{"latin1", "\x80\xbd", "\u0080½"},
		{"latin9", "\xa4\xbd", "€œ"},
		{"windows-1250", "\x84\x83\xba\xfe\xe3", "„\u0083şţă"},
		{"latin2", "\x84\xba\xab", "\u0084şŤ"},
		{"latin10", "\xba\xfe", "șț"},
	} {
		if got := decode(t, mustParse(t, c.encoding), strings.NewReader(c.raw)); string(got) != c.want {
			t.Errorf("%s: %q gives %q, want %q", c.encoding, c.raw, got, c.want)
		}
	}
}

func TestReadErrorFollowsTheText(t *testing.T) {
	source := io.MultiReader(strings.NewReader("a\xf1o"), iotest.ErrReader(io.ErrUnexpectedEOF))
	text, err := io.ReadAll(mustParse(t, "latin1").NewReader(source))
	if string(text) != "año" || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestWriterRefusesWhatItCannotSpell(t *testing.T) {
	for _, c := range [][2]string{
		{"latin1", "5 €"}, {"windows-1252", "\u0080"}, {"windows-1252", "a\xff"}, {"latin9", "½"},
		{"utf-16le", "a\xffb"}, {"auto", "a"}, {"utf-16", "a"},
	} {
		if raw, err := encode(mustParse(t, c[0]), []byte(c[1]), 1); err == nil {
			t.Errorf("%s: %q was written as %q", c[0], c[1], raw)
		}
	}
}

// Stores name the encoding of each document, and extract must find it again.
func TestEveryStoredNameRestores(t *testing.T) {
	for name, want := range map[string]string{
		"utf-8": "é", "utf-8-bom": "\xef\xbb\xbfé", "utf-16le": "\xe9\x00", "utf-16le-bom": "\xff\xfe\xe9\x00",
		"utf-16be": "\x00\xe9", "utf-16be-bom": "\xfe\xff\x00\xe9", "windows-1252": "\xe9", "iso-8859-1": "\xe9",
		"iso-8859-15": "\xe9", "windows-1250": "\xe9", "iso-8859-2": "\xe9", "iso-8859-16": "\xe9", "ibm850": "\x82", "macintosh": "\x8e",
	} {
		e := mustParse(t, name)
		if raw, err := encode(e, []byte("é"), 1); err != nil || string(raw) != want || e.String() != name {
			t.Errorf("%s: got %q in %s, %v", name, raw, e, err)
		}
	}
}

func TestParse(t *testing.T) {
	for name, want := range map[string]string{
		"": "auto", "UTF8": "utf-8", "utf-8-sig": "utf-8-bom", "UTF-16": "utf-16", "utf_16_be": "utf-16be",
		"CP1252": "windows-1252", "Latin-1": "iso-8859-1", "ISO8859-15": "iso-8859-15", "latin2": "iso-8859-2",
	} {
		if got := mustParse(t, name).String(); got != want {
			t.Errorf("Parse(%q) = %s, want %s", name, got, want)
		}
	}
	for _, name := range []string{"ebcdic", "latin1-bom", "bom", "-"} {
		if e, err := Parse(name); err == nil {
			t.Errorf("Parse(%q) = %s, want an error", name, e)
		}
	}
}
