package biblio

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/base/period"
)

// A rule makes a field of some subfields. Without a separator, each is a value.
type rule struct{ name, tags, codes, separator string }

var marc21 = []rule{
	{"title", "245", "abnp", " "}, {"author", "100 110 111", "ab", " "}, {"contributor", "700 710 711", "ab", " "},
	{Date, "260 264", "c", ""}, {"place", "260 264", "a", ""}, {"publisher", "260 264", "b", ""}, {"edition", "250", "a", ""},
	{"language", "041", "a", ""}, {"subject", "600 610 611 630 650 651 653", "avxyz", " -- "}, {"genre", "655", "a", ""},
	{"series", "440 490", "a", ""}, {"description", "500 520", "a", ""}, {"shelfmark", "852", "hij", " "},
	{Identifier, "020 022 024 035", "a", ""}, {URL, "856", "uf", ""},
}

// unimarc is what libraries in France, Italy, Portugal and Romania put in the same XML.
var unimarc = []rule{
	{"title", "200", "ae", " : "}, {"author", "700 701 710 711", "ab", ", "}, {"contributor", "702 712", "ab", ", "},
	{Date, "210 214", "d", ""}, {"place", "210 214", "a", ""}, {"publisher", "210 214", "c", ""}, {"edition", "205", "a", ""},
	{"language", "101", "a", ""}, {"subject", "600 601 606 607 610", "axyz", " -- "}, {"genre", "608", "a", ""},
	{"series", "225", "a", ""}, {"description", "300 330", "a", ""},
	{Identifier, "010 011 035", "a", ""}, {URL, "856", "uf", ""},
}

func (r *Record) readMARC(e *element) {
	tagged := func(tag string) bool {
		return slices.ContainsFunc(e.children, func(field *element) bool { return field.attribute("tag") == tag })
	}
	rules, fixed, unread := marc21, "", ""
	if tagged("200") && !tagged("245") {
		rules = unimarc
	}
	for field := range e.all("controlfield") {
		switch field.attribute("tag") {
		case "001":
			r.add(ID, field.text)
		case "008":
			fixed = field.text
		}
	}
	for field := range e.all("datafield") {
		tag := field.attribute("tag")
		if tag == "264" && field.attribute("ind2") > "1" && r.has(Date) { // of distribution, printing or copyright
			continue
		}
		for _, rule := range rules {
			if len(tag) != 3 || !strings.Contains(rule.tags, tag) {
				continue
			}
			for _, value := range rule.values(field) {
				if _, ok := period.Parse(value); rule.name == Date && !ok {
					unread = value
				} else {
					r.add(rule.name, value)
				}
			}
		}
	}
	if !r.has(Date) {
		r.add(Date, codedDate(fixed, unread))
	}
	if len(fixed) >= 38 && !r.has("language") {
		r.add("language", strings.Trim(fixed[35:38], "|#"))
	}
}

// codedDate returns the date in field 008, or else another.
func codedDate(fixed, other string) string {
	if len(fixed) < 15 {
		return other
	}
	dates := []string{fixed[7:11]}
	if strings.Contains("cdikmq", fixed[6:7]) { // the kinds whose second date is an end
		dates = []string{fixed[7:11] + "-" + fixed[11:15], fixed[7:11]}
	}
	for _, date := range dates {
		if _, ok := period.Parse(date); ok {
			return date
		}
	}
	return other
}

func (u rule) values(field *element) (values []string) {
	for sub := range field.all("subfield") {
		if code := sub.attribute("code"); len(code) == 1 && strings.Contains(u.codes, code) && sub.text != "" {
			if values = append(values, sub.text); u.separator != " " {
				values[len(values)-1] = unpunctuated(sub.text)
			}
		}
	}
	if u.separator != "" && values != nil {
		return []string{unpunctuated(strings.Join(values, u.separator))}
	}
	return values
}

// unpunctuated drops the marks that lead on to the next part of a catalogue card, but not an initial's full stop.
func unpunctuated(text string) string {
	if strings.Contains(text, "://") {
		return text
	}
	text = strings.TrimRight(text, " /:;,=")
	rest, stopped := strings.CutSuffix(text, ".")
	word := []rune(rest[strings.LastIndexAny(rest, " .")+1:])
	if !stopped || len(word) == 0 || len(word) == 1 && unicode.IsLetter(word[0]) {
		return text
	}
	return rest
}
