// Package naive is the reference that tests compare a store with. It answers
// queries by looking at every word of plain text, and makes random texts and
// queries. It shares only tokenize, rejoin, stem and lemma with the engine.
package naive

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Collection is documents in the order of adding. The zero value is empty.
type Collection struct {
	Documents []*Document

	byID    map[string]*Document
	forms   []*form
	numbers map[formKey]int
}

// Document is a text and its words.
type Document struct {
	ID, Text string
	Language stem.Language
	Titles   []string // for SearchBest
	Also     []string // values in which phrases are looked for too

	words []tokenize.Span
	forms []int // of each word, in Collection.forms
}

type formKey struct {
	language stem.Language
	spelling string
}

// form is a spelling in one language, analysed once for all its occurrences.
type form struct {
	formKey
	composed, folded, stem, suffix string
	uses                           int // by the documents that remain
}

// Add adds a document at the end, in place of any with that id.
func (c *Collection) Add(id, text string, language stem.Language) {
	if c.byID == nil {
		c.byID, c.numbers = make(map[string]*Document), make(map[formKey]int)
	}
	c.Remove(id)
	d := &Document{ID: id, Text: text, Language: language, words: rejoin.Words(tokenize.Words(nil, []byte(text)), []byte(text), language)}
	for i := range d.words {
		number := c.number(formKey{language, d.Word(i)})
		c.forms[number].uses++
		d.forms = append(d.forms, number)
	}
	c.Documents, c.byID[id] = append(c.Documents, d), d
}

func (c *Collection) number(key formKey) int {
	number, known := c.numbers[key]
	if !known {
		number, c.numbers[key] = len(c.forms), len(c.forms)
		c.forms = append(c.forms, newForm(key))
	}
	return number
}

func newForm(key formKey) *form {
	_, suffix := stem.Split(key.language, key.spelling)
	return &form{
		formKey: key, composed: norm.NFC.String(key.spelling), folded: tokenize.Fold(key.spelling),
		stem: stem.Stem(key.language, key.spelling), suffix: tokenize.Fold(suffix),
	}
}

// Remove deletes the document with that id, if there is one.
func (c *Collection) Remove(id string) {
	d := c.byID[id]
	if d == nil {
		return
	}
	for _, number := range d.forms {
		c.forms[number].uses--
	}
	delete(c.byID, id)
	c.Documents = slices.DeleteFunc(c.Documents, func(other *Document) bool { return other == d })
}

// Words returns the number of words in the document.
func (d *Document) Words() int { return len(d.words) }

var cut = regexp.MustCompile(`\S[ \t\f]*\n[ \t\f]*`)

// Word returns a word of the document as it is written whole.
func (d *Document) Word(i int) string {
	word := d.Text[d.words[i].Start:d.words[i].End]
	if strings.ContainsAny(word, "\r\n") {
		word = cut.ReplaceAllString(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(word), "")
	}
	return strings.ReplaceAll(word, ".", "·")
}
