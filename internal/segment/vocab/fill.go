package vocab

import (
	"encoding/binary"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
)

// sharePages is how many pages one goroutine makes slots for at a time.
const sharePages = 64

// filling is the slots of all symbols while they are being made.
type filling struct {
	slots
	taken   atomic.Int64 // shares
	left    sync.WaitGroup
	damaged atomic.Bool
}

func (t *Table) startFilling() *filling {
	f := &filling{slots: slots{bigslice.Make[byte](t.symbols * slotSize), make([][]byte, (t.pages+sharePages-1)/sharePages)}}
	f.left.Add(len(f.long))
	return f
}

// fill makes slots for all symbols. Goroutines that want them at once share the work.
func (t *Table) fill() {
	if t.filled.Load() {
		return
	}
	f := t.filling()
	for share := int(f.taken.Add(1) - 1); share < len(f.long); share = int(f.taken.Add(1) - 1) {
		if guard.Run("", func() { t.fillShare(&f.slots, share) }) != nil {
			f.damaged.Store(true)
		}
		f.left.Done()
	}
	// After damage the table stays as it is, and fails only for the symbols affected.
	if f.left.Wait(); !f.damaged.Load() {
		t.slots.Store(&f.slots)
	}
	t.filled.Store(true)
}

func (t *Table) fillShare(all *slots, share int) {
	next, keys, recipes := t.first, keyReader{edits: t.edits}, recipeReader{recipeBook: t.book}
	for length := range next {
		next[length] += uint32(t.before[length].Get(share * sharePages))
	}
	for entry := share * sharePages * PageSize; entry < min((share+1)*sharePages*PageSize, t.entries); entry++ {
		if page := entry / PageSize; entry%PageSize == 0 {
			failpoint.Work(PageSize)
			keys.start(t.Vocabulary, page)
			recipes.place = t.recipes.page(page)
		}
		keys.next()
		key := keys.key()
		kind := kindOf(key)
		for more := true; more; {
			recipe := recipes.next()
			header, sides := recipe.data[0], recipe.sides(kind)
			symbol := &next[lengthOf(header)]
			s := (*slot)(all.data[int(*symbol)*slotSize:])
			*symbol, more = *symbol+1, header&moreBit != 0
			if recipe = recipe.unjoined(); recipe.data[0]&(caseMask|patchMask) == lowerCase && len(key) <= slotText && kind == Word {
				s.set((*slot)(keys.short[:]), len(key)) // as most are
				s.seal(len(key), sides)
			} else if text := recipe.apply(s[:0:slotText], key); len(text) <= slotText {
				s.seal(len(text), sides)
			} else {
				all.keepLong(s, share, text, sides)
			}
		}
	}
}

func (s *slots) keepLong(own *slot, share int, text []byte, sides Sides) {
	for i, number := range [...]int{share, len(s.long[share]), len(text)} {
		binary.LittleEndian.PutUint32(own[4*i:], uint32(number))
	}
	own[sidesAt], own[flagsAt], s.long[share] = byte(sides), longFlag, append(s.long[share], text...)
}

func (s *slots) longText(own *slot) []byte {
	return s.long[binary.LittleEndian.Uint32(own[:])][binary.LittleEndian.Uint32(own[4:]):][:binary.LittleEndian.Uint32(own[8:])]
}
