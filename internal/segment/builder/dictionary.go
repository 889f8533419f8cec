package builder

import (
	"bytes"
	"cmp"
	"slices"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// item refers to an entry of a shard.
type item struct {
	head      uint64 // of its key
	shard, id uint32
}

// dictionary is the distinct tokens of all shards, in the vocabulary's order.
type dictionary struct {
	shards []*shard
	items  []item
	counts []uint64
	// words is how many of the items are words. They come first.
	words int
	terms []term
	// These are set if some words are joined. Such a word has its plain spelling's item.
	gaps  []string
	sides []vocab.Sides
}

func (d *dictionary) sidesOf(i int) vocab.Sides {
	if d.sides == nil {
		return vocab.PlainSides
	}
	return d.sides[i]
}

// term is the words that fold alike.
type term struct {
	count     int
	documents int // an upper bound
}

func (d *dictionary) key(it item) []byte {
	s := d.shards[it.shard]
	return s.keys[s.keyEnds[it.id-1]:s.keyEnds[it.id]]
}

func (d *dictionary) appendText(dst []byte, it item) []byte {
	return d.shards[it.shard].appendText(dst, it.id)
}

func (d *dictionary) sameKey(a, b item) bool {
	return a.head == b.head && bytes.Equal(d.key(a), d.key(b))
}

func (d *dictionary) compare(a, b item) int {
	if a.head != b.head {
		return cmp.Compare(a.head, b.head)
	}
	if x, y := d.entry(a), d.entry(b); x.low == y.low && x.high == y.high && !x.isLong() {
		return 0
	}
	if order := bytes.Compare(d.key(a), d.key(b)); order != 0 {
		return order
	}
	var first, second [2 * tokenSlack]byte
	if order := bytes.Compare(d.appendText(first[:0], a), d.appendText(second[:0], b)); order != 0 {
		return order
	}
	return cmp.Compare(d.note(a), d.note(b))
}

// mergeShards builds the dictionary, and tells each shard where its entries went.
func mergeShards(shards []*shard) *dictionary {
	d := &dictionary{shards: shards}
	sorted := d.sorted(0, len(shards))
	d.items, d.counts = bigslice.Make[item](len(sorted))[:0], bigslice.Make[uint64](len(sorted))[:0]
	d.terms = bigslice.Make[term](len(sorted))[:0]
	var spellings []spelling
	for len(sorted) > 0 {
		spellings = spellings[:0]
		for first := sorted[0]; len(sorted) > 0 && d.sameKey(first, sorted[0]); {
			same := 1
			for same < len(sorted) && sorted[same].shard != sorted[same-1].shard && d.compare(sorted[0], sorted[same]) == 0 {
				same++
			}
			spellings, sorted = append(spellings, d.spelling(sorted[:same])), sorted[same:]
		}
		d.addEntry(spellings)
	}
	return d
}

// spelling is one token, as each of the shards that met it has it.
type spelling struct {
	items []item
	count uint64
	word  string // only for putCommonestFirst
}

func (d *dictionary) entry(it item) *entry { return &d.shards[it.shard].entries[it.id] }

func (d *dictionary) spelling(items []item) spelling {
	s := spelling{items: items}
	for _, it := range items {
		s.count += uint64(d.entry(it).count)
	}
	return s
}

// addEntry adds the spellings of one key. The most frequent goes first, and
// stands for the term in lists of words.
func (d *dictionary) addEntry(spellings []spelling) {
	if len(spellings) > 1 {
		slices.SortStableFunc(spellings, func(a, b spelling) int { return cmp.Compare(b.count, a.count) })
		d.putCommonestFirst(spellings)
	}
	number := uint32(noTerm)
	if d.entry(spellings[0].items[0]).isWord() {
		number = uint32(len(d.terms) + 1)
	}
	var t term
	for _, s := range spellings {
		for _, it := range s.items {
			own := d.shards[it.shard]
			own.symbols[own.numbers[it.id]], own.terms[own.numbers[it.id]] = uint32(len(d.items)), number
			t.documents += int(d.entry(it).documents)
		}
		t.count += int(s.count)
		d.items, d.counts = append(d.items, s.items[0]), append(d.counts, s.count)
	}
	if number != noTerm {
		d.terms, d.words = append(d.terms, t), len(d.items)
	}
}

// putCommonestFirst counts the spellings that differ only in a cut or a note as one.
func (d *dictionary) putCommonestFirst(spellings []spelling) {
	var room [2 * tokenSlack]byte
	if !slices.ContainsFunc(spellings, func(s spelling) bool {
		return d.note(s.items[0]) != "" || rejoin.HasCut(d.appendText(room[:0], s.items[0]))
	}) {
		return
	}
	counts := make(map[string]uint64)
	for i := range spellings {
		s := &spellings[i]
		s.word = string(rejoin.Mend(d.appendText(room[:0], s.items[0]), 0))
		counts[s.word] += s.count
	}
	slices.SortStableFunc(spellings, func(a, b spelling) int {
		return cmp.Or(cmp.Compare(counts[b.word], counts[a.word]), cmp.Compare(a.word, b.word))
	})
}

// noTerm is the term number of separators. Terms are numbered from 1 here, so
// that the loops over tokens need no branch for them.
const noTerm = 0

// sorted returns the entries of shards[from:to] in order, sorting in parallel.
func (d *dictionary) sorted(from, to int) []item {
	switch to - from {
	case 0:
		return nil
	case 1:
		return d.sortShard(from)
	}
	var left, right []item
	var wait sync.WaitGroup
	wait.Go(func() { left = d.sorted(from, (from+to)/2) })
	right = d.sorted((from+to)/2, to)
	wait.Wait()
	merged := bigslice.Make[item](len(left) + len(right))[:0]
	for len(left) > 0 && len(right) > 0 {
		if d.compare(left[0], right[0]) <= 0 {
			merged, left = append(merged, left[0]), left[1:]
		} else {
			merged, right = append(merged, right[0]), right[1:]
		}
	}
	return append(append(merged, left...), right...)
}

func (d *dictionary) sortShard(number int) []item {
	s := d.shards[number]
	size := len(s.entries)
	s.keys, s.keyEnds = make([]byte, 0, 10*size), make([]int, size)
	s.symbols, s.terms = make([]uint32, size), make([]uint32, size)
	items := bigslice.Make[item](size)[:0]
	var text []byte
	for id := uint32(1); int(id) < size; id++ {
		text = s.appendText(text[:0], id)
		s.keys = vocab.AppendKey(s.keys, text, s.entries[id].isWord())
		s.keyEnds[id] = len(s.keys)
		items = append(items, item{vocab.Head(s.keys[s.keyEnds[id-1]:]), uint32(number), id})
	}
	sortByHead(items)
	for start, end := 0, 0; start < len(items); start = end {
		for end < len(items) && items[end].head == items[start].head {
			end++
		}
		if end-start > 1 {
			slices.SortFunc(items[start:end], d.compare)
		}
	}
	d.rearrange(s, items)
	return items
}

// rearrange puts a shard's entries in the order of items, so that the steps which
// only one core can take read memory straight through.
func (d *dictionary) rearrange(s *shard, items []item) {
	size := len(items) + 1
	entries, keys, keyEnds := bigslice.Make[entry](size), make([]byte, 0, len(s.keys)), make([]int, size)
	s.numbers = make([]uint32, size)
	for i, it := range items {
		keys = append(keys, d.key(it)...)
		entries[i+1], keyEnds[i+1], s.numbers[i+1], items[i].id = s.entries[it.id], len(keys), it.id, uint32(i+1)
	}
	s.entries, s.keys, s.keyEnds = entries, keys, keyEnds
}

// sortByHead is a radix sort, several times as fast here as comparing.
func sortByHead(items []item) {
	from, to := items, bigslice.Make[item](len(items))
	for shift := 0; shift < 64; shift += 8 {
		var starts [256]int
		for _, it := range from {
			starts[byte(it.head>>shift)]++
		}
		total := 0
		for digit, count := range starts {
			starts[digit], total = total, total+count
		}
		for _, it := range from {
			digit := byte(it.head >> shift)
			to[starts[digit]] = it
			starts[digit]++
		}
		from, to = to, from
	}
}

// ranking is a byte code, and the rank and code length of each of its symbols.
type ranking struct {
	code    *wordcodec.Code
	ranks   []uint32
	lengths []uint8
	// least has the lowest count among the symbols of each length that is in use.
	least []uint64
}

// rank builds the code for symbols with these counts. Only a code's length
// matters for size, so symbols of one length are ranked in the order given.
func rank(kind wordcodec.Kind, counts []uint64) (*ranking, error) {
	descending := slices.Clone(counts)
	slices.Sort(descending)
	slices.Reverse(descending)
	code, err := wordcodec.Build(kind, descending)
	if err != nil {
		return nil, err
	}
	// A length takes the symbols above its least count, and some at it.
	var next [wordcodec.MaxLen]uint32
	var least [wordcodec.MaxLen]uint64
	var ties [wordcodec.MaxLen]int
	start := 0
	for length, size := range code.Counts() {
		next[length], least[length] = uint32(start), ^uint64(0)
		for end := start + size; start < end; start++ {
			if least[length] = descending[end-1]; descending[start] == least[length] {
				ties[length]++
			}
		}
	}
	r := &ranking{code, make([]uint32, len(counts)), make([]uint8, len(counts)), least[:]}
	for i, count := range counts {
		length := 0
		for count < least[length] || count == least[length] && ties[length] == 0 {
			length++
		}
		if count == least[length] {
			ties[length]--
		}
		r.ranks[i], r.lengths[i] = next[length], uint8(length+1)
		next[length]++
	}
	r.least = slices.DeleteFunc(r.least, func(count uint64) bool { return count == ^uint64(0) })
	return r, nil
}

// packedCode is a code's bytes, the first lowest, and their number.
type packedCode struct {
	bytes  uint32
	length uint8
}

func (r *ranking) packed(symbol int) packedCode {
	var room [wordcodec.MaxLen]byte
	return pack(r.code.Append(room[:0], r.ranks[symbol]))
}

func pack(bytes []byte) (code packedCode) {
	for i, b := range bytes {
		code = packedCode{code.bytes | uint32(b)<<(8*i), code.length + 1}
	}
	return code
}
