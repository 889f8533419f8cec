// Package biblio reads libraries' records in XML: MARCXML, MODS and Dublin Core, alone or in
// the answers of OAI-PMH and SRU. All three give their fields the same names.
package biblio

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

// maxElements bounds the memory of one record, and maxDepth the stack.
const (
	maxElements = 100_000
	maxDepth    = 100
)

// Record has names and their values, side by side. Those named ID are the record's own.
type Record struct {
	Line          int
	Names, Values []string
}

// The names that mean something to a catalogue.
const (
	ID         = "id"
	Identifier = "identifier"
	URL        = "url"
	Date       = "date"
)

func (r *Record) add(name, value string) {
	if value = strings.Join(strings.Fields(value), " "); value != "" {
		r.Names, r.Values = append(r.Names, name), append(r.Values, value)
	}
}

func (r *Record) has(name string) bool { return slices.Contains(r.Names, name) }

// Read visits each record of a text in UTF-8, whatever it declares.
func Read(text []byte, visit func(*Record) error) error {
	d := xml.NewDecoder(bytes.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for found, depth := false, 0; ; {
		token, err := d.Token()
		switch t := token.(type) {
		case nil:
			if !errors.Is(err, io.EOF) {
				return err
			} else if !found {
				return errors.New("it is XML without a record in MARCXML, MODS or Dublin Core")
			}
			return nil
		case xml.EndElement:
			depth--
		case xml.StartElement:
			line, _ := d.InputPos()
			if !slices.Contains([]string{"record", "mods", "dc", "qualifieddc", "Description"}, t.Name.Local) {
				if depth++; depth > maxDepth {
					return fmt.Errorf("line %d: %w", line, errTooLarge)
				}
				continue
			}
			e, err := readElement(d, t, maxDepth, new(maxElements))
			if r := (Record{Line: line}); err == nil && r.describe(e) {
				found, err = true, visit(&r)
			}
			if err != nil {
				return fmt.Errorf("the record on line %d: %w", line, err)
			}
		}
	}
}

// describe reports whether e is a record, or has one inside.
func (r *Record) describe(e *element) bool {
	switch {
	case e.Name.Local == "mods":
		r.readMODS(e)
	case e.first("datafield") != nil:
		r.readMARC(e)
	case slices.ContainsFunc(e.children, isDublinCore):
		r.readDublinCore(e)
	case !slices.ContainsFunc(e.children, r.describe):
		return false
	}
	for id := range e.all("header/identifier") {
		r.add(ID, id.text)
		if at := strings.LastIndexByte(id.text, ':'); at >= 0 { // oai:repository:local
			r.add(ID, id.text[at+1:])
		}
	}
	return true
}

func isDublinCore(e *element) bool {
	return strings.Contains(e.Name.Space, "purl.org/dc/") || e.Name.Space == "dc"
}

func (r *Record) readDublinCore(e *element) {
	for _, child := range e.children {
		switch name := child.Name.Local; {
		case !isDublinCore(child):
		case name == "creator":
			r.add("author", child.text)
		case name == "issued" && e.first(Date) == nil, name == "created" && e.first(Date) == nil && e.first("issued") == nil:
			r.add(Date, child.text)
		default:
			r.add(name, child.text)
		}
	}
}

type element struct {
	xml.StartElement
	text     string
	children []*element
}

var errTooLarge = errors.New("its elements are too many, or nested too deeply")

func readElement(d *xml.Decoder, start xml.StartElement, depth int, room *int) (*element, error) {
	if *room--; *room < 0 || depth == 0 {
		return nil, errTooLarge
	}
	e, text := &element{StartElement: start}, []byte(nil)
	for {
		token, err := d.Token()
		switch t := token.(type) {
		case nil:
			return nil, err
		case xml.CharData:
			text = append(text, t...)
		case xml.EndElement:
			e.text = string(bytes.TrimSpace(text))
			return e, nil
		case xml.StartElement:
			child, err := readElement(d, t, depth-1, room)
			if err != nil {
				return nil, err
			}
			e.children = append(e.children, child)
		}
	}
}

func (e *element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// all yields the elements at the end of a path of names.
func (e *element) all(path string) iter.Seq[*element] {
	name, rest, deeper := strings.Cut(path, "/")
	return func(yield func(*element) bool) {
		for _, child := range e.children {
			switch {
			case child.Name.Local != name:
			case deeper:
				for found := range child.all(rest) {
					if !yield(found) {
						return
					}
				}
			case !yield(child):
				return
			}
		}
	}
}

// first returns nil if there is none.
func (e *element) first(path string) *element {
	for found := range e.all(path) {
		return found
	}
	return nil
}

// join returns the texts at some paths, with a separator between them.
func (e *element) join(separator string, paths ...string) string {
	var texts []string
	for _, path := range paths {
		for found := range e.all(path) {
			if found.text != "" {
				texts = append(texts, found.text)
			}
		}
	}
	return strings.Join(texts, separator)
}
