package tagged

import (
	"hash/maphash"
	"math"
	"strings"
)

// memoBits is the size of a place in a memo's text, which keeps it within the processor's caches.
const memoBits = 19

var memoSeed = maphash.MakeSeed()

// A memo holds the word and the attributes of recent lines. Most tokens are written just as one of
// those, and finding it costs less than reading the line again. When it is full it starts afresh.
type memo struct {
	slots []uint32 // open addressing: where a line starts in the text, below some bits of its line's hash
	count int
	text  strings.Builder // each line, word and attributes, after a byte for the size of each
}

func (m *memo) get(line string) (word, attributes string, found bool) {
	if m.slots == nil {
		return "", "", false
	}
	hash, text := uint32(maphash.String(memoSeed, line)), m.text.String()
	for at := hash; *m.slot(at) != 0; at++ {
		if start := *m.slot(at) ^ hash>>memoBits<<memoBits; start>>memoBits == 0 {
			sizes, rest := text[start-3:start], text[start:]
			if rest[:sizes[0]] == line {
				rest = rest[sizes[0]:]
				return rest[:sizes[1]], rest[sizes[1]:][:sizes[2]], true
			}
		}
	}
	return "", "", false
}

// put copies what get did not find, unless it is long.
func (m *memo) put(line, word string, attributes []byte) {
	if max(len(line), len(word), len(attributes)) > math.MaxUint8 {
		return
	}
	const bytesPerSlot = 32
	room := bytesPerSlot * len(m.slots)
	if m.count++; 2*m.count > len(m.slots) || m.text.Len()+3+3*math.MaxUint8 > room {
		room = min(max(8*room, 4<<10), 1<<memoBits) // small at first, as many files are
		*m = memo{slots: make([]uint32, room/bytesPerSlot), count: 1}
		m.text.Grow(room)
	}
	hash := uint32(maphash.String(memoSeed, line))
	at := hash
	for *m.slot(at) != 0 {
		at++
	}
	m.text.Write([]byte{byte(len(line)), byte(len(word)), byte(len(attributes))})
	*m.slot(at) = hash>>memoBits<<memoBits | uint32(m.text.Len())
	m.text.WriteString(line)
	m.text.WriteString(word)
	m.text.Write(attributes)
}

func (m *memo) slot(at uint32) *uint32 { return &m.slots[int(at)&(len(m.slots)-1)] }
