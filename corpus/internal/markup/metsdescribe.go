package markup

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/biblio"
)

// describe keeps what a section of metadata says of a work, or of an image's size.
func (r *metsReader) describe(id string, section *node) {
	width, _ := strconv.Atoi(section.first("imagewidth").content())
	height, _ := strconv.Atoi(cmp.Or(section.first("imageheight").content(), section.first("imagelength").content()))
	if r.size += len(id); width > 0 && height > 0 {
		r.sizes[id], r.size = [2]int{width, height}, r.size+metsCost
		return
	}
	source := section.first("trpdocmetadata") // of Transkribus
	if section.Name == "dmdsec" || section.Name == "md" && !strings.Contains("technical rights provenance", strings.ToLower(cmp.Or(section.Attribute("use"), "-"))) {
		source = section.first("xmldata")
	}
	var facts about.Facts
	_ = biblio.Read(asRecord(source), func(record *biblio.Record) error { // a section without a record says nothing
		for i, value := range record.Values {
			switch r.size += len(value); record.Names[i] {
			case "title":
				facts.Title = cmp.Or(facts.Title, value)
			case "author":
				facts.Authors = append(facts.Authors, value)
			case biblio.Date:
				facts.Date = cmp.Or(facts.Date, value)
			}
		}
		return nil
	})
	if facts.Title != "" || facts.Date != "" || facts.Authors != nil {
		r.facts[id], r.factIDs, r.size = facts, append(r.factIDs, id), r.size+metsCost
	}
}

// asRecord returns the MODS or the MARCXML below n. It takes anything else for Dublin Core,
// which comes in all kinds of wrappers.
func asRecord(n *node) []byte {
	var out bytes.Buffer
	if record := n.first("mods"); record.Name != "" {
		record.writeXML(&out, "")
	} else if record = n.first("datafield").parent; record != nil {
		record.writeXML(&out, "")
	} else {
		out.WriteString("<dc>")
		for e := range n.all("title", "creator", "author", "date", "issued", "created") {
			e.writeXML(&out, "dc:")
		}
		out.WriteString("</dc>")
	}
	return out.Bytes()
}

func (n *node) writeXML(out *bytes.Buffer, prefix string) {
	if n.Name == "" {
		_ = xml.EscapeText(out, []byte(n.text)) // it writes to memory
		return
	}
	name := prefix + localName(n.qualified)
	out.WriteString("<" + name)
	for attribute, value := range n.written {
		out.WriteString(" " + attribute + `="`)
		_ = xml.EscapeText(out, []byte(value))
		out.WriteByte('"')
	}
	out.WriteByte('>')
	for _, child := range n.children {
		child.writeXML(out, "")
	}
	out.WriteString("</" + name + ">")
}

// describeWhole gives files and divisions what their sections say. The volume has that of the
// divisions that hold all of it: the outermost title, and the innermost date, which is an issue's.
func (r *metsReader) describeWhole(roots []*Division) {
	for _, file := range r.Files {
		for _, id := range file.described {
			if size, found := r.sizes[id]; found {
				file.Width, file.Height = size[0], size[1]
			}
		}
	}
	label := r.label
	for _, d := range roots {
		date := ""
		for depth := 0; len(d.children) == 1 && (depth == 0 || !d.children[0].isPart()); depth++ {
			d = d.children[0]
			facts := r.factsOf(d.described)
			r.Facts.Title, date, label = cmp.Or(r.Facts.Title, facts.Title), cmp.Or(facts.Date, date), cmp.Or(label, d.Title)
			if r.Facts.Authors == nil {
				r.Facts.Authors = facts.Authors
			}
		}
		r.Facts.Date = cmp.Or(r.Facts.Date, date)
	}
	if r.Facts.Title == "" && r.Facts.Date == "" && r.Facts.Authors == nil {
		r.Facts = r.factsOf(r.unclaimed())
	}
	r.Facts.Title = cmp.Or(r.Facts.Title, label)
	for _, d := range r.Divisions {
		facts := r.factsOf(d.described)
		d.Title, d.Authors = cmp.Or(d.Title, facts.Title), facts.Authors
	}
}

func (d *Division) isPart() bool {
	return d.IsPage() || slices.Contains([]string{"article", "chapter", "section", "content"}, strings.ToLower(d.Type))
}

// unclaimed returns the sections that no division refers to.
func (r *metsReader) unclaimed() []string {
	claimed := make(map[string]bool)
	for _, m := range r.maps {
		m.walk(func(d *Division) {
			for _, id := range d.described {
				claimed[id] = true
			}
		})
	}
	return slices.DeleteFunc(r.factIDs, func(id string) bool { return claimed[id] })
}

func (r *metsReader) factsOf(ids []string) (all about.Facts) {
	for _, id := range ids {
		facts := r.facts[id]
		if all.Title, all.Date = cmp.Or(all.Title, facts.Title), cmp.Or(all.Date, facts.Date); all.Authors == nil {
			all.Authors = facts.Authors
		}
	}
	return all
}
