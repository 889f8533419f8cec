package vocab

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

// A key in full is one byte with two counts, what it shares with the key before and
// what it adds, then the added bytes. 15 added means 15 plus a number. Before a page's
// first key comes its head, without the zeros that end it.
const nibbleMax = 15

// A key's record is an edit of the key before: how many bytes to drop, how many to
// take from the page, and then an ending.
type edit struct {
	dropped, taken, added uint8
	inBook                bool
	ending                [maxEnding]byte
}

// edits has the meaning of each code of a key.
type edits [256]edit

const (
	maxEnding = 4
	copyWidth = packed.Padding
	shortKey  = 2 * nibbleMax // a longer one needs memory of its own
)

func readEdits(book packed.Fields) *edits {
	all := new(edits)
	for code := 0; len(book) > 0; code++ {
		if record := book.Bytes(); len(record) > 0 {
			e := &all[code]
			*e = edit{dropped: record[0], taken: record[1], inBook: true}
			e.added = e.taken + uint8(copy(e.ending[:], record[2:]))
		}
	}
	return all
}

var onlyEscapes [PageSize]byte

// keyReader decodes the keys of a page.
type keyReader struct {
	edits *edits
	codes *[PageSize]byte
	data  []byte
	at    int // in data
	count int // of the keys read

	length, shared int                 // of the last one, and what it has of the one before
	short          [4 * copyWidth]byte // the key or its start, with room to spare
	long           []byte
}

func (r *keyReader) start(v *Vocabulary, page int) {
	r.startBetween(v, page, v.keys.starts.Get(page), v.keys.starts.Get(page+1))
}

func (r *keyReader) startBetween(v *Vocabulary, page, from, to int) {
	r.data, r.at, r.count, r.codes = v.keys.bytes.Check(from, to), from, 0, &onlyEscapes
	if !v.universe.Format1 {
		r.codes = (*[PageSize]byte)(r.data[to-PageSize:])
	}
	head := v.head(page)
	binary.BigEndian.PutUint64(r.short[:], head)
	r.length = 8 - bits.TrailingZeros64(head)/8
}

func (r *keyReader) key() []byte {
	if r.length > shortKey {
		return r.long
	}
	return r.short[:r.length]
}

// nextEdit returns the edit that makes the next key.
func (r *keyReader) nextEdit() *edit { return &r.edits[r.codes[r.count&(PageSize-1)]] }

// apply makes an edit of a key of that length, with the page's bytes from at on, and
// returns how much of the key stays. It has no branch.
func (r *keyReader) apply(e *edit, length, at int) (shared int) {
	shared = (length - int(e.dropped)) & nibbleMax
	*(*[copyWidth]byte)(r.short[shared:]) = [copyWidth]byte(r.data[at : at+copyWidth])
	*(*[maxEnding]byte)(r.short[shared+int(e.taken&nibbleMax):]) = e.ending
	return shared
}

// next decodes a key.
func (r *keyReader) next() {
	e := r.nextEdit()
	if r.count++; !e.inBook {
		r.readInFull()
		return
	}
	r.shared = r.apply(e, r.length, r.at)
	r.at, r.length = r.at+int(e.taken), r.shared+int(e.added)
}

func (r *keyReader) readInFull() {
	header := int(r.data[r.at])
	shared, added := header>>4, header&nibbleMax
	if r.at++; added < nibbleMax {
		*(*[copyWidth]byte)(r.short[shared:]) = [copyWidth]byte(r.data[r.at:])
	} else {
		fields := packed.Fields(r.data[r.at:])
		added += fields.Int()
		r.at = len(r.data) - len(fields)
		if copy(r.short[shared:], fields[:added]); shared+added > shortKey {
			r.long = append(append(r.long[:0], r.short[:shared]...), fields[:added]...)
		}
	}
	r.at, r.shared, r.length = r.at+added, shared, shared+added
}

// readTo decodes keys until end have been read, or one shares no more than common
// bytes with the one before. It reads at least one.
func (r *keyReader) readTo(end, common int) {
	for {
		count, at, length := r.count, r.at, r.length
		for e := &r.edits[r.codes[count&(PageSize-1)]]; e.inBook; e = &r.edits[r.codes[count&(PageSize-1)]] {
			shared := r.apply(e, length, at)
			if count, at, length = count+1, at+int(e.taken), shared+int(e.added); count >= end || shared <= common {
				r.count, r.at, r.length, r.shared = count, at, length, shared
				return
			}
		}
		r.count, r.at = count+1, at
		if r.readInFull(); r.count >= end || r.shared <= common {
			return
		}
	}
}

// skipTo decodes keys until end have been read.
func (r *keyReader) skipTo(end int) { r.readTo(end, -1) }

// readToEnding is like skipTo, but may stop early, and does at a key that ends in those
// two bytes, the first of them in the low half, or in what mask leaves of them.
func (r *keyReader) readToEnding(end int, ending, mask uint16) {
	count, at, length := r.count, r.at, r.length
	for e := r.nextEdit(); e.inBook; e = &r.edits[r.codes[count&(PageSize-1)]] {
		count, at, length = count+1, at+int(e.taken), r.apply(e, length, at)+int(e.added)
		last := uint16(r.short[(length-2)&(len(r.short)-1)]) | uint16(r.short[(length-1)&(len(r.short)-1)])<<8
		if count >= end || last&mask == ending {
			r.count, r.at, r.length = count, at, length
			return
		}
	}
	r.count, r.at = count+1, at
	r.readInFull()
}

// keyWriter encodes keys.
type keyWriter struct {
	streamWriter
	heads    []byte
	dropped  []uint8 // by each key from the one before; the highest stands for more
	previous []byte
}

func (w *keyWriter) add(key []byte) {
	if len(w.dropped)%PageSize == 0 {
		w.startPage()
		w.heads = binary.BigEndian.AppendUint64(w.heads, Head(key))
		w.previous = bytes.TrimRight(key[:min(len(key), 8)], "\x00")
	}
	shared := min(packed.SharedPrefix(key, w.previous), nibbleMax)
	added := len(key) - shared
	w.startItem()
	w.data = append(w.data, byte(shared<<4|min(added, nibbleMax)))
	if added >= nibbleMax {
		w.data = packed.AppendInts(w.data, added-nibbleMax)
	}
	w.data = append(w.data, key[shared:]...)
	w.dropped, w.previous = append(w.dropped, uint8(min(len(w.previous)-shared, math.MaxUint8))), key
}

// sections gives each key the edit with the longest ending that is frequent.
func (w *keyWriter) sections() (items, starts, book store.Content) {
	const editRarity = 1200 // keys for each use of the rarest edit that is worth a code
	w.finish()
	record := make([]byte, 0, 2+maxEnding)
	for ending := maxEnding; ending >= 0; ending-- {
		room := len(edits{})
		if ending > 0 {
			room -= 32 + 16*ending // for the shorter ones
		}
		w.offer(len(w.dropped)/editRarity, room, func(i int) []byte {
			added := w.item(i)[1:]
			if len(added) < ending || len(added) >= nibbleMax || w.dropped[i] == math.MaxUint8 {
				return nil
			}
			taken := len(added) - ending
			return append(append(record, w.dropped[i], byte(taken)), added[taken:]...)
		})
	}
	book.Name = keySections.book
	for _, r := range w.records {
		book.Data = packed.AppendString(book.Data, r.text)
	}
	items, starts = w.encodePages(keySections, func(data []byte, first, end int) []byte {
		var codes [PageSize]byte
		for i, code := range w.chosen[first:end] {
			key := w.item(first + i)
			if codes[i] = byte(code); code != 0 {
				key = key[1:][:w.records[code].text[1]]
			}
			data = append(data, key...)
		}
		return append(data, codes[:]...)
	})
	return items, starts, book
}
