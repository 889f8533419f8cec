package wordtext

import (
	"encoding/binary"
	"math"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
	"github.com/ctsearch/ctsearch/internal/coder/prefix"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// A vocabulary is front-coded. A symbol's key is its tag and its text. Three
// columns have, for each key, how many bytes it shares with the one before, how
// many more it has, and those bytes. Each column has a Huffman code of its own.

func encodeVocabulary(symbols []symbol) []byte {
	var shares, lengths, tails, key, previous []byte
	for _, s := range symbols {
		previous, key = key, append(append(previous[:0], s.tag), s.text...)
		shared := min(packed.SharedPrefix(key, previous), math.MaxUint8)
		shares = append(shares, byte(shared))
		lengths = binary.AppendUvarint(lengths, uint64(len(key)-shared))
		tails = append(tails, key[shared:]...)
	}
	var out bitio.Writer
	for _, column := range [][]byte{shares, lengths, tails} {
		out.WriteNumber(len(column))
		prefix.WriteText(&out, column, prefix.Huffman)
	}
	return out.Finish()
}

// shortSymbol is how many bytes are copied for any symbol up to that long, since
// a copy of a fixed size is a single instruction.
const shortSymbol = 16

type vocabulary struct {
	entries []entry // by rank
	keys    []byte  // ends in shortSymbol spare bytes
}

// entry is where a symbol's text is among the keys.
type entry struct {
	start, length uint32
	isWord        bool
}

// decodeVocabulary returns nil unless coded has that many symbols, and they fit
// in a text of that size.
func decodeVocabulary(coded []byte, symbols, size int) *vocabulary {
	in := bitio.NewReader(coded)
	var columns [3][]byte
	for i := range columns {
		columns[i] = prefix.ReadText(in, in.ReadNumber())
	}
	shares, lengths, tails := columns[0], columns[1], columns[2]
	if len(shares) != symbols || symbols > size+2 { // a suffix and a separator may be empty
		return nil
	}
	v := &vocabulary{entries: make([]entry, symbols), keys: make([]byte, 0, 4*len(tails)+shortSymbol)}
	var key []byte
	for rank, shared := range shares {
		length, width := binary.Uvarint(lengths)
		if width <= 0 || length > uint64(len(tails)) || int(shared) > len(key) {
			return nil
		}
		start := len(v.keys)
		v.keys = append(append(v.keys, key[:shared]...), tails[:length]...)
		key, lengths, tails = v.keys[start:], lengths[width:], tails[length:]
		if len(key) == 0 || len(v.keys) > size+symbols {
			return nil
		}
		v.entries[rank] = entry{uint32(start + 1), uint32(len(key) - 1), key[0] == wordTag}
	}
	v.keys = append(v.keys, make([]byte, shortSymbol)...)
	return v
}

func (v *vocabulary) appendText(text []byte, e entry) []byte {
	end := len(text)
	if e.length > shortSymbol || cap(text)-end < shortSymbol {
		return append(text, v.keys[e.start:][:e.length]...)
	}
	*(*[shortSymbol]byte)(text[end : end+shortSymbol]) = [shortSymbol]byte(v.keys[e.start:])
	return text[:end+int(e.length)]
}
