package concord

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
)

// sortReach is the farthest word that can be sorted by, and so how many words
// "left" and "right" stand for.
const sortReach = 5

// Order is the words by which lines are sorted.
type Order struct {
	// Places count words from the match, which is 0, with the left ones negative.
	Places []int
	// Alphabet may be Unknown, for that of most of the text searched.
	Alphabet stem.Language
}

// ParseOrder reads a list such as "right", "match,left" or "L1,R2". It returns
// nil for the order of the text.
func ParseOrder(list string, alphabet stem.Language) (*Order, error) {
	if list == "" || list == "text" {
		return nil, nil
	}
	o := &Order{Alphabet: alphabet}
	for key := range strings.SplitSeq(strings.ToLower(list), ",") {
		places := parseKey(strings.TrimSpace(key))
		if places == nil {
			return nil, option.Refuse(message.BadSortKey, message.Brief(key), sortReach)
		}
		for _, place := range places {
			if !slices.Contains(o.Places, place) {
				o.Places = append(o.Places, place)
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

// in settles the alphabet, given how much text of each language has matches.
func (o Order) in(textBytes map[stem.Language]int) Order {
	if o.Alphabet == stem.Unknown {
		for _, language := range stem.Languages() {
			if textBytes[language] > textBytes[o.Alphabet] {
				o.Alphabet = language
			}
		}
	}
	if o.Alphabet == stem.Galician {
		o.Alphabet = stem.Spanish // which has the same alphabet, ñ included, and a table
	}
	return o
}

// sortKeys asks where some matches are, and for the words that they sort by.
type sortKeys struct {
	Runs   []run
	Order  Order
	Wanted int
}

func (q sortKeys) Answer(s *eval.Searcher) *table {
	k := keyMaker{table: newTable(s, q.Runs, len(q.Order.Places), q.Wanted), places: q.Order.Places}
	if k.Width > 0 {
		k.collator = collate.New(language.Make(q.Order.Alphabet.String()), collate.IgnoreCase)
		k.bySymbol = make(map[uint32]uint32)
	}
	for _, r := range q.Runs {
		d := s.Candidate(r.Number)
		for match := range d.Range(r.First, r.End) {
			if k.addRow(row{uint32(r.Place), uint32(match.End - match.Start), match.Start}); k.Width > 0 {
				k.addWords(d, match)
			}
		}
	}
	if len(k.Rows) > k.Wanted {
		k.trim()
	}
	k.numbers, k.work = nil, nil // only its maker needs them
	return k.table
}

type keyMaker struct {
	*table
	places   []int
	collator *collate.Collator
	buffer   collate.Buffer
	bySymbol map[uint32]uint32 // spares collating a word again
	text     []byte
}

func (k *keyMaker) addWords(d eval.Document, match segment.Span) {
	r, text := d.Reader(), d.Text()
	// around holds each neighbour's symbol plus one, so that 0 is none.
	var around [2*sortReach + 1]uint32
	for place, pos := -1, match.Start; place >= slices.Min(k.places); place-- {
		if symbol, word, found := r.WordBefore(pos, text.Start); found {
			around[sortReach+place], pos = symbol+1, word.Start
		}
	}
	for place, pos := 1, match.End; place <= slices.Max(k.places); place++ {
		if symbol, word, found := r.WordAfter(pos, text.End); found {
			around[sortReach+place], pos = symbol+1, word.End
		}
	}
	for _, place := range k.places {
		number := uint32(noWord)
		if place == 0 {
			number = k.numberOfMatch(r, match)
		} else if symbol := around[sortReach+place]; symbol > 0 {
			number = k.numberOfWord(r, symbol-1)
		}
		k.Words = append(k.Words, number)
	}
}

// numberOfMatch joins the keys of a match's words, so that separators play no part.
func (k *keyMaker) numberOfMatch(r *segment.Reader, span segment.Span) uint32 {
	guard.Alive(k.work.Context()) // a match may have thousands of words
	var key []byte
	for {
		symbol, word, found := r.WordAfter(span.Start, span.End)
		if !found && key == nil { // CQL can match punctuation alone
			k.text, _ = r.AppendText(k.text[:0], span.Start, span.End, segment.NoGap)
			return k.numberOf("\x00" + strings.TrimSpace(string(k.text)))
		}
		if !found {
			return k.numberOf(string(key))
		}
		number := k.numberOfWord(r, symbol)
		if key == nil && word.End == span.End {
			return number
		}
		if key != nil {
			key = append(key, 0, 0, 0, 0) // below any weight that could follow
		}
		key, span.Start = append(key, k.Keys[number]...), word.End
	}
}

func (k *keyMaker) numberOfWord(r *segment.Reader, symbol uint32) uint32 {
	number, found := k.bySymbol[symbol]
	if !found {
		k.text = r.AppendWord(k.text[:0], symbol)
		k.buffer.Reset()
		number = k.numberOf(string(k.collator.Key(&k.buffer, k.text)))
		k.bySymbol[symbol] = number
	}
	return number
}

func init() { eval.Register(sortKeys{}) }
