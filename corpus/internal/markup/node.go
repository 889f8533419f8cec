package markup

import (
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
)

// A header or a list of pages is held in memory up to about maxTree bytes.
const (
	maxTree  = 32 << 20
	nodeCost = 256
)

// A node is an element of a small XML tree, or without a name its text.
type node struct {
	Tag
	text     string
	parent   *node
	children []*node
}

// readNode returns the first element that is wanted, or as much of it as there is.
// Without one, it returns an empty node.
func readNode(r io.Reader, wanted func(*Tag) bool) *node {
	s, root := newScanner(r), new(node)
	current, depth := root, 0
	for kind, size := s.next(), 0; kind != endOfInput && size < maxTree && depth < maxDepth; kind = s.next() {
		switch {
		case kind == startToken && (depth > 0 || wanted(&s.tag)):
			n := &node{Tag: s.tag, parent: current}
			n.attributes, n.values = slices.Clone(n.attributes), slices.Clone(n.values)
			current.children, size = append(current.children, n), size+nodeCost+len(n.values)+32*len(n.attributes)
			if !n.empty {
				current, depth = n, depth+1
			}
		case depth == 0:
		case kind == textToken:
			current.children, size = append(current.children, &node{text: string(s.text)}), size+nodeCost+len(s.text)
		default:
			if current, depth = current.parent, depth-1; depth == 0 {
				return root.children[0]
			}
		}
	}
	if len(root.children) == 0 {
		return root
	}
	return root.children[0]
}

func named(names ...string) func(*Tag) bool {
	return func(t *Tag) bool { return slices.Contains(names, t.Name) }
}

// all yields the elements below n with one of the names, but none inside another.
func (n *node) all(names ...string) iter.Seq[*node] {
	return func(yield func(*node) bool) { n.walk(names, yield) }
}

func (n *node) walk(names []string, yield func(*node) bool) bool {
	for _, child := range n.children {
		if found := slices.Contains(names, child.Name); found && !yield(child) || !found && !child.walk(names, yield) {
			return false
		}
	}
	return true
}

// first returns the first element of all, or an empty node.
func (n *node) first(name string) *node {
	for found := range n.all(name) {
		return found
	}
	return new(node)
}

// content returns the start of an element's text, without remarks on it.
func (n *node) content() string { return strings.TrimSpace(string(n.appendContent(nil))) }

func (n *node) appendContent(text []byte) []byte {
	afterElement := false
	for _, child := range n.children {
		switch child.Name {
		case "":
			if piece := child.text; len(text) < 4*about.MaxValue {
				text = append(text, piece...)
			}
		case "note", "idno", "affiliation", "email", "sic", "orig", "abbr", "del":
			if n.Name != "choice" && (child.Name == "abbr" || child.Name == "orig" || child.Name == "sic") {
				text = child.appendContent(text)
			}
		default:
			if afterElement && child.Name != "hi" || child.Name == "lb" { // as a forename and a surname
				text = append(text, ' ')
			}
			text = child.appendContent(text)
		}
		afterElement = child.Name != ""
	}
	return text
}
