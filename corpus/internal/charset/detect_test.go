package charset

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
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
		"windows-1252": {
			"El niño pagó 5 € por “eso”.", "ma sœur est à la maison", "não sei o que fazer amanhã de manhã",
			"id;autor\na.txt;Muñoz\nb.txt;Pérez\n", "“Mañana” serán 9 €",
		},
		"iso-8859-2":   {"o casă frumoasă şi mare în oraşul de pe deal"},
		"windows-1250": {"„Bună ziua”, spuse încet şi plecă în oraş"},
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
		{"auto", "a\xf1o", "utf-8"}, // too short to tell
		{"auto", strings.Repeat("\xef\xf0\xe8\xe2\xe5\xf2 \xed\xe0 \xec\xee\xf0\xe5 ", 9), "utf-8"},
		{"auto", "a\x00b", "utf-8"},
		{"auto", "hola\x00mundo\x01 \x1b[31mrojo\x1b[0m\a", "utf-8"},
		{"auto", "N\bNO\bOM\bMB\bBR\bRE\bE", "utf-8"},
		{"auto", "h\x00o\x00l\x00a\x00!", "binary"},
		{"auto", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"},
		{"auto", "\xff\xfe\x00\x00a\x00\x00\x00b\x00\x00\x00c\x00\x00\x00", "binary"}, // UTF-32
		{"auto", "\x00\x01\x02", "binary"},
		{"latin1", "\x00\x01\x02", "binary"},
		{"latin1", "\xef\xbb\xbfaño", "iso-8859-1"},
		{"utf-8", "\xef\xbb\xbfa", "utf-8-bom"},
		{"utf-8-bom", "a\xf1o", "utf-8"},
		{"utf-16", "\xfe\xff\x67\x71", "utf-16be-bom"},
		{"utf-16", "a\x00\x71\x67", "utf-16le"},
	} {
		if got := chosen(t, c.wanted, []byte(c.raw)); got != c.want {
			t.Errorf("%q with %s: got %s, want %s", c.raw, c.wanted, got, c.want)
		}
	}
}

// On so little text, several languages and pages tie.
func TestTiesAreSettledTheSameWayEachTime(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8)) // on one thread, chardet's goroutines keep their order
	for _, raw := range []string{
		"<TEI><text><body><p>t\xb2\xb9<w>\nYorig>eſt</ori>g\n<oeg>est</re</w></p>\xdc/body><ſeul<</w><></w></p>\xdc/body></text></TEI>",
		"est\xe3 ne \xbai", "la cas\xe3 de pe", "sta \xfeie", "a pro\xe3",
	} {
		first := chosen(t, "auto", []byte(raw))
		for range 500 {
			if again := chosen(t, "auto", []byte(raw)); again != first {
				t.Fatalf("%q was taken for %s, and then for %s", raw, first, again)
			}
		}
	}
}

// Names and titles are too little like any language for chardet to name it.
func TestDetectsTheRowsOfACatalogue(t *testing.T) {
	tried := map[string]int{}
	for row := range strings.Lines(cedillas.Replace(string(readFile(t, corpusFiles(t, "catalogue.tsv")[0])))) {
		name := "windows-1252"
		if strings.ContainsAny(row, "ăşţĂŞŢ") {
			name = "windows-1250"
		}
		if raw, err := encode(mustParse(t, name), []byte(row), len(row)); err == nil && len(raw) < len(row) {
			tried[name]++
			if e, err := Choose(Encoding{}, raw, nil); err != nil || string(decode(t, e, bytes.NewReader(raw))) != row {
				t.Errorf("%s taken for %s: %q", name, e, row)
			}
		}
	}
	if tried["windows-1252"] < 200 || tried["windows-1250"] < 50 {
		t.Errorf("too few rows: %v", tried)
	}
}

// The Romanian code pages have only the letters with a cedilla.
var cedillas = strings.NewReplacer("ș", "ş", "ț", "ţ", "Ș", "Ş", "Ț", "Ţ")

func TestDOSAndMacPagesAreNotTakenForWindows(t *testing.T) {
	for _, text := range []string{
		"La canción del faro sonó después, más allá del cañaveral, y quedó así en la memoria de todos.",
		"Le dernier train était déjà passé quand elle arriva près de la fenêtre fermée de la gare.",
		"La città era già vuota, però nessuno sapeva perché il caffè della piazza fosse così pieno.",
	} {
		for _, page := range []*charmap.Charmap{charmap.CodePage850, charmap.Macintosh, charmap.Windows1252} {
			data, err := page.NewEncoder().Bytes([]byte(text))
			if got := detect(data); err != nil || got.unknown != (page != charmap.Windows1252) {
				t.Errorf("%q in %v is read as %v: %v", text, page, got, err)
			}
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
		"one late año":          "utf-8",
		"one late 😀":            "utf-8",
		"el ni\xf1o de la casa": "windows-1252",
	} {
		for _, cut := range []int{0, 1, len(raw) - 2, len(raw) - 1} {
			e, err := Choose(Encoding{}, []byte(raw[:cut]), iotest.OneByteReader(strings.NewReader(raw[cut:])))
			if err != nil || e.String() != want {
				t.Errorf("%q cut at %d: got %s, %v, want %s", raw, cut, e, err, want)
			}
		}
	}
}

func TestPlainUTF8NeedsNoReadingAhead(t *testing.T) {
	e, err := Choose(Encoding{}, bytes.Repeat([]byte("año "), 2000), iotest.ErrReader(errors.New("read ahead")))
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
	for _, name := range corpusFiles(t, "books/"+language+"/*") {
		book, taken := readFile(t, name), 0
		for line := range bytes.Lines(book[len(book)/2:]) {
			if len(line) >= 100 && asciiPrefix(line) < len(line) && utf8.Valid(line) {
				found = append(found, cedillas.Replace(string(line)))
				if taken++; taken == 5 {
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
		names := []string{"utf-8", "windows-1252"}
		if language == "ro" {
			names = append(names[:1], "windows-1250", "iso-8859-2")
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
			if tried < 100 || wrong*20 > tried {
				t.Errorf("%s in %s: want 100 paragraphs or more, and 95%% of them right", language, name)
			}
		}
	}
}
