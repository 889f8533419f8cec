package subtitle

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func extract(raw string) (string, error) {
	var text strings.Builder
	out := flow.NewWriter(&text)
	err := errors.Join(Extract(out, strings.NewReader(raw)), out.Close())
	return strings.TrimSuffix(text.String(), "\n"), err
}

const times = "00:00:01,000 --> 00:00:03,000\n"

var files = map[string]string{
	"1\n" + times + "No quiero\nvolver\n\n2\n" + times + `<I>a la</I> <font color="#ff0">ca</font>sa`: "No quiero\nvolver\na la casa",
	"\n1\n" + times + "2\n" + times + "sin blancos\n3\n" + times + "\ntras uno":                       "sin blancos\ntras uno",
	"1\n\n" + times + "\ndoble\n\n\n2\n\n" + times + "\nespacio":                                      "doble\nespacio",
	times + "1984\n\n" + times + "7\naños\n\n0:0:5 -> 0:0:6 X1:1 X2:9\n12":                            "1984\n7\naños\n12",
	"1\n" + times + `{\an8}{y:i}uno\Ndos<br/>a < b > c <risas> {sic}` + "\nde 10:00 --> 11:00":        "uno dos a < b > c <risas> {sic}\nde 10:00 --> 11:00",
	"1\n" + times + "no\n\n2\n" + times + "no\n\n3\n" + times + "\nNOTE bien":                         "no\nno\nNOTE bien",

	"WEBVTT - título\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nREGION\nid:a\n\nNOTE una\nnota\n\nprimera escena\n00:01.000 --> 00:02.000 line:0\n" +
		"<v.alto Ana>Tom &amp; <c.a.b>Eva</c> &lt;i&gt;\n\n00:02.000 --> 00:03.000\n\n<lang ja><ruby>東<rt>とう</rt>京<rt>きょう</ruby></lang>\n\nNOTE fin": "Tom & Eva <i>\n東京",
	"WEBVTT\n" + times + " \nhola<00:00:01.040><c> a</c>\n\n" + times + "hola a\n \n\n" + times + "hola a\ntodos<00:00:03.360><c> hoy</c>": "hola a\ntodos hoy",
}

func TestExtract(t *testing.T) {
	for raw, want := range files {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			raw := strings.ReplaceAll(raw, "\n", end)
			if got, err := extract(raw); got != want || err != nil || !Sniff([]byte(raw)) {
				t.Errorf("%q: got %q, %v, sniffed %v; want %q", raw, got, err, Sniff([]byte(raw)), want)
			}
		}
	}
	if _, err := extract(strings.Repeat("a", maxLine+1)); !errors.Is(err, errLongLine) {
		t.Errorf("a long line: got %v", err)
	}
}

func TestProseIsNotSniffed(t *testing.T) {
	for _, text := range []string{"", "1\nuno", "WEBVTTX", "a las 10:00 --> cena", "1 -> 2", "10:00 -> desayuno", "10:00 --> desayuno"} {
		if Sniff([]byte(text)) {
			t.Errorf("%q was taken for subtitles", text)
		}
	}
}

func FuzzExtract(f *testing.F) {
	for raw := range files {
		f.Add(raw)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		if text, err := extract(raw); err == nil && utf8.ValidString(raw) && !utf8.ValidString(text) {
			t.Errorf("got %q", text)
		}
	})
}
