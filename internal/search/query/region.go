package query

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

const (
	// inName comes before the kind of region that text must be in, unless a field has that name.
	inName = "in"
	// inRegion stands for it where a field's name would. No field's starts with a space.
	inRegion = " in"
)

func (p *Parser) regions() []string {
	if p.regionNames == nil {
		return nil
	}
	return p.regionNames()
}

func (p *Parser) kinds() []string { return Kinds(p.regions()) }

// Kinds returns those among the names of a store's regions, with the two that any text has.
func Kinds(regionNames []string) []string {
	kinds := slices.DeleteFunc(append([]string{regions.Paragraph, regions.Sentence}, regionNames...), func(name string) bool { return strings.Contains(name, ".") })
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// namesRegion reports whether a query's text goes on with a kind there, and not with some word.
func (p *Parser) namesRegion(at int) bool {
	rest := strings.TrimLeft(p.text[at:], "( ")
	_, known := fields.Resolve(p.kinds(), rest[:termLength(rest)])
	return known
}

// region reads the name of a kind.
func (p *Parser) region() *Node {
	start := p.pos
	typed, _ := p.value(endsTerm)
	kind, known := fields.Resolve(p.kinds(), typed)
	if p.pos == start {
		p.pos = len(p.text)
	}
	if !known && p.fieldNames() != nil { // an empty store may yet get any
		p.fail(start, message.NoRegion, Quote(excerpt(typed)), strings.Join(p.kinds(), ", "))
	} else if !known {
		kind = strings.ReplaceAll(typed, ".", "_")
	}
	return p.fieldNode(&Condition{Name: kind, OfRegions: true}, start)
}

// TestsRegions reports whether the node chooses some text within documents.
func (n *Node) TestsRegions() bool {
	return n.Op == Field && n.Condition.OfRegions || slices.ContainsFunc(n.Children, (*Node).TestsRegions)
}

// IsFilter reports whether the node has no words to match.
func (n *Node) IsFilter() bool {
	return n.Op == Field || n.Op == Path || n.Op == Everything || len(n.Children) > 0 && !slices.ContainsFunc(n.Children, func(child *Node) bool { return !child.IsFilter() })
}
