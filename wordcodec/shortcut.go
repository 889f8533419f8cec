package wordcodec

import (
	"cmp"
	"errors"
	"slices"
)

// A Shortcut gives a rank a code of one byte where it follows a certain other. After "la" comes
// "casa" often and "dijo" never, so there the byte of the one can stand for the other.
//
// After and Lender are ranks with codes of one byte. Where the lender itself follows After, it
// is written as the rank Len + Lender. No rank is both an After and a Lender, so a code can still
// be read from any point, with a look at the LookBehind bytes before it.
type Shortcut struct {
	Rank          uint16
	After, Lender uint8
}

const (
	// LookBehind is how many bytes before a code its meaning may depend on.
	LookBehind = 2
	// MaxLeaders is how many ranks shortcuts may follow.
	MaxLeaders = 127

	rowSize = 256
)

type shortcuts struct {
	list []Shortcut
	// steps has a row for each leader, of what to add to each rank after it. Row 0 adds nothing.
	// The ranks from rowSize-1 on, which have longer codes, share a column.
	steps           [(MaxLeaders + 1) * rowSize]uint16
	byRank, byValue [rowSize]uint8 // the row that a code of one byte leads to
	leads, lends    rankSet
}

// rankSet has a bit for each rank below rowSize.
type rankSet [rowSize / 32]uint32

func (s *rankSet) add(rank uint8)      { s[rank/32] |= 1 << (rank % 32) }
func (s *rankSet) has(rank uint8) bool { return s[rank/32]>>(rank%32)&1 != 0 }

// TakesShortcuts reports whether the code is dense, and has room for its lenders' other codes.
func (c *Code) TakesShortcuts() bool {
	return c.kind.dense() && c.symbols > c.stoppers && c.symbols+c.stoppers <= denseFirstRanks(c.stoppers)[MaxLen]
}

// WithShortcuts returns the code that reads text with these, which ascend by rank. It keeps the slice.
func (c *Code) WithShortcuts(list []Shortcut) (*Code, error) {
	invalid := errors.New("wordcodec: invalid shortcuts")
	if !c.TakesShortcuts() || !slices.IsSortedFunc(list, func(a, b Shortcut) int { return cmp.Compare(a.Rank, b.Rank) }) {
		return nil, invalid
	}
	s, leaders := &shortcuts{list: list}, uint8(0)
	for _, cut := range list {
		if uint32(max(cut.After, cut.Lender)) >= c.stoppers || uint32(cut.Rank) < c.stoppers || uint32(cut.Rank) >= c.symbols {
			return nil, invalid
		}
		if s.byRank[cut.After] == 0 {
			if leaders++; leaders > MaxLeaders {
				return nil, invalid
			}
			s.byRank[cut.After], s.byValue[c.Byte(cut.After)] = leaders, leaders
		}
		step := s.step(s.byRank[cut.After], cut.Lender)
		s.leads.add(cut.After)
		if s.lends.add(cut.Lender); *step != 0 || s.lends.has(cut.After) || s.leads.has(cut.Lender) {
			return nil, invalid
		}
		*step = cut.Rank - uint16(cut.Lender)
	}
	with := *c
	with.shortcuts = s
	return &with, nil
}

// HasShortcuts reports whether a code's meaning, and a rank's length, depend on what is before it.
func (c *Code) HasShortcuts() bool { return c.shortcuts != nil }

// Shortcuts returns those of the ranks from first to last. They must not be changed.
func (c *Code) Shortcuts(first, last uint32) []Shortcut {
	if c.shortcuts == nil {
		return nil
	}
	list := c.shortcuts.list
	from, to := 0, len(list)
	for from < to {
		if middle := (from + to) / 2; uint32(list[middle].Rank) < first {
			from = middle + 1
		} else {
			to = middle
		}
	}
	for to < len(list) && uint32(list[to].Rank) <= last {
		to++
	}
	return list[from:to]
}

// Lends reports whether a rank is the Lender of some shortcut.
func (c *Code) Lends(rank uint32) bool {
	return c.shortcuts != nil && rank < rowSize && c.shortcuts.lends.has(uint8(rank))
}

// Byte returns the whole code of one of the first Stoppers ranks of a dense code.
func (c *Code) Byte(rank uint8) byte { return byte(c.continuers) + rank }

// AppendLender appends the code that a rank has where it has lent its own.
func (c *Code) AppendLender(dst []byte, rank uint8) []byte {
	return c.appendDense(dst, c.symbols+uint32(rank))
}

// columnOf is min(rank, rowSize-1), which the compiler would make a branch.
func columnOf(rank uint32) uint8 { return uint8(rank | uint32((rowSize-1-int64(rank))>>32)) }

func (s *shortcuts) step(row, column uint8) *uint16 {
	return &s.steps[uint(row&MaxLeaders)*rowSize+uint(column)]
}

// rowAt returns the row of the code that ends before text[pos].
func (c *Code) rowAt(text []byte, pos int) uint8 {
	switch {
	case pos >= LookBehind:
		return c.shortcuts.byValue[text[pos-1]] &^ uint8((uint32(text[pos-2])-c.continuers)>>24)
	case pos == 1:
		return c.shortcuts.byValue[text[0]]
	}
	return 0
}

// resolvePortable turns some ranks as they are written into those that they stand for. The first is in that row.
func (c *Code) resolvePortable(row uint8, ranks []uint32) {
	s, symbols, stoppers := c.shortcuts, c.symbols, c.stoppers
	for i, rank := range ranks {
		column := columnOf(rank)
		if ranks[i], row = rank+uint32(*s.step(row, column)), s.byRank[column]; rank-symbols < stoppers {
			ranks[i] = rank - symbols
		}
	}
}
