package display

import (
	"strings"
	"testing"
)

func TestEscaping(t *testing.T) {
	for _, test := range []struct{ text, line, flowing, name, exactName string }{
		{"año 東京 \ufffd", "año 東京 \ufffd", "año 東京 \ufffd", "año 東京 \ufffd", "año 東京 \ufffd"},
		{"\x1b[2J\x7f", `\x1b[2J\x7f`, `\x1b[2J\x7f`, `\x1b[2J\x7f`, `\x1b[2J\x7f`},
		{"a\tb", "a\tb", "a b", `a\x09b`, `a\x09b`},
		{"a \r\n b", `a \x0d\x0a b`, "a b", `a \x0d\x0a b`, `a \x0d\x0a b`},
		{"caf\xe9", `caf\xe9`, `caf\xe9`, `caf\xe9`, "caf\xe9"},
		{"\u009b\u202e\u2066", `\u009b\u202e\u2066`, `\u009b\u202e\u2066`, `\u009b\u202e\u2066`, `\u009b\u202e\u2066`},
	} {
		check := func(function, got, want string) {
			if got != want {
				t.Errorf("%s of %q = %q, want %q", function, test.text, got, want)
			}
		}
		check("AppendLine", string(AppendLine([]byte(">"), []byte(test.text))), ">"+test.line)
		check("AppendFlowing", string(AppendFlowing([]byte(">"), []byte(test.text))), ">"+test.flowing)
		check("Name", Name(test.text, false), test.name)
		check("exact Name", Name(test.text, true), test.exactName)
	}
}

func TestWriterGivesTheSameHoweverTheTextIsCut(t *testing.T) {
	const (
		text = "ñ€😀\t\x1b\xff\r\nmac\r\runix\n\n\u202e\xe2\x82"
		want = "ñ€😀\t\\x1b\\xff\nmac\n\nunix\n\n\\u202e\\xe2\\x82"
	)
	for size := 1; size <= len(text); size++ {
		var got strings.Builder
		w := &Writer{To: &got}
		for at := 0; at < len(text); at += size {
			piece := text[at:min(at+size, len(text))]
			if n, err := w.Write([]byte(piece)); n != len(piece) || err != nil {
				t.Fatalf("Write(%q) = %d, %v", piece, n, err)
			}
		}
		if err := w.Close(); err != nil || got.String() != want {
			t.Errorf("in pieces of %d: %q, %v; want %q", size, got.String(), err, want)
		}
	}
}

func TestWidth(t *testing.T) {
	for text, want := range map[string]int{"": 0, "año": 3, "an\u0303o": 3, "東京": 4, "Ａ": 2, "\u1112\u1161\u11ab": 2, "a\u200db": 2, "a\u00adb": 3} {
		if got := Width(text); got != want {
			t.Errorf("Width(%q) = %d, want %d", text, got, want)
		}
	}
}

func TestCutsAreMarked(t *testing.T) {
	for _, test := range []struct {
		text       string
		columns    int
		start, end string
	}{{"año", 3, "año", "año"}, {"cañón", 4, "…ñón", "cañ…"}, {"東京都", 4, "…都", "東…"}, {"mar", 1, "…", "…"}} {
		if start, end := CutStart(test.text, test.columns), CutEnd(test.text, test.columns); start != test.start || end != test.end {
			t.Errorf("%+v: got %q and %q", test, start, end)
		}
	}
}

func TestWrapping(t *testing.T) {
	for line, want := range map[string]string{
		"el niño ya":                  "el niño ya",
		"el niño cantaba solo":        "el niño\n  cantaba\n  solo",
		"el \x1b[1;31mniño\x1b[0m ya": "el \x1b[1;31mniño\x1b[0m ya",
		"libros/es/mar.txt":           "libros/es/\n  mar.txt",
		"electrocardiograma":          "electrocar\n  diograma",
		"東京 東京 東京":                    "東京 東京\n  東京",
	} {
		if got := string(AppendWrapped(nil, line, 10, 2)); got != want {
			t.Errorf("%q is wrapped as %q, want %q", line, got, want)
		}
	}
}

func TestWrappingLosesNothingAtAnyWidth(t *testing.T) {
	const line = "   12: el  niño, \x1b[1;31m東京\x1b[0m y/o electrocardiograma… "
	squeeze := strings.NewReplacer(" ", "", "\n", "").Replace
	plain := strings.NewReplacer("\x1b[1;31m", "", "\x1b[0m", "").Replace
	for columns := 4; columns < 60; columns++ {
		got := string(AppendWrapped(nil, line, columns, 7))
		for part := range strings.SplitSeq(plain(got), "\n") {
			if Width(part) > columns || squeeze(got) != squeeze(line) {
				t.Errorf("in %d columns: %q", columns, got)
			}
		}
	}
}
