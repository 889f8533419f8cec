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
	s := newScanner(r)
	for kind := s.next(); kind != endOfInput; kind = s.next() {
		if kind == startToken && wanted(&s.tag) {
			return readElement(s, &s.token, nil)
		}
	}
	return new(node)
}

// readElement reads to the end of the element that t has started, and returns as much of it as
// fits. Each element in it is offered to take at its end, and left out if that reports true.
func readElement(s source, t *token, take func(*node) bool) *node {
	root := &node{Tag: t.tag.clone()}
	open, sizes, size := []*node{root}, []int{0}, 0
	for unclosed := 1; unclosed > 0 && !root.empty; { // of the root's name
		kind, current := s.next(), open[len(open)-1]
		switch {
		case kind == endOfInput:
			return root
		case kind == textToken || t.tag.Name != root.Name || t.tag.empty:
		case kind == startToken:
			unclosed++
		default:
			unclosed--
		}
		switch {
		case size >= maxTree || len(open) >= maxDepth:
		case kind == textToken:
			current.children, size = append(current.children, &node{text: string(t.text)}), size+nodeCost+len(t.text)
		case kind == startToken:
			n := &node{Tag: t.tag.clone(), parent: current}
			if n.empty && take != nil && take(n) {
				break
			} else if !n.empty {
				open, sizes = append(open, n), append(sizes, size)
			}
			current.children, size = append(current.children, n), size+nodeCost+len(n.values)+48*len(n.attributes)
		case current != root:
			if siblings := &current.parent.children; take != nil && take(current) {
				*siblings, size = (*siblings)[:len(*siblings)-1], sizes[len(sizes)-1]
			}
			open, sizes = open[:len(open)-1], sizes[:len(sizes)-1]
		}
	}
	return root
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
