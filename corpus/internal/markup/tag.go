package markup

import (
	"bytes"
	"html"
	"slices"
	"strings"
)

// Whatever exceeds these is read and dropped, as is the data of an inline image.
const (
	maxName       = 128
	maxValue      = 4 << 10
	maxAttributes = 64
	maxKnownNames = 1024
)

type tokenKind uint8

const (
	endOfInput tokenKind = iota
	textToken
	startToken
	endToken
)

// A token is what a scanner has just read. It is valid until the next one.
type token struct {
	text []byte
	tag  Tag
}

// A Tag is the start of an element. Names are in lower case and without a prefix,
// except those of attributes in HTML, where "v-bind:hidden" is not "hidden".
type Tag struct {
	Name      string
	qualified string // the name with its prefix, and in XML with its case
	empty     bool   // written as <name/>

	attributes []attribute
	values     []byte
	decoded    bool // the references in values are expanded already
}

type attribute struct {
	name       string
	start, end int    // in Tag.values
	qualified  string // in XML, as it is written
}

func (t *Tag) reset(name string) {
	*t = Tag{Name: name, qualified: name, attributes: t.attributes[:0], values: t.values[:0]}
}

// clone returns a tag that outlasts the scanner's next token.
func (t *Tag) clone() Tag {
	c := *t
	c.attributes, c.values = slices.Clone(t.attributes), slices.Clone(t.values)
	return c
}

// written yields the attributes of XML in their own case, without prefixes or declarations of namespaces.
func (t *Tag) written(yield func(name, value string) bool) {
	for _, a := range t.attributes {
		if !strings.HasPrefix(a.qualified, "xmlns") && !yield(localName(a.qualified), html.UnescapeString(string(t.values[a.start:a.end]))) {
			return
		}
	}
}

func localName(qualified string) string { return qualified[strings.LastIndexByte(qualified, ':')+1:] }

// Attribute returns the value of an attribute, or "" if there is none.
func (t *Tag) Attribute(name string) string {
	value, _ := t.lookup(name)
	if t.decoded {
		return string(value)
	}
	return html.UnescapeString(string(value))
}

// Has reports whether there is an attribute, even an empty one.
func (t *Tag) Has(name string) bool {
	_, found := t.lookup(name)
	return found
}

// lists reports whether one of the words of an attribute is among those wanted.
func (t *Tag) lists(name string, wanted ...string) bool {
	value, _ := t.lookup(name)
	for word := range bytes.FieldsSeq(value) {
		for _, w := range wanted {
			if string(word) == w {
				return true
			}
		}
	}
	return false
}

func (t *Tag) lookup(name string) (value []byte, found bool) {
	for _, a := range t.attributes {
		if a.name == name {
			return t.values[a.start:a.end], true
		}
	}
	return nil, false
}
