package mail

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

var fields = map[string]string{
	`text/plain; charset=koi8-r (Cyrillic)`:                              "text/plain map[charset:koi8-r]",
	`(a) Text/Plain (b; c=d (e)); (f=g) charset (h) = (i) "utf-8" (j\))`: "text/plain map[charset:utf-8]",
	`a; name="x; y=(z) \"w\""; name=otro`:                                `a map[name:x; y=(z) "w"]`,
	`a; name=acta (1).pdf`:                                               "a map[name:acta (1).pdf]",
	`a; name="sin fin; b=(c`:                                             "a map[b:(c name:sin fin]",
	`a; name=ano; name*=iso-8859-1'es'a%F1o%`:                            "a map[name:año%]",
	`a; name*1*=%B1o; name*0*=utf-8''a%C3; name*2=" 5%25.txt"`:           "a map[name:año 5%25.txt]",
	`a; name*0*=koi8-r''%CD%C9; name*1*=%D2`:                             "a map[name:мир]",
	`a; name*10=c; name*0=a; name*9=b`:                                   "a map[name:abc]",
}

func TestParameters(t *testing.T) {
	for field, want := range fields {
		if first, all := (Header{"A": {field}}).parameters("A"); fmt.Sprint(first, " ", all) != want {
			t.Errorf("%s: got %s %v, want %s", field, first, all, want)
		}
	}
}

func TestCommentsInFacts(t *testing.T) {
	for from, want := range map[string]string{
		"ana@example.org (Ana Ruiz)": "Ana Ruiz", "Ana (jefa) Ruiz <ana(a)@example.org>": "Ana Ruiz", `"Ana (jefa)" <a@b>`: "Ana (jefa)",
	} {
		facts := Parse([]byte("Date: Tue, 4 (cuatro) Mar 2003 10:00 +0100 (CET)\nFrom: "+from), nil).Facts()
		if !slices.Equal(facts.Authors, []string{want}) || facts.Date != "2003-03-04" {
			t.Errorf("%s: got %q on %s", from, facts.Authors, facts.Date)
		}
	}
}

func split(box string) string {
	var text strings.Builder
	s := Splitter{
		Start: func() error { return text.WriteByte('|') },
		Add:   func(line []byte) { text.WriteString(string(line) + "\n") },
	}
	for line := range strings.SplitSeq(box, "\n") {
		_ = s.Line([]byte(line))
	}
	_ = s.Flush()
	return text.String()
}

var boxes = map[string]string{
	"From \nTo: a\n\nuno\nFrom\nX-A: b\n c\nTo: b\n\ndos\nFrom eva@b\nSubject: tres": "|To: a\n\nuno\n|X-A: b\n c\nTo: b\n\ndos\n|Subject: tres\n",
	"From a 2020-02-03T10:00Z\nFrom: a\nTo: b\nFrom b ayer\nFrom: b\nDate: c":        "|From: a\nTo: b\n|From: b\nDate: c\n",
	"From a\nTo: a\n\nFrom here\nNota: no\nFrom there\n\n>From x":                    "|To: a\n\nFrom here\nNota: no\nFrom there\n\nFrom x\n",
	"From a Tue Mar 4 10:00:00 2003\n\nFrom my files:\nFrom: b\nDate: c":             "|\nFrom my files:\nFrom: b\nDate: c\n",
}

func TestSplitter(t *testing.T) {
	for box, want := range boxes {
		if got := split(box); got != want {
			t.Errorf("%q: got %q, want %q", box, got, want)
		}
	}
}

func FuzzSplitter(f *testing.F) {
	for box := range boxes {
		f.Add(box)
	}
	f.Fuzz(func(t *testing.T, box string) {
		// Only the lines that start messages may go.
		if got := split(box); !strings.Contains(box, "|") && strings.Count(got, "\n")+strings.Count(got, "|") != strings.Count(box, "\n")+1 {
			t.Errorf("got %q", got)
		}
	})
}

func FuzzParse(f *testing.F) {
	for field := range fields {
		f.Add("9 \nFrom: " + field + "\nContent-Type: " + field + "\n\na<?xml?><plist/>")
	}
	f.Fuzz(func(t *testing.T, raw string) {
		if got := strings.Join(lexemes(raw), ""); len(raw) <= maxField && got != raw {
			t.Errorf("the lexemes make %q", got)
		}
		Parse([]byte(raw), func(p Part) int { return len(p.Data) }).Facts()
	})
}
