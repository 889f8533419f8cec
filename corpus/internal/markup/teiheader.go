package markup

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func describeTEI(header *node) *about.Facts {
	facts, source := new(about.Facts), header.first("sourcedesc")
	for _, statement := range []*node{header.first("titlestmt"), source} {
		main := statement.first("title")
		for title := range statement.all("title") {
			if title.lists("type", "main") {
				main = title
				break
			}
		}
		facts.Title = cmp.Or(facts.Title, main.content())
	}
	for _, statement := range []*node{header.first("titlestmt"), source.first("bibl"), source.first("biblstruct"), source.first("biblfull")} {
		if len(facts.Authors) > 0 {
			break
		}
		for author := range statement.all("author") {
			facts.Authors = append(facts.Authors, authorsIn(author)...)
		}
	}
	facts.Date = cmp.Or(earliestDate(source, true), earliestDate(source, false),
		earliestDate(header.first("creation"), false), earliestDate(header.first("correspaction"), false))
	return facts
}

// authorsIn takes several names for one person's if a type or a language tells them apart.
func authorsIn(author *node) (all []string) {
	names := namesIn(author)
	isVariant := func(e *node) bool {
		return e.Attribute("type") != names[0].Attribute("type") || e.Attribute("lang") != names[0].Attribute("lang")
	}
	switch {
	case len(names) < 2:
		names = []*node{author}
	case slices.ContainsFunc(names, isVariant):
		names = []*node{mainName(names)}
	}
	for _, name := range names {
		if text := name.content(); text != "" {
			all = append(all, text)
		}
	}
	return all
}

// earliestDate returns the earliest date of an edition or a manuscript below n,
// or only of those that are said to be the first.
func earliestDate(n *node, firstEdition bool) (earliest string) {
	for date := range n.all("date", "origdate") {
		isFirst, isOther := false, false
		for e := date; e != n; e = e.parent {
			kind := strings.ToLower(e.Attribute("type"))
			says := func(word string) bool { return strings.Contains(kind, word) }
			// A digital source may name the original that it was made from.
			isOther = isOther || !isFirst && slices.ContainsFunc([]string{"digital", "electr", "online", "access"}, says) ||
				slices.Contains([]string{"author", "editor", "persname", "respstmt", "title", "note", "provenance", "acquisition", "additional", "listperson"}, e.Name)
			isFirst = isFirst || says("first") || says("original")
		}
		text := date.content()
		if len(text) == 3 && strings.HasSuffix(text, "00") {
			text = "" // Italian writes a century so: 500 is the sixteenth
		}
		if !isOther && (isFirst || !firstEdition) {
			earliest = earlier(earliest, about.Date(cmp.Or(dateOf(date), text, date.Attribute("notafter"))))
		}
	}
	return earliest
}

// dateOfWork returns the earliest of the dates that a standOff gives a play, as DraCor's do.
func dateOfWork(standOff *node) (earliest string) {
	for event := range standOff.all("event") {
		if event.lists("type", "written", "premiere", "print") {
			earliest = earlier(earliest, about.Date(cmp.Or(dateOf(event), dateOf(event.first("date")), event.Attribute("notafter"))))
		}
	}
	return earliest
}

// dateOf returns the date in an element's attributes, or the span of years there.
func dateOf(e *node) string {
	from, to := cmp.Or(e.Attribute("from"), e.Attribute("notbefore")), cmp.Or(e.Attribute("to"), e.Attribute("notafter"))
	if flow.IsYear([]byte(from)) && flow.IsYear([]byte(to)) && from < to {
		from += "-" + to
	}
	return cmp.Or(e.Attribute("when"), e.Attribute("when-iso"), e.Attribute("value"), from)
}

func earlier(a, b string) string {
	if a == "" || b != "" && about.Earlier(b, a) {
		return b
	}
	return a
}
