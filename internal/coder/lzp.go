package coder

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/coder/arith"
)

// lzp is Bloom's method (1996). The last bytes predict where a match is: at the
// place that last followed them. So only its length is coded, which may be 0,
// and then the literal that ends it, in the context of the byte before.
type lzp struct{ coder arith.Kind }

const (
	lzpLongestContext  = 4
	lzpShortestContext = 3
	lzpContexts        = lzpLongestContext - lzpShortestContext + 1
	lzpHashBits        = 16
	// lzpLongMatch is the length that says that more of the length follows.
	lzpLongMatch = 31
)

type lzpModel struct {
	places   [lzpContexts][1 << lzpHashBits]int32
	lengths  [lzpContexts][256]*arith.Adaptive // by context, and by the predicted byte
	literals [256]*arith.Adaptive
}

// predict returns the place that followed the longest known context at the end of
// text, and the model of its match's length, which is nil if none is known.
func (m *lzpModel) predict(text []byte) (from int, lengths *arith.Adaptive) {
	if len(text) < lzpLongestContext {
		return 0, nil
	}
	before := func(at int) uint32 { return binary.BigEndian.Uint32(text[at-lzpLongestContext:]) }
	last := before(len(text))
	for i := range lzpContexts {
		dropped := 8 * i
		slot := &m.places[i][hash(last<<dropped, lzpHashBits)]
		place := int(*slot)
		*slot = int32(len(text))
		if lengths == nil && place > 0 && before(place)<<dropped == last<<dropped {
			from, lengths = place, lazyModel(&m.lengths[i][text[place]], lzpLongMatch+1)
		}
	}
	return from, lengths
}

// literal returns the model of the byte that follows text.
func (m *lzpModel) literal(text []byte) *arith.Adaptive {
	var last byte
	if len(text) > 0 {
		last = text[len(text)-1]
	}
	return lazyModel(&m.literals[last], 256)
}

func lazyModel(model **arith.Adaptive, symbols int) *arith.Adaptive {
	if *model == nil {
		*model = arith.NewAdaptive(symbols, 16, 1<<16)
	}
	return *model
}

func (c lzp) encode(text []byte) ([]byte, error) {
	e, m := newEncoder(c.coder), new(lzpModel)
	for at := 0; at < len(text); at++ {
		if from, lengths := m.predict(text[:at]); lengths != nil {
			length := commonLength(text[from:], text[at:])
			for rest := length; rest >= 0; rest -= lzpLongMatch {
				lengths.Encode(e, min(rest, lzpLongMatch))
			}
			at += length
		}
		if at < len(text) {
			m.literal(text[:at]).Encode(e, int(text[at]))
		}
	}
	return e.Finish(), nil
}

func (c lzp) decode(coded []byte, size int) []byte {
	d, m, text := newDecoder(c.coder, coded), new(lzpModel), newText(coded, size)
	for len(text) < size && !d.Overrun() {
		if from, lengths := m.predict(text); lengths != nil {
			distance := len(text) - from
			for part := lzpLongMatch; part == lzpLongMatch && len(text) < size && !d.Overrun(); {
				part = lengths.Decode(d)
				text = appendMatch(text, part, distance)
			}
		}
		if len(text) < size {
			text = append(text, byte(m.literal(text).Decode(d)))
		}
	}
	return text
}
