package cql

import (
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// ClassTable has the class of each id of one text. It can serve one Alphabet after another,
// so that none but the first takes time by the size of the vocabulary.
//
// Reading is several times as fast from a table that fits the processor's cache, so a class takes one byte while it can.
type ClassTable struct {
	narrow []uint8
	wide   []uint32 // replaces narrow, unless nil
	moved  []uint32 // the ids whose class is not their kind
}

func (t *ClassTable) reset(kinds []segment.Kind) {
	if t.narrow == nil {
		t.narrow = slices.Clone(kinds)
	}
	for _, id := range t.moved {
		t.narrow[id] = kinds[id]
	}
	t.moved, t.wide = t.moved[:0], nil
}

func (t *ClassTable) of(id uint32) uint32 {
	if t.wide != nil {
		return t.wide[id]
	}
	return uint32(t.narrow[id])
}

// ofAll returns, in room, the classes of some ids.
func (t *ClassTable) ofAll(room, ids []uint32) []uint32 {
	if room = slices.Grow(room[:0], len(ids))[:len(ids)]; t.wide != nil {
		gather(room, t.wide, ids)
	} else {
		gather(room, t.narrow, ids)
	}
	return room
}

func gather[Class uint8 | uint32](classes []uint32, table []Class, ids []uint32) {
	classes = classes[:len(ids)]
	for i, id := range ids {
		classes[i] = uint32(table[id])
	}
}

// makeRoom lets the table hold a class with that number.
func (t *ClassTable) makeRoom(class uint32, host segment.Host) {
	if class > math.MaxUint8 && t.wide == nil {
		host.Hold(4 * len(t.narrow))
		t.wide = make([]uint32, len(t.narrow))
		for id, own := range t.narrow {
			t.wide[id] = uint32(own)
		}
	}
}

func (t *ClassTable) move(id, from, to uint32) {
	if from < segment.Kinds {
		t.moved = append(t.moved, id)
	}
	if t.wide != nil {
		t.wide[id] = to
	} else {
		t.narrow[id] = uint8(to)
	}
}
