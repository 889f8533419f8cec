package concord

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
)

// sortReach is the farthest word that can be sorted by, and so how many words
// "left" and "right" stand for.
const sortReach = 5

// Order is the words by which lines are sorted.
type Order struct {
	// places count words from the match, which is 0, with the left ones negative.
	places []int
	// language gives the alphabet. Unknown stands for that of most of the text searched.
	language stem.Language
}

// ParseOrder reads a list such as "right", "match,left" or "L1,R2". It returns
// nil for the order of the text.
func ParseOrder(list string, alphabet stem.Language) (*Order, error) {
	if list == "" || list == "text" {
		return nil, nil
	}
	o := &Order{language: alphabet}
	for key := range strings.SplitSeq(strings.ToLower(list), ",") {
		places := parseKey(strings.TrimSpace(key))
		if places == nil {
			return nil, fmt.Errorf("cannot sort by %q; use left, right, match, or a word from L1 to L%[2]d or R1 to R%[2]d", key, sortReach)
		}
		for _, place := range places {
			if !slices.Contains(o.places, place) {
				o.places = append(o.places, place)
			}
		}
	}
	return o, nil
}

func parseKey(key string) (places []int) {
	if key == "match" {
		return []int{0}
	}
	for distance := 1; distance <= sortReach; distance++ {
		switch digit := strconv.Itoa(distance); key {
		case "left", "l" + digit, digit + "l":
			places = append(places, -distance)
		case "right", "r" + digit, digit + "r":
			places = append(places, distance)
		}
	}
	return places
}

// sorter gathers matches with their words, and keeps only as many as are wanted.
type sorter struct {
	places    []int
	documents []eval.Document
	wanted    int
	items     []sortItem
	words     []uint32 // len(places) for each item: numbers of keys, or noWord

	collator *collate.Collator
	buffer   collate.Buffer
	keys     [][]byte
	numbers  map[string]uint32                   // by key
	bySymbol map[*segment.Live]map[uint32]uint32 // spares collating a word again
	text     []byte
}

type sortItem struct {
	occurrence
	words int // where they start
}

// noWord stands where the document has ended, and sorts first.
const noWord = 0

func newSorter(o *Order, documents []eval.Document, wanted int) *sorter {
	alphabet := o.language
	if alphabet == stem.Unknown {
		alphabet = mainLanguage(documents)
	}
	if alphabet == stem.Galician {
		alphabet = stem.Spanish // which has the same alphabet, ñ included, and a table
	}
	return &sorter{
		places: o.places, documents: documents, wanted: wanted, collator: collate.New(language.Make(alphabet.String()), collate.IgnoreCase),
		keys: [][]byte{noWord: nil}, numbers: make(map[string]uint32), bySymbol: make(map[*segment.Live]map[uint32]uint32),
	}
}

// mainLanguage is that of most of the text of the documents with a match.
func mainLanguage(documents []eval.Document) stem.Language {
	var sizes [256]int
	for _, d := range documents {
		if _, found := d.Matches().Peek(); found {
			sizes[d.Language()] += d.Segment().Documents.Bytes.Get(d.Number)
		}
	}
	return stem.Language(slices.Index(sizes[:], slices.Max(sizes[:])))
}

func (s *sorter) add(o occurrence) {
	const slack = 4096
	if (len(s.items)-slack)/2 >= s.wanted {
		s.trim()
	}
	d := s.documents[o.document]
	r, text := d.Reader(), d.Text()
	// around holds each neighbour's symbol plus one, so that 0 is none.
	var around [2*sortReach + 1]uint32
	for place, pos := -1, o.span.Start; place >= slices.Min(s.places); place-- {
		if symbol, word, found := r.WordBefore(pos, text.Start); found {
			around[sortReach+place], pos = symbol+1, word.Start
		}
	}
	for place, pos := 1, o.span.End; place <= slices.Max(s.places); place++ {
		if symbol, word, found := r.WordAfter(pos, text.End); found {
			around[sortReach+place], pos = symbol+1, word.End
		}
	}
	s.items = append(s.items, sortItem{o, len(s.words)})
	for _, place := range s.places {
		number := uint32(noWord)
		if place == 0 {
			number = s.numberOfMatch(d, o.span)
		} else if symbol := around[sortReach+place]; symbol > 0 {
			number = s.numberOfWord(d.Segment(), symbol-1)
		}
		s.words = append(s.words, number)
	}
}

// numberOfMatch joins the keys of a match's words, so that separators play no part.
func (s *sorter) numberOfMatch(d eval.Document, span segment.Span) uint32 {
	var key []byte
	for {
		symbol, word, found := d.Reader().WordAfter(span.Start, span.End)
		if !found {
			return s.numberOfKey(key)
		}
		number := s.numberOfWord(d.Segment(), symbol)
		if key == nil && word.End == span.End {
			return number
		}
		if key != nil {
			key = append(key, 0, 0, 0, 0) // below any weight that could follow
		}
		key, span.Start = append(key, s.keys[number]...), word.End
	}
}

func (s *sorter) numberOfWord(in *segment.Live, symbol uint32) uint32 {
	known := s.bySymbol[in]
	if known == nil {
		known = make(map[uint32]uint32)
		s.bySymbol[in] = known
	}
	number, found := known[symbol]
	if !found {
		s.text = in.AppendSymbol(s.text[:0], symbol)
		s.buffer.Reset()
		number = s.numberOfKey(s.collator.Key(&s.buffer, s.text))
		known[symbol] = number
	}
	return number
}

func (s *sorter) numberOfKey(key []byte) uint32 {
	number, found := s.numbers[string(key)]
	if !found {
		number = uint32(len(s.keys))
		s.keys, s.numbers[string(key)] = append(s.keys, slices.Clone(key)), number
	}
	return number
}

func (s *sorter) sort() {
	slices.SortFunc(s.items, func(a, b sortItem) int {
		for i := range s.places {
			if x, y := s.words[a.words+i], s.words[b.words+i]; x != y {
				return cmp.Or(bytes.Compare(s.keys[x], s.keys[y]), cmp.Compare(x, y))
			}
		}
		return a.compare(b.occurrence)
	})
}

func (s *sorter) trim() {
	s.sort()
	s.items = s.items[:s.wanted]
	words := make([]uint32, 0, len(s.words))
	for i := range s.items {
		item := &s.items[i]
		item.words, words = len(words), append(words, s.words[item.words:][:len(s.places)]...)
	}
	s.words = words
}

func (s *sorter) each(visit func(occurrence)) {
	s.sort()
	for _, item := range s.items {
		visit(item.occurrence)
	}
}
