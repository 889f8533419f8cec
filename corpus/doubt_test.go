package corpus

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"mixed.txt", "año niño cami\xf3n", "not UTF-8"},
		{"late.txt", strings.Repeat("año ", headSize/4) + "\xf3n", "not UTF-8"},
		{"mixed.jsonl", `{"text":"año niño"}` + "\n{\"text\":\"\xf3\xf3\"}", "not UTF-8"},
		{"attributes.xml", "<r>título" + strings.Repeat(`<w v="palabra"/>`, 200) + "</r>", "almost no text"},
		{"page.txt", "<!doctype html><p>año", "--format html"},
		{"fragment", "<p>año</p>\n", "--format html"},
		{"rich.txt", `{\rtf1 a}`, "--format rtf"},
		{"box.txt", envelope + "Subject: a\n", "--format mbox"},
		{"records.log", `{"text":"a"}`, "--format json"},
		{"other.json", `[{"body":"a"}]`, "--text-field"},
		{"film.txt", "1\n00:00:01,000 --> 00:00:02,000\nhola", "--format subtitles"},
		{"refs.txt", "% mis libros\n@Book{a,\n title={Mar}}", "BibTeX"},
		{"refs", "TY  - BOOK\r\nER  - ", "RIS"},
		{"records", "00714cam a2200205 a 4500", "MARC"},
		{"chapter.tex", `\section{Mar}`, "LaTeX"},
		{"days", "BEGIN:VCALENDAR", "iCalendar"},
		{"film", "[Script Info]", "SubStation"},
		{"a.TextGrid", "xmin = 0", "TextGrid"},
		{"child", "@UTF8\n@Begin\n@Participants:\tCHI", "CHAT"},
		{"a.conll03", "mar B-LOC", "CoNLL"},
		{"a.tmx", `<?xml version="1.0"?><tmx><seg>mar</seg></tmx>`, "TMX"},
		{"marc.xml", `<collection><datafield tag="245">Mar</datafield></collection>`, "MARCXML"},
		{"prose.txt", "Begin: 2 camas\n2camas y @book{x}\n@begin", ""},
		{"cut.rtf", `{\rtf1 a`, "truncated"},
		{"cut.eml", strings.TrimSuffix(multipart("mixed", "\nhola"), "--mixed--\n"), "truncated"},
		{"locked.eml", "Subject: a\n" + multipart("encrypted", "\nxyz"), "encrypted"},
		{"mixed.eml", "Subject: a\n\naño niño cami\xf3n", "not UTF-8"},
		{"binary.eml", "Subject: a\n\n" + strings.Repeat("\x00\x00\x00\x01\x02", 9), "binary"},
		{"seven.eml", "Content-Type: text/plain; charset=utf-7\n\nni+APE-o", `unknown encoding "utf-7"`},
		{"roman.html", "<meta charset=hp-roman8><p>a\xb7o", `unknown encoding "hp-roman8"`},
		{"ascii.html", "<meta charset=hp-roman8><p>mar", ""},
		{"sound.txt", strings.Repeat("añ€", headSize), ""},
		{"latin.txt", "el a\xf1o", ""},
		{"too short.txt", "a\xf1o", "--encoding"},
		{"russian.txt", strings.Repeat("\xef\xf0\xe8\xe2\xe5\xf2 \xed\xe0 \xec\xee\xf0\xe5 ", 9), "--encoding"},
		{"short.html", "<!doctype html><title>año</title>", ""},
		{"source.php", "<html></html>", ""},
		{"brace.txt", "{así empieza}", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			inTree(t, map[string]string{c.name: c.content})
			r := walk(t, Options{}, ".")
			if len(r.ids) == 0 || len(r.warnings) != min(1, len(c.want)) || !strings.Contains(strings.Join(r.warnings, ""), c.want) {
				t.Errorf("got %q with warnings %q, want one with %q", r.ids, r.warnings, c.want)
			}
		})
	}
	inTree(t, map[string]string{"a.txt": "año", "b.txt": "a\xa4o"})
	expect(t, walk(t, Options{Encoding: "cp850"}, ".").warnings, "a.txt: "+errLooksUTF8.Error())
}

func TestUTF8CheckAgreesWithValid(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	pieces := []string{"a", "ñ", "€", "😀", "ñ", "€", "😀", "\xe2", "\x82", "\xf0\x9f"}
	for range 20000 {
		var raw []byte
		for range random.IntN(6) {
			raw = append(raw, pieces[random.IntN(len(pieces))]...)
		}
		var found doubts
		check := utf8Check{doubts: &found}
		for rest := raw; len(rest) > 0; {
			n := random.IntN(min(len(rest), 5) + 1)
			check.take(rest[:n], false)
			rest = rest[n:]
		}
		if check.take(nil, true); len(found) > 1 || (len(found) == 0) != utf8.Valid(raw) {
			t.Fatalf("%q: %v", raw, found)
		}
	}
}
