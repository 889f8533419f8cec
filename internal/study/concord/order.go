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
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/stem"
)

// sortReach is the farthest word that can be sorted by, and so how many words
// "left" and "right" stand for.
const sortReach = 5

// Order is what lines are sorted by.
type Order struct {
	Keys []SortKey
	// Alphabet may be Unknown, for that of most of the text searched.
	Alphabet stem.Language
}

// SortKey is a Column, if that has a name, or else the word at a Place. Places count from
// the match, which is 0, with the left ones negative.
type SortKey struct {
	Place     int
	Column    Column
	Backwards bool
}

// ParseOrder reads a list such as "right", "match,left" or "-year,R2". It returns
// nil for the order of the text.
func ParseOrder(list string, alphabet stem.Language, column func(name string) (Column, bool)) (*Order, error) {
	if list == "" || list == "text" {
		return nil, nil
	}
	o := &Order{Alphabet: alphabet}
	add := func(key SortKey) {
		if !slices.Contains(o.Keys, key) {
			o.Keys = append(o.Keys, key)
		}
	}
	for typed := range strings.SplitSeq(list, ",") {
		typed = strings.TrimSpace(typed)
		places := parseKey(strings.ToLower(typed))
		for _, place := range places {
			add(SortKey{Place: place})
		}
		if places != nil {
			continue
		}
		name, backwards := strings.CutPrefix(typed, "-")
		c, found := column(name)
		if !found {
			return nil, option.Refuse(message.BadSortKey, message.Brief(typed), sortReach)
		}
		add(SortKey{Column: c, Backwards: backwards})
	}
	return o, nil
}

// The key of a column's value is valueKey, which no word's starts with, a direction, the column's
// name, a zero and the value. A line without one comes last in both directions.
const (
	valueKey            = "\xff\xff\xff\xff"
	forwards, backwards = '+', '-'
	noValue             = valueKey + "~\x00"
)

// keyOf takes of several values the one that comes first.
func (k SortKey) keyOf(values []string) string {
	if len(values) == 0 {
		return noValue
	}
	direction, first := forwards, slices.MinFunc[[]string]
	if k.Backwards {
		direction, first = backwards, slices.MaxFunc[[]string]
	}
	value := first(values, func(a, b string) int {
		return fields.Compare(fields.ParseValue(k.Column.Name, a), fields.ParseValue(k.Column.Name, b))
	})
	return valueKey + string(direction) + k.Column.Name + "\x00" + value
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
	Selection *Selection
	Runs      []run
	Order     Order
	Wanted    int
}

func (q sortKeys) Answer(s *eval.Searcher) *table {
	k := keyMaker{table: newTable(s, q.Runs, len(q.Order.Keys), q.Wanted), keys: q.Order.Keys}
	for _, key := range k.keys {
		k.readers, k.left, k.right = append(k.readers, key.Column.reader(s)), min(k.left, key.Place), max(k.right, key.Place)
	}
	selector := q.Selection.in(s)
	if k.Width > 0 {
		k.collator = collate.New(language.Make(q.Order.Alphabet.String()), collate.IgnoreCase)
		k.bySymbol = make(map[uint32]uint32)
	}
	for _, r := range q.Runs {
		d := s.Candidate(r.Number)
		for match := range selector.between(d, r.First, r.End) {
			if k.addRow(row{uint32(r.Place), uint32(match.End - match.Start), match.Start, match.First, match.Last}); k.Width > 0 {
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
	keys        []SortKey
	readers     []func(eval.Document, segment.Match) []string // beside them
	left, right int                                           // their farthest places
	collator    *collate.Collator
	buffer      collate.Buffer
	bySymbol    map[uint32]uint32 // spares collating a word again
	text        []byte
}

func (k *keyMaker) addWords(d eval.Document, match segment.Match) {
	r, text := d.Reader(), d.Text()
	// around holds each neighbour's symbol plus one, so that 0 is none.
	var around [2*sortReach + 1]uint32
	for place, pos := -1, match.Start; place >= k.left; place-- {
		if symbol, word, found := r.WordBefore(pos, text.Start); found {
			around[sortReach+place], pos = symbol+1, word.Start
		}
	}
	for place, pos := 1, match.End; place <= k.right; place++ {
		if symbol, word, found := r.WordAfter(pos, text.End); found {
			around[sortReach+place], pos = symbol+1, word.End
		}
	}
	for i, key := range k.keys {
		number := uint32(noWord)
		if place := key.Place; key.Column.Name != "" {
			number = k.numberOf(key.keyOf(k.readers[i](d, match)))
		} else if place == 0 {
			number = k.numberOfMatch(r, match)
		} else if symbol := around[sortReach+place]; symbol > 0 {
			number = k.numberOfWord(r, symbol-1)
		}
		k.Words = append(k.Words, number)
	}
}

// numberOfMatch joins the keys of a match's words, so that separators play no part.
func (k *keyMaker) numberOfMatch(r *segment.Reader, span segment.Match) uint32 {
	guard.Alive(k.work.Context()) // a match may have thousands of words
	var key []byte
	for {
		symbol, word, found := r.WordAfter(span.Start, span.End)
		if !found && key == nil { // CQL can match punctuation alone
			var marks [][2]int
			k.text, marks = r.AppendMarked(k.text[:0], nil, span.Span, []segment.Match{span})
			return k.numberOf("\x00" + string(k.text[marks[0][0]:marks[0][1]]))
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
