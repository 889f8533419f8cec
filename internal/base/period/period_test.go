package period

import "testing"

var written = map[string][]string{
	"1850 1850": {"1850", "ca. 1850", "c.1850", "c1850", "[1850]", "1850?", "[ca. 1850?]", "¿1850?", "hacia 1850", "vers 1850", "1850.", "1850-00-00", "©1850",
		"1849 [i.e. 1850]", "1850~", "03/04/1850", "después de 1850", "Ca. 1850"},
	"1800 1899": {"[18--]", "18--?", "[18--?]", "18uu", "18XX", "18..", "18??", "s. XIX", "S.XIX", "siglo XIX", "XIXe siècle", "19th century", "19th c.", "séc. XIX",
		"finales del siglo XIX", "1800s", "sec. XIX"},
	"1850 1859":             {"[185-]", "185-?", "185u", "185?", "1850s", "década de 1850", "années 1850"},
	"1850 1855":             {"1850-1855", "1850/1855", "1850 – 1855", "1850-55", "[entre 1850 y 1855]", "between 1850 and 1855", "ca. 1850-ca. 1855", "1850 or 1855", "[1850?]-1855"},
	"1700 1899":             {"s. XVIII-XIX", "XVIIIe-XIXe siècles", "siglos XVIII y XIX", "17---18--"},
	"1910 1911":             {"1910/11"},
	"1850 9999":             {"1850-", "1850/..", "1850-9999"},
	"0850 0850":             {"ca. 850"},
	"1851-03 1851-03":       {"mars 1851", "marzo de 1851", "Mar. 1851", "1851-03", "1851-03-00", "3/1851", "[marzo 1851?]"},
	"1851-03 1851-04":       {"marzo-abril 1851", "1851-03/1851-04"},
	"1851-03-13 1851-03-13": {"13 de marzo de 1851", "13 DE MARZO DE 1851", "March 13th, 1851", "13/3/1851", "3/13/1851", "13.III.1851", "1851-03-13T10:00:00Z"},
	"1851-03-12 1851-03-15": {"12-15 mars 1851", "1851-03-12/1851-03-15"},
	"": {"", "s.f.", "s.d.", "Ms. 1850", "C 1850", "CA-1850", "-1850", "1855-1850", "1880-13", "12-15", "[12]", "850", "XIX", "1850a", "2345-6789", "31/2/1884",
		"18500312", "Madrid, 1850", "1884,1885", "S. 12", "31/12/84", "1.2.3", "123-456", "mar"},
}

func TestParse(t *testing.T) {
	for want, texts := range written {
		for _, text := range texts {
			got := ""
			if p, ok := Parse(text); ok {
				got = p.First.String() + " " + p.Last.String()
			}
			if got != want {
				t.Errorf("%q is %q, want %q", text, got, want)
			}
		}
	}
}

func TestNamesDates(t *testing.T) {
	for name, want := range map[string]bool{"Fecha de edición": true, "dc.date.issued": true, "dateIssued": true, "update": false, "data_id": false, "words": false} {
		if NamesDates(name) != want {
			t.Errorf("%q", name)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, texts := range written {
		f.Add(texts[len(texts)-1])
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, ok := Parse(text); ok && (p.First.Digits() > p.Last.Digits() || !p.Last.exists()) {
			t.Errorf("%q is %+v", text, p)
		}
	})
}
