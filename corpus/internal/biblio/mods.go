package biblio

import (
	"cmp"
	"slices"
	"strings"
)

// readMODS leaves out related items, which have titles, names and dates of their own.
func (r *Record) readMODS(e *element) {
	r.add(ID, e.join(" ", "recordInfo/recordIdentifier"))
	r.add(ID, e.attribute("ID"))
	for info := range e.all("titleInfo") {
		name, article := "title", info.join(" ", "nonSort")
		if info.attribute("type") != "" && slices.ContainsFunc(e.children, func(other *element) bool {
			return other.Name.Local == "titleInfo" && other.attribute("type") == ""
		}) {
			name = "alternative"
		}
		if !strings.HasSuffix(article, "'") && !strings.HasSuffix(article, "’") {
			article += " "
		}
		r.add(name, article+info.join(" : ", "title", "subTitle", "partNumber", "partName"))
	}
	for name := range e.all("name") {
		r.add(roleOf(name), nameOf(name))
	}
	for _, kind := range []string{"dateIssued", "dateCreated", "copyrightDate", "dateOther"} {
		for origin := range e.all("originInfo") {
			if !r.has(Date) && origin.attribute("eventType") != "digitization" {
				r.add(Date, dateOf(origin, kind))
			}
		}
	}
	for language := range e.all("language") {
		term := cmp.Or(language.first("languageTerm"), language)
		for other := range language.all("languageTerm") {
			if other.attribute("type") == "code" {
				term = other
			}
		}
		r.add("language", term.text)
	}
	for subject := range e.all("subject") {
		r.add("subject", subject.join(" -- ", "name/namePart", "topic", "geographic", "temporal", "genre"))
	}
	for _, field := range [][2]string{
		{"publisher", "originInfo/publisher"}, {"place", "originInfo/place/placeTerm"}, {"edition", "originInfo/edition"}, {"genre", "genre"},
		{"type", "typeOfResource"}, {"description", "abstract"}, {"description", "note"}, {"rights", "accessCondition"},
		{"shelfmark", "location/shelfLocator"}, {Identifier, "identifier"}, {URL, "location/url"},
	} {
		for found := range e.all(field[1]) {
			if found.attribute("type") != "code" && found.attribute("invalid") != "yes" {
				r.add(field[0], found.text)
			}
		}
	}
}

// roleOf takes a name without a role for an author's.
func roleOf(name *element) string {
	role := "author"
	for term := range name.all("role/roleTerm") {
		word := strings.ToLower(strings.TrimRight(term.text, ".,"))
		if slices.Contains([]string{"", "aut", "cre", "author", "creator", "autor", "autora", "auteur", "autore"}, word) {
			return "author"
		}
		role = "contributor"
	}
	return role
}

func nameOf(name *element) string {
	var parts []string
	for _, kind := range []string{"", "family", "given"} {
		for part := range name.all("namePart") {
			if part.attribute("type") == kind && part.text != "" {
				parts = append(parts, unpunctuated(part.text))
			}
		}
	}
	return cmp.Or(strings.Join(parts, ", "), name.join(", ", "displayForm"))
}

// dateOf prefers a span, and then the date that is marked as the key.
func dateOf(origin *element, kind string) string {
	var start, end, key, first string
	for date := range origin.all(kind) {
		switch first = cmp.Or(first, date.text); {
		case date.attribute("point") == "start":
			start = date.text
		case date.attribute("point") == "end":
			end = date.text
		case date.attribute("keyDate") == "yes":
			key = date.text
		}
	}
	switch {
	case start == "" || end == "":
		return cmp.Or(key, first)
	case len(start) == 4 && len(end) == 4:
		return start + "-" + end
	}
	return start + "/" + end
}
