package corpus

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

// filler is ASCII that runs past the head, on one line.
func filler() string { return strings.Repeat("la casa ", headSize/8+40000) }

func TestTextIsDecodedAndRestored(t *testing.T) {
	long := filler()
	for _, c := range []struct{ name, forced, raw, encoding, text string }{
		{"empty", "", "", "utf-8", ""},
		{"mark alone", "", "\xff\xfe", "utf-16le-bom", ""},
		{"second mark", "", "\xef\xbb\xbf\xef\xbb\xbfa", "utf-8-bom", "\ufeffa"},
		{"windows", "", "el ni\xf1o \x80\r\n", "windows-1252", "el niño €\r\n"},
		{"forced", "latin2", "irm\xe3", "iso-8859-2", "irmă"},
		{"exactly one head", "", long[:headSize], "utf-8", long[:headSize]},
		{"accent across the head's end", "", long[:headSize-1] + "ñ", "utf-8", long[:headSize-1] + "ñ"},
		{"late accent", "", long + "el a\xf1o", "windows-1252", long + "el año"},
		{"early flaw", "", "\xe9 " + long + strings.Repeat("año ", 99) + long, "utf-8", "\xe9 " + long + strings.Repeat("año ", 99) + long},
		{"turns binary", "", "ñ" + long + "\x00\x01\xff\x00", "utf-8", "ñ" + long + "\x00\x01\xff\x00"},
		{"long UTF-16", "utf-16be", restore(t, long+"😀", "utf-16be") + "!", "utf-16be", long + "😀\xf8\xa1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inTree(t, map[string]string{"a": c.raw})
			r := walk(t, Options{Encoding: c.forced, Stdin: strings.NewReader(c.raw)}, "a", "-")
			expect(t, r.texts, c.text, c.text)
			for i, d := range r.documents {
				if d.Encoding != c.encoding || d.Extracted {
					t.Errorf("%s: encoding %s, extracted %v", d.ID, d.Encoding, d.Extracted)
				}
				expect(t, []string{restore(t, r.texts[i], d.Encoding)}, c.raw)
			}
		})
	}
}

func TestPipeLeavesNoTemporaryFileAndNeedsNone(t *testing.T) {
	raw, temporary := filler()+"el a\xf1o", t.TempDir()
	for dir, want := range map[string]string{temporary: "windows-1252", filepath.Join(temporary, "missing"): "utf-8"} {
		t.Setenv("TMPDIR", dir)
		t.Setenv("TMP", dir)
		r := walk(t, Options{Stdin: strings.NewReader(raw)}, "-")
		expect(t, []string{r.documents[0].Encoding, restore(t, r.texts[0], r.documents[0].Encoding)}, want, raw)
	}
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestSpoolLosesNothingWhenItsFileFails(t *testing.T) {
	inTree(t, map[string]string{"read-only": ""})
	file, err := os.Open("read-only")
	must(t, err)
	s := &spool{source: iotest.HalfReader(strings.NewReader(filler())), file: &scratch{File: file}}
	defer s.discard()
	_, err = io.Copy(io.Discard, s)
	must(t, err)
	must(t, iotest.TestReader(s.replay(), []byte(filler())))
}

func TestTruncatedInputIsSkipped(t *testing.T) {
	for _, start := range []string{"short", filler()} {
		stdin := io.MultiReader(strings.NewReader(start), iotest.ErrReader(io.ErrUnexpectedEOF))
		r := walk(t, Options{Stdin: stdin}, "-")
		expect(t, r.ids)
		expect(t, r.skips, "-: unexpected EOF")
	}
}

func TestRestoreNeedsOneEncoding(t *testing.T) {
	for _, name := range []string{"", "auto", "utf-16", "klingon"} {
		if _, err := Restore(io.Discard, name); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}
