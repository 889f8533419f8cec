package fields

import (
	"context"
	"math/bits"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
)

// Keep removes from a set the documents that have no value which passes a test. It takes
// time by those documents' values, and tests none twice. The test must not hold on to one.
func (c *Column) Keep(ctx context.Context, documents bitset.Set, test func(*Value) bool) {
	const testsPerLook = 256
	tests := 0
	passes := func(value *Value) bool {
		if tests++; tests%testsPerLook == 0 {
			guard.Alive(ctx)
		}
		return test(value)
	}
	if c.parsed != nil || 3*documents.Count() < 2*c.documents {
		c.keep(ctx, documents, func(place uint32) bool { return passes(c.Value(place)) })
		return
	}
	// Most values are needed, and they are read faster in their own order.
	var texts Cursor
	var value Value
	texts.Reset(c)
	c.keepTestingAll(ctx, documents, func(place int) bool {
		value = parse(string(texts.At(place)), c.dated)
		return passes(&value)
	})
}

// KeepEqual is Keep for one exact value, which it looks up.
func (c *Column) KeepEqual(ctx context.Context, documents bitset.Set, text string) {
	if c.written != nil {
		c.keepLanguage(ctx, documents, text)
	} else {
		c.keepText(ctx, documents, text)
	}
}

func (c *Column) keepText(ctx context.Context, documents bitset.Set, text string) {
	wanted, found := c.find(text)
	if !found {
		clear(documents)
		return
	}
	c.keep(ctx, documents, func(place uint32) bool { return place == wanted })
}

// KeepGroup is Keep for the values of one [Column.Group], which is given by its first number. A
// value that is in no group stands for itself.
func (c *Column) KeepGroup(ctx context.Context, documents bitset.Set, step int, text string) {
	wanted, err := strconv.ParseFloat(text, 64)
	c.Keep(ctx, documents, func(v *Value) bool {
		if first, grouped := v.group(step); grouped {
			return err == nil && first == wanted
		}
		return v.Text == text
	})
}

// KeepAny is Keep for a test that every value passes.
func (c *Column) KeepAny(ctx context.Context, documents bitset.Set) {
	c.keep(ctx, documents, func(uint32) bool { return true })
}

func (c *Column) keepTestingAll(ctx context.Context, documents bitset.Set, test func(place int) bool) {
	s := c.newSieve(nil)
	for place := range c.values {
		if s.outcomes[place+1] = failed; test(place) {
			s.outcomes[place+1] = passed
		}
	}
	s.sift(ctx, documents)
}

func (c *Column) keep(ctx context.Context, documents bitset.Set, test func(place uint32) bool) {
	s := c.newSieve(test)
	s.sift(ctx, documents)
}

// sieve tells which lists of a column have a value that passes a test.
type sieve struct {
	*Column
	test     func(place uint32) bool
	outcomes []outcome // by list
	places   []uint32
}

type outcome uint8

const (
	untested outcome = iota
	passed
	failed
)

func (c *Column) newSieve(test func(place uint32) bool) sieve {
	s := sieve{Column: c, test: test, outcomes: make([]outcome, 1+c.values+c.lists)}
	s.outcomes[0] = failed
	return s
}

func (s *sieve) outcomeOf(list int) outcome {
	if known := s.outcomes[list]; known != untested {
		return known
	}
	return s.decide(list)
}

func (s *sieve) decide(list int) outcome {
	var passes bool
	if list <= s.values {
		passes = s.test(uint32(list - 1))
	} else {
		s.places = s.appendList(s.places[:0], list)
		passes = slices.ContainsFunc(s.places, func(place uint32) bool {
			guard.Expect(int(place) < s.values, "a field lacks a value")
			return s.outcomeOf(int(place)+1) == passed
		})
	}
	if s.outcomes[list] = failed; passes {
		s.outcomes[list] = passed
	}
	return s.outcomes[list]
}

func (s *sieve) sift(ctx context.Context, documents bitset.Set) {
	guard.Alive(ctx)
	if s.eachDocument() {
		for at, word := range documents {
			for rest := word; rest != 0; rest &= rest - 1 {
				bit := bits.TrailingZeros64(rest)
				word &^= uint64(s.outcomeOf(s.runLists.Get(64*at+bit))/failed) << bit // without a branch to mispredict
			}
			documents[at] = word
		}
		return
	}
	for first, run := documents.Next(0), -1; first >= 0; {
		if run++; s.runEnds.Get(run) <= first {
			run = s.runOf(first, run+1)
		}
		end := s.runEnds.Get(run)
		if s.outcomeOf(s.runLists.Get(run)) == failed {
			documents.RemoveRange(first, end)
		}
		first = documents.Next(end)
	}
}
