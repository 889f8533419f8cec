package coder

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/coder/arith"
	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// bwt is block sorting (Burrows and Wheeler, 1994). The transformed bytes become
// their ranks in a move-to-front list, and each run of rank 0 becomes its length
// in the digits 1 and 2, the lowest first.
type bwt struct{ coder arith.Kind }

// rankModel is Fenwick's structured model (1996). A small model that adapts fast
// codes a class: one of the two digits, or the ranks 1, 2-3, 4-7 and so on to
// 128-255. A slower model for each class codes the rank within it.
type rankModel struct {
	classes *arith.Adaptive
	within  [runDigits + 8]*arith.Adaptive // nil for a class of one
}

const runDigits = 2

func newRankModel() *rankModel {
	m := new(rankModel)
	m.classes = arith.NewAdaptive(len(m.within), 32, 1<<12)
	for class := runDigits + 1; class < len(m.within); class++ {
		m.within[class] = arith.NewAdaptive(lowestRank(class), 4, 1<<13)
	}
	return m
}

// lowestRank is also the number of ranks in the class.
func lowestRank(class int) int { return 1 << (class - runDigits) }

func (m *rankModel) encodeRun(e *arith.Encoder, length int) {
	for ; length > 0; length = (length - 1) / 2 {
		m.classes.Encode(e, (length-1)%2)
	}
}

func (m *rankModel) encodeRank(e *arith.Encoder, rank int) {
	class := runDigits + bits.Len(uint(rank)) - 1
	if m.classes.Encode(e, class); m.within[class] != nil {
		m.within[class].Encode(e, rank-lowestRank(class))
	}
}

// recency lists the bytes, the one last used first.
type recency [256]byte

func newRecency() (list recency) {
	for i := range list {
		list[i] = byte(i)
	}
	return list
}

func (list *recency) moveToFront(rank int) {
	b := list[rank]
	copy(list[1:], list[:rank])
	list[0] = b
}

func (c bwt) encode(text []byte) ([]byte, error) {
	last, rows := transform(text)
	var out bitio.Writer
	for _, row := range rows {
		out.WriteNumber(row)
	}
	e, model, list, run := arith.NewEncoder(c.coder, &out), newRankModel(), newRecency(), 0
	for _, b := range last {
		if b == list[0] {
			run++
			continue
		}
		rank := bytes.IndexByte(list[:], b)
		model.encodeRun(e, run)
		model.encodeRank(e, rank)
		list.moveToFront(rank)
		run = 0
	}
	model.encodeRun(e, run)
	return e.Finish(), nil
}

func (c bwt) decode(coded []byte, size int) []byte {
	in, rows := bitio.NewReader(coded), make([]int, lanes(size))
	for lane := range rows {
		rows[lane] = in.ReadNumber()
	}
	d, model, list := arith.NewDecoder(c.coder, in), newRankModel(), newRecency()
	last, run, digitValue := newText(coded, size), 0, 1
	for len(last)+run < size && !d.Overrun() {
		class := model.classes.Decode(d)
		if class < runDigits {
			run, digitValue = run+(class+1)*digitValue, 2*digitValue
			continue
		}
		rank := lowestRank(class)
		if model.within[class] != nil {
			rank += model.within[class].Decode(d)
		}
		last = append(appendRun(last, list[0], run), list[rank])
		list.moveToFront(rank)
		run, digitValue = 0, 1
	}
	if len(last)+run != size || slices.Max(rows) >= size || d.Overrun() {
		return nil
	}
	return untransform(appendRun(last, list[0], run), rows)
}

func appendRun(text []byte, b byte, length int) []byte {
	text = slices.Grow(text, length)
	for range length {
		text = append(text, b)
	}
	return text
}
