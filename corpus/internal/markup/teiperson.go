package markup

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxCast bounds the memory for the persons that are known at once, in bytes.
const maxCast = 64 << 20

// A cast has the persons of the open scopes.
type cast struct {
	byID    map[string]*person
	persons []*person
	size    int
}

type person struct {
	id     string
	depth  int     // of its scope
	hides  *person // of an outer scope
	traits []trait
	size   int
}

// A trait may hold only between two dates, as a member's party does.
type trait struct{ name, value, from, to string }

// add reports whether an element is a person or a group, and if so remembers it.
func (c *cast) add(n *node, depth int) bool {
	if n.Name != "person" && n.Name != "persongrp" && n.Name != "org" {
		return false
	}
	p := &person{id: n.Attribute("id"), depth: depth, traits: traitsOf(n), size: nodeCost}
	for _, t := range p.traits {
		p.size += 64 + len(t.name) + len(t.value) + len(t.from) + len(t.to)
	}
	if p.size += len(p.id); p.id != "" && c.size < maxCast {
		if c.byID == nil {
			c.byID = map[string]*person{}
		}
		p.hides, c.byID[p.id] = c.byID[p.id], p
		c.persons, c.size = append(c.persons, p), c.size+p.size
	}
	return true
}

// leave forgets the persons of the scopes deeper than one.
func (c *cast) leave(depth int) {
	for len(c.persons) > 0 && c.persons[len(c.persons)-1].depth > depth {
		p := c.persons[len(c.persons)-1]
		if c.byID[p.id] = p.hides; p.hides == nil {
			delete(c.byID, p.id)
		}
		c.persons, c.size = c.persons[:len(c.persons)-1], c.size-p.size
	}
}

// describe adds the traits that a person has on a date, which may be unknown.
func (c *cast) describe(all map[string][]string, id, date string) {
	p := c.byID[id]
	if p == nil {
		return
	}
	isAfter := func(a, b string) bool { // as far as both are exact
		size := min(len(a), len(b), len("2006-01-02"))
		return size >= 4 && strings.Trim(a[:4]+b[:4], digits) == "" && a[:size] > b[:size]
	}
	for _, t := range p.traits {
		if !isAfter(t.from, date) && !isAfter(date, t.to) {
			addValues(all, t.name, t.value)
		}
	}
}

func traitsOf(n *node) (traits []trait) {
	add := func(e *node, name string, values ...string) {
		for _, value := range values {
			if value = strings.Join(strings.Fields(value), " "); value != "" && len(traits) < 4*maxAttributes {
				traits = append(traits, trait{name, value, e.Attribute("from"), e.Attribute("to")})
			}
		}
	}
	for _, name := range []string{"sex", "gender", "age", "role"} {
		add(n, name, pointers(n.Attribute(name), false)...)
	}
	names := namesIn(n)
	if slices.ContainsFunc(names, func(e *node) bool { return e.Has("from") || e.Has("to") }) {
		for _, name := range names {
			add(name, "name", name.content())
		}
	} else if len(names) > 0 {
		add(n, "name", mainName(names).content())
	}
	for _, e := range n.children {
		switch name := localName(e.qualified); e.Name {
		case "birth", "death":
			add(new(node), name, cmp.Or(dateOf(e), dateOf(e.first("date")), e.first("date").content(), e.content()))
		case "trait", "state":
			add(e, cmp.Or(flow.AttributeName(e.Attribute("type")), name), cmp.Or(e.first("desc").content(), e.first("label").content(), valueOf(e)))
		case "sex", "gender", "age", "affiliation", "education", "faith", "nationality", "occupation", "residence", "socecstatus":
			if !n.Has(e.Name) {
				add(e, name, valueOf(e))
			}
		}
	}
	return traits
}

// valueOf prefers a code, since the words beside it vary.
func valueOf(e *node) string {
	return cmp.Or(e.Attribute("value"), strings.TrimPrefix(e.Attribute("ref"), "#"), e.content(), e.Attribute("key"), strings.TrimPrefix(e.Attribute("code"), "#"))
}

// namesIn returns the whole names that are children of an element.
func namesIn(n *node) (names []*node) {
	for _, e := range n.children {
		isPart := e.lists("type", "forename", "surname", "first", "last", "given", "family", "firstname", "lastname", "middle")
		if (e.Name == "persname" || e.Name == "name" || e.Name == "orgname") && !isPart && e.content() != "" {
			names = append(names, e)
		}
	}
	return names
}

// mainName chooses among the variants of a name.
func mainName(names []*node) *node {
	rank := func(e *node) int {
		switch {
		case e.lists("type", "main", "full", "reg", "standard", "preferred"):
			return 0
		case e.lists("type", "short", "variant", "alt", "alternative", "alias", "abbr", "sort", "nick"):
			return 2
		}
		return 1
	}
	return slices.MinFunc(names, func(a, b *node) int { return rank(a) - rank(b) })
}
