package charset

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func chosen(t *testing.T, wanted string, raw []byte) string {
	t.Helper()
	e, err := Choose(mustParse(t, wanted), raw, nil)
	if errors.Is(err, ErrBinary) {
		return "binary"
	}
	if err != nil {
		t.Fatal(err)
	}
	return e.String()
}

func TestDetectsCleanText(t *testing.T) {
	for name, texts := range map[string][]string{
		"utf-8":        {"", "plain", "canción", "Αθήνα", "viaje a 東京都", "iPhoneを"},
		"utf-8-bom":    {"", "ação"},
		"utf-16le-bom": {"", "東京都", "\uf0b7 uno\n\uf0b7 dos\n\uf0b7 tres\n\uf0b7 cuatro"},
		"utf-16be-bom": {"ação"},
		"utf-16le":     {"a", "ação rápida", "Αθήνα και Ρώμη", "—¡Sí!— dijo."},
		"utf-16be":     {"ştiinţă", "viaje a 東京都"},
		"windows-1252": {"El niño pagó 5 € por “eso”.", "ma sœur", "l’homme"},
		"iso-8859-1": {
			"año", "não", "minha irmã", "amanhã de manhã", "a maçã", "o 1º e a 2ª", "Mª José, nº 3",
			"«CAFÉ»", "«\u00a0café\u00a0»", "1½ tazas", "l´uomo", "une île",
		},
		"iso-8859-15":  {"ma sœur", "Œuvres", "coûte 5 €"},
		"iso-8859-2":   {"despre ştiinţă", "şi", "în oraş", "o casă frumoasă", "Îşi ia pălăria"},
		"windows-1250": {"„Bună ziua”, spuse încet", "«ţară»"},
	} {
		for _, text := range texts {
			raw, err := encode(mustParse(t, name), []byte(text), 64)
			if err != nil {
				t.Fatal(err)
			}
			if got := chosen(t, "auto", raw); got != name {
				t.Errorf("%q in %s was taken for %s", text, name, got)
			}
		}
	}
}

func TestChoosesForFlawedText(t *testing.T) {
	for _, c := range []struct{ wanted, raw, want string }{
		{"auto", "canción \xe9 sola", "utf-8"},
		{"auto", "uno\xffdos \xfe tres", "utf-8"},
		{"auto", "cut at caf\xc3", "utf-8"},
		{"auto", "a\x00b", "utf-8"},
		{"auto", "hola\x00mundo\x01 \x1b[31mrojo\x1b[0m\a", "utf-8"},
		{"auto", "N\bNO\bOM\bMB\bBR\bRE\bE", "utf-8"},
		{"auto", "h\x00o\x00l\x00a\x00!", "utf-16le"},
		{"auto", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"},
		{"auto", "\xff\xfe\x00\x00a\x00\x00\x00b\x00\x00\x00c\x00\x00\x00", "binary"}, // UTF-32
		{"auto", "\x00\x01\x02", "binary"},
		{"latin1", "\x00\x01\x02", "binary"},
		{"latin1", "\xef\xbb\xbfaño", "iso-8859-1"},
		{"utf-8", "\xef\xbb\xbfa", "utf-8-bom"},
		{"utf-8-bom", "a\xf1o", "utf-8"},
		{"utf-16", "\xfe\xff\x67\x71", "utf-16be-bom"},
		{"utf-16", "\x00a\x67\x71\x4e\xac", "utf-16be"},
	} {
		if got := chosen(t, c.wanted, []byte(c.raw)); got != c.want {
			t.Errorf("%q with %s: got %s, want %s", c.raw, c.wanted, got, c.want)
		}
	}
}

func TestRandomBytesAreBinary(t *testing.T) {
	raw := make([]byte, 4096)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(raw)
	for _, wanted := range []string{"auto", "utf-16", "latin1"} {
		if got := chosen(t, wanted, raw); got != "binary" {
			t.Errorf("with %s: got %s", wanted, got)
		}
	}
}

func TestAnswerDoesNotDependOnWhereTheHeadEnds(t *testing.T) {
	for raw, want := range map[string]string{
		"one late año":              "utf-8",
		"one late 😀":                "utf-8",
		"minha m\xe3e":              "iso-8859-1",
		"d\xe9j\xe0 vu, ma s\xbdur": "iso-8859-15",
	} {
		for cut := range len(raw) {
			e, err := Choose(Encoding{}, []byte(raw[:cut]), iotest.OneByteReader(strings.NewReader(raw[cut:])))
			if err != nil || e.String() != want {
				t.Errorf("%q cut at %d: got %s, %v, want %s", raw, cut, e, err, want)
			}
		}
	}
}

func TestPlainUTF8NeedsNoReadingAhead(t *testing.T) {
	e, err := Choose(Encoding{}, bytes.Repeat([]byte("año "), 100), iotest.ErrReader(errors.New("read ahead")))
	if err != nil || !e.IsUTF8() {
		t.Errorf("got %s, %v", e, err)
	}
}

func corpusFiles(t *testing.T, pattern string) []string {
	t.Helper()
	root := os.Getenv("CTSEARCH_CORPUS")
	if root == "" {
		t.Skip("CTSEARCH_CORPUS does not name a folder of test corpora")
	}
	names, err := filepath.Glob(filepath.Join(root, pattern))
	if err != nil || len(names) == 0 {
		t.Fatalf("no %s in %s: %v", pattern, root, err)
	}
	return names
}

func readFile(t *testing.T, name string) []byte {
	t.Helper()
	raw, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func TestCalgary(t *testing.T) {
	for _, name := range corpusFiles(t, "calgary/*") {
		want := "utf-8"
		if slices.Contains([]string{"geo", "obj1", "obj2", "pic"}, filepath.Base(name)) {
			want = "binary"
		}
		if got := chosen(t, "auto", readFile(t, name)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// paragraphs returns lines of 100 bytes or more that are not ASCII, spread over
// the novels in one language.
func paragraphs(t *testing.T, language string) (found []string) {
	// The Romanian code pages have only the letters with a cedilla.
	cedillas := strings.NewReplacer("ș", "ş", "ț", "ţ", "Ș", "Ş", "Ț", "Ţ")
	for _, name := range corpusFiles(t, "books/"+language+"/*") {
		book, taken := readFile(t, name), 0
		for line := range bytes.Lines(book[len(book)/2:]) {
			if len(line) >= 100 && asciiPrefix(line) < len(line) && utf8.Valid(line) {
				found = append(found, cedillas.Replace(string(line)))
				if taken++; taken == 30 {
					break
				}
			}
		}
	}
	return found
}

// A paragraph counts as right when it decodes to the same text, whichever of
// the pages that agree on it was chosen. Run with -v for the figures.
func TestDetectsRealParagraphs(t *testing.T) {
	for _, language := range []string{"es", "fr", "it", "pt", "ro"} {
		names := []string{"utf-8", "utf-16le", "utf-16be", "windows-1252", "iso-8859-1", "iso-8859-15"}
		if language == "ro" {
			names = append(names[:3], "windows-1250", "iso-8859-2")
		}
		texts := paragraphs(t, language)
		for _, name := range names {
			tried, wrong := 0, 0
			for _, text := range texts {
				raw, err := encode(mustParse(t, name), []byte(text), len(text))
				if err != nil {
					continue
				}
				tried++
				e, err := Choose(Encoding{}, raw, nil)
				if err != nil || string(decode(t, e, bytes.NewReader(raw))) != text {
					wrong++
					t.Logf("%s taken for %s: %.200q", name, e, text)
				}
			}
			t.Logf("%s in %s: %d wrong of %d", language, name, wrong, tried)
			if tried < 100 || wrong*100 > tried {
				t.Errorf("%s in %s: want 100 paragraphs or more, and 99%% of them right", language, name)
			}
		}
	}
}
