package query

import (
	"context"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// Condition is what some value of a field must meet. If it has only a name, any value does.
type Condition struct {
	// Name is the field's own, however it was typed.
	Name string
	// OfRegions is set if it is that of a region's attribute, or else of a kind that the text must be in.
	OfRegions bool

	words     []Word // consecutive in the value
	equal     *string
	step      int // unless 0, equal names a group of that size
	low, high *bound
}

// bound is one end of a range.
type bound struct {
	fields.Value
	excluded bool
}

// admits reports whether a value lies on the inner side of a bound: above it if
// side is 1, and below it if side is -1. A nil bound admits all.
func (b *bound) admits(v *fields.Value, side int) bool {
	if b == nil {
		return true
	}
	order, comparable := v.Against(&b.Value, side > 0)
	return comparable && (order*side > 0 || order == 0 && !b.excluded)
}

func (c *Condition) runsBackwards() bool {
	if c.low == nil || c.high == nil || (c.low.Kind == fields.Text) != (c.high.Kind == fields.Text) {
		return false
	}
	order, _ := c.low.Against(&c.high.Value, false)
	return order > 0
}

// Keep removes from a set the documents that have no value which meets the condition.
func (c *Condition) Keep(ctx context.Context, column *fields.Column, documents bitset.Set) {
	switch {
	case c.step > 0:
		column.KeepGroup(ctx, documents, c.step, *c.equal)
	case c.equal != nil:
		column.KeepEqual(ctx, documents, *c.equal)
	case c.words != nil:
		column.Keep(ctx, documents, func(v *fields.Value) bool { return c.hasWords(v.Words) })
	case c.low == nil && c.high == nil:
		column.KeepAny(ctx, documents)
	default:
		column.Keep(ctx, documents, func(v *fields.Value) bool { return c.low.admits(v, 1) && c.high.admits(v, -1) })
	}
}

// hasWords looks in folded words that have a space on each side.
func (c *Condition) hasWords(folded string) bool {
	for rest := folded[1:]; rest != ""; _, rest, _ = strings.Cut(rest, " ") {
		matched := 0
		for following := rest; following != "" && matched < len(c.words); matched++ {
			var word string
			if word, following, _ = strings.Cut(following, " "); !c.words[matched].matchesFolded(word) {
				break
			}
		}
		if matched == len(c.words) {
			return true
		}
	}
	return false
}

// ignoresSpellingAndLanguage reports whether a folded word is all that w needs to see.
func (w *Word) ignoresSpellingAndLanguage() bool {
	return w.Kind == Plain || w.Pattern != nil && w.Kind != Suffix && w.Spelling == nil
}

func (w *Word) matchesFolded(word string) bool {
	if w.Pattern != nil {
		return w.Pattern.Match([]byte(word))
	}
	return word == w.Folded
}

// String returns the condition as a filter would write it.
func (c *Condition) String() string {
	name := QuoteName(c.Name)
	switch {
	case c.OfRegions && !strings.Contains(c.Name, "."):
		return inName + ":" + name
	case c.step > 0:
		return QuoteName(c.Name+"/"+strconv.Itoa(c.step)) + "=" + Quote(*c.equal)
	case c.equal != nil:
		return name + "=" + Quote(*c.equal)
	case c.words != nil:
		return name + `:"` + joinWords(c.words) + `"`
	case c.low == nil && c.high == nil:
		return name + ":*"
	}
	opening, low := c.low.spell("[", "{")
	closing, high := c.high.spell("]", "}")
	return name + ":" + opening + low + " TO " + high + closing
}

func (b *bound) spell(bracket, brace string) (mark, value string) {
	switch {
	case b == nil:
		return bracket, "*"
	case b.excluded:
		bracket = brace
	}
	if b.Kind == fields.Text || b.Kind == fields.Instant {
		return bracket, Quote(b.Text)
	}
	return bracket, b.Text
}
