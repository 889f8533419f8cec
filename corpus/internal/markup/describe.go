package markup

import (
	"bytes"
	"cmp"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
)

// Describe returns what the document that starts with head says of itself, or nil.
func Describe(head []byte, dialect Dialect) *about.Facts {
	switch dialect {
	case HTML, XHTML:
		return describeHTML(head, dialect)
	case OpenDocument:
		return DescribeOffice(bytes.NewReader(head))
	}
	return nil
}

// describeHTML prefers what is meant for catalogues to what is meant for browsers.
func describeHTML(head []byte, dialect Dialect) *about.Facts {
	metas := map[string][]string{}
	s := newHTMLScanner(bytes.NewReader(head), dialect == XHTML)
	for kind := s.next(); kind != endOfInput && s.tag.Name != "body" && s.tag.Name != "p"; kind = s.next() {
		if kind != startToken || s.tag.Name != "meta" {
			continue
		}
		name := strings.ToLower(cmp.Or(s.tag.Attribute("name"), s.tag.Attribute("property"), s.tag.Attribute("itemprop")))
		if content := strings.TrimSpace(s.tag.Attribute("content")); content != "" {
			name = strings.Replace(name, "dcterms.", "dc.", 1)
			metas[name] = append(metas[name], content)
		}
	}
	values := func(names ...string) []string {
		for _, name := range names {
			if metas[name] != nil {
				return metas[name]
			}
		}
		return []string{""}
	}
	return &about.Facts{
		Title:   cmp.Or(values("citation_title", "dc.title")[0], string(bytes.TrimSpace(Title(head, dialect))), values("og:title")[0]),
		Authors: values("citation_author", "dc.creator", "author"),
		Date: values("citation_publication_date", "citation_date", "dc.issued", "dc.date.issued", "dc.date", "article:published_time",
			"datepublished", "date", "dc.created", "dc.date.created", "created")[0],
	}
}

// DescribeOffice reads the core properties of DOCX, or the meta element of OpenDocument.
func DescribeOffice(r io.Reader) *about.Facts {
	n := readNode(r, named("coreproperties", "meta"))
	value := func(name string) string { return n.first(name).content() }
	return &about.Facts{
		Title:   value("title"),
		Authors: about.Names(cmp.Or(value("initial-creator"), value("creator"))),
		Date:    cmp.Or(value("created"), value("creation-date"), value("date")),
	}
}

// DescribeEPUB reads the metadata of a package document.
func DescribeEPUB(r io.Reader) *about.Facts {
	n := readNode(r, named("metadata"))
	refined := map[[2]string]string{} // EPUB 3 says apart what EPUB 2 says in attributes
	for meta := range n.all("meta") {
		refined[[2]string{meta.Attribute("refines"), meta.Attribute("property")}] = meta.content()
	}
	property := func(e *node, name string) string {
		return cmp.Or(e.Attribute(name), refined[[2]string{"#" + e.Attribute("id"), name}])
	}
	facts := new(about.Facts)
	for title := range n.all("title") {
		if facts.Title == "" || property(title, "title-type") == "main" {
			facts.Title = title.content()
		}
	}
	for creator := range n.all("creator") {
		if cmp.Or(property(creator, "role"), "aut") == "aut" {
			facts.Authors = append(facts.Authors, creator.content())
		}
	}
	dates := map[string]string{}
	for date := range n.all("date") {
		event := date.Attribute("event")
		dates[event] = cmp.Or(dates[event], date.content())
	}
	facts.Date = cmp.Or(dates["original-publication"], dates["publication"], dates[""], dates["creation"])
	return facts
}
