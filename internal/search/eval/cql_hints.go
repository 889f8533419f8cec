package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/tokenize"
)

// mostAbsent is how many values of a query get a hint, and mostOffered how many that lists.
const mostAbsent, mostOffered = 3, 20

// AbsentValues returns the first strings of a query in CQL that no token of the store has, whatever the subcorpus.
func (s *Search) AbsentValues(q *cql.Query) (absent []query.AbsentValue) {
	has, values := s.annotation(), valuesOf(q)
	meanings, found := make([]string, len(values)), make([]bool, len(values))
	for i, value := range values {
		name, known := has.meaningOf(value.Name)
		name = strings.TrimPrefix(name, headMark)
		if isWords := value.Literals != nil && !slices.ContainsFunc(value.Literals, isNoWord); known && (name != cql.Word || isWords) && (name != cql.Lemma || !has.Plain) {
			meanings[i] = name
		}
	}
	pollAll(s, presenceQuestion{q.Text, meanings}, func(_ int, own []bool) {
		for i := range own {
			found[i] = found[i] || own[i]
		}
	})
	for i, value := range values {
		own := query.AbsentValue{Attribute: value.Name, Value: value.Source}
		if meanings[i] == "" || found[i] || len(absent) == mostAbsent ||
			slices.ContainsFunc(absent, func(a query.AbsentValue) bool { return a.Attribute == own.Attribute && a.Value == own.Value }) {
			continue
		}
		question := existingValues{meanings[i], value.Source, value.Literals}
		pollAll(s, question, func(_ int, some []string) { own.Existing = question.nearest(append(own.Existing, some...)) })
		if len(own.Existing) > mostOffered {
			own.Existing[mostOffered] = "…"
		}
		if len(own.Existing) > 0 {
			absent = append(absent, own)
		}
	}
	return absent
}

func isNoWord(text string) bool { return len(tokenize.Words(nil, []byte(text))) == 0 }

func valuesOf(q *cql.Query) (values []*cql.Value) {
	for _, part := range q.Parts() {
		values = append(values, part.Values...)
	}
	return slices.DeleteFunc(values, func(v *cql.Value) bool { return v.Whole })
}

// presenceQuestion asks which values of a query some token has. One without a meaning is passed over.
type presenceQuestion struct {
	Query    string
	Meanings []string
}

func (q presenceQuestion) Answer(s *Searcher) (found []bool) {
	parsed, _ := cql.Parse(q.Query)
	v, tokens := s.whole[0], s.segment.Tokens()
	for i, value := range valuesOf(parsed) {
		name, selector := q.Meanings[i], v.selectorOf(value)
		found = append(found, name != "" && (v.stores(tokens.Select(name, selector)) ||
			name == cql.Word && v.stores(tokens.Select(segment.ContractionAttribute, selector))))
	}
	return found
}

// existingValues asks for the values of an attribute that are most like one: for the word, its other spellings.
type existingValues struct {
	Attribute, Typed string
	Literals         []string
}

func (q existingValues) Answer(s *Searcher) (values []string) {
	v, tokens := s.whole[0], s.segment.Tokens()
	selector := segment.Selector{Passes: func(string) bool { return true }}
	if q.Attribute == cql.Word {
		selector.Like, selector.Passes = q.Literals, func(word string) bool {
			return slices.ContainsFunc(q.Literals, func(typed string) bool { return tokenize.Fold(typed) == tokenize.Fold(word) })
		}
	}
	ids, distinct := tokens.Select(q.Attribute, selector), make(map[string]bool)
	if len(ids) == 0 {
		return nil
	}
	stored := v.storedSymbols()
	for _, id := range ids {
		if v.terms.moved(); int(id) >= v.segment.Vocabulary().Symbols() || !stored.Has(int(id)) {
			continue
		}
		for _, value := range tokens.Values(q.Attribute, id) {
			if !distinct[value] {
				s.Charge(EntryBytes/2 + len(value))
				distinct[value], values = true, append(values, value)
			}
		}
	}
	return q.nearest(values)
}

// nearest returns one more than are offered: first those that start most like the typed one, case and accents aside.
func (q existingValues) nearest(values []string) []string {
	typed, shared := tokenize.Fold(q.Typed), make(map[string]int, len(values))
	for _, value := range values {
		shared[value] = packed.SharedPrefix(tokenize.Fold(value), typed)
	}
	slices.SortFunc(values, func(a, b string) int { return cmp.Or(shared[b]-shared[a], strings.Compare(a, b)) })
	values = slices.Compact(values)
	return values[:min(len(values), mostOffered+1)]
}

// storedSymbols returns those of the documents that are not deleted. If any is, it reads the others.
func (v *view) storedSymbols() bitset.Set {
	const pieceBlocks = 16
	in, r := v.segment, v.matcher.Reader()
	if v.storedCount == in.Documents.Count {
		return bitset.Full(in.Vocabulary().Symbols())
	}
	set := bitset.New(in.Vocabulary().Symbols())
	var symbols []uint32
	for document := v.stored.Next(0); document >= 0; document = v.stored.Next(document + 1) {
		for text := in.Text(document); text.Start < text.End; {
			v.alive()
			end := min(in.BlockStart(in.BlockOf(text.Start)+pieceBlocks), text.End)
			symbols, text.Start = r.Symbols(symbols[:0], text.Start, end), end
			set.AddAll(symbols)
		}
	}
	return set
}
