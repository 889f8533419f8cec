package markup

import (
	"cmp"
	"math"
	"slices"
)

// An altoZone is a margin, a block, a line or a word of ALTO.
type altoZone struct {
	kind     zoneKind
	id, next string // next is the id of the block that continues it
	margin   bool
	parts    []*altoZone
	altoString
	placed bool
}

// A placedString is a word with where it stands.
type placedString struct {
	*altoZone
	block, line *altoZone
	rank        int
}

// altoOrder puts the words of a page in reading order.
type altoOrder struct {
	ranks     map[string]int // of the ids in ReadingOrder
	blocks    map[string]placedString
	continued map[string]bool // the blocks that another names as its next
	all       []placedString  // the blocks, in the order of the file
	words     []placedString
}

// inReadingOrder follows ReadingOrder, and then IDNEXT and the file for what that leaves out.
func inReadingOrder(page *altoZone, ranks map[string]int) []placedString {
	o := altoOrder{ranks: ranks, blocks: map[string]placedString{}, continued: map[string]bool{}}
	root := placedString{altoZone: page, rank: math.MaxInt}
	o.survey(root)
	o.follow(root)
	for _, block := range o.all { // those whose IDNEXT goes round in a circle
		o.follow(block)
	}
	slices.SortStableFunc(o.words, func(a, b placedString) int { return cmp.Compare(a.rank, b.rank) })
	return o.words
}

// inside returns the place of a part, which has its parent's rank unless it has its own.
func (o *altoOrder) inside(parent placedString, part *altoZone) placedString {
	p := parent
	if p.altoZone = part; part.kind == regionZone {
		p.block = part
	} else if part.kind == lineZone {
		p.line = part
	}
	if rank, listed := o.ranks[part.id]; listed {
		p.rank = rank
	}
	return p
}

func (o *altoOrder) survey(parent placedString) {
	for _, part := range parent.parts {
		if part.kind != regionZone {
			continue
		}
		block := o.inside(parent, part)
		if o.all = append(o.all, block); part.id != "" {
			o.blocks[part.id] = block
		}
		if part.next != "" && part.next != part.id {
			o.continued[part.next] = true
		}
		o.survey(block)
	}
}

// follow adds the words of a zone, and of the blocks that continue it.
func (o *altoOrder) follow(p placedString) {
	for ; p.altoZone != nil && !p.placed; p = o.blocks[p.next] {
		if p.placed = true; p.kind == wordZone {
			o.words = append(o.words, p)
		}
		for _, part := range p.parts {
			if part.kind != regionZone || !o.continued[part.id] {
				o.follow(o.inside(p, part))
			}
		}
	}
}
