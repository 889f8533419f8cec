package markup

import (
	"io"
	"strconv"
	"strings"
)

// maxTextStyles bounds the styles of a document that are remembered.
const maxTextStyles = 1 << 16

// Styles know which styles of Word or OpenDocument raise their text. The zero value has none.
type Styles struct {
	byName  map[string]textStyle
	current string // the one being defined
}

type textStyle struct {
	parent         string
	placed, raised bool // whether it says where its text stands, and that this is above the line
}

// ReadStyles reads the part of a document that defines its named styles.
func ReadStyles(r io.Reader) (s Styles) {
	_ = Tags(r, s.define) // the text is worth having without them
	return s
}

// define takes note of a tag, if it is part of a style's definition.
func (s *Styles) define(t *Tag) {
	style := s.byName[s.current]
	switch t.Name {
	case "style":
		s.current, style = t.Attribute("styleid")+t.Attribute("name"), textStyle{parent: t.Attribute("parent-style-name")}
	case "default-style", "list-style", "outline-style":
		s.current = ""
	case "basedon":
		style.parent = t.Attribute("val")
	default:
		if style.raised, style.placed = position(t); !style.placed {
			return
		}
	}
	if s.byName == nil {
		s.byName = map[string]textStyle{}
	}
	if s.current != "" && len(s.byName) < maxTextStyles && len(s.current)+len(style.parent) < 2*maxName {
		s.byName[s.current] = style
	}
}

// position reports whether a tag puts text above the line, and whether it places it at all.
func position(t *Tag) (raised, placed bool) {
	var height string
	switch t.Name {
	case "vertalign":
		return t.Attribute("val") == "superscript", true
	case "position":
		height = t.Attribute("val")
	case "text-properties":
		height, _, _ = strings.Cut(t.Attribute("text-position"), " ")
	}
	number, _ := strconv.ParseFloat(strings.TrimRight(height, "%pt"), 64)
	return height == "super" || number > 0, height != "" && (number != 0 || t.Name != "position")
}

func (s *Styles) raises(name string) bool {
	const longestChain = 16
	style := s.byName[name]
	for i := 0; i < longestChain && !style.placed && style.parent != ""; i++ {
		style = s.byName[style.parent]
	}
	return style.raised
}
