package eval

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// synonyms has other tools' names for attributes. One counts in a store that lacks the
// name itself, and has just one of its meanings.
var synonyms = map[string][]string{
	"tag": {"pos", "xpos"}, "upos": {"pos"}, "pos": {"upos", "tag"}, "msd": {"feats"}, "feats": {"msd"},
	"form": {cql.Word}, "hw": {cql.Lemma},
}

// resolveAttributes settles what each attribute of a query in CQL means, and ends the work
// if the query asks for something that no document has.
func (s *Search) resolveAttributes(q *cql.Query) {
	has := s.annotation()
	known := has.Attributes
	refuse := func(offset int, code message.Code, values ...any) {
		guard.Must(query.Fault(s.text, offset, code.With(values...)))
	}
	s.statistics.Attributes = make(map[string]string)
	for _, value := range q.Values {
		name := MeaningOf(value.Attribute, known)
		switch inflected := name == cql.Lemma && (has.Plain || len(known) == 1); {
		case slices.Contains(known, name) || inflected && value.Literals != nil:
			s.statistics.Attributes[value.Attribute] = name
		case inflected:
			refuse(value.Offset, message.NoLemmas)
		case len(known) == 1:
			refuse(value.Offset, message.CQLNoAnnotation, message.Brief(name))
		default:
			refuse(value.Offset, message.CQLNoAttribute, message.Brief(name), strings.Join(known, ", "))
		}
	}
	if q.InSentence && !has.Sentences {
		refuse(q.WithinOffset, message.NoSentences)
	}
}

// Attributes returns those that some token of the store has, with word first.
func (s *Search) Attributes() []string { return s.annotation().Attributes }

func (s *Search) annotation() (has annotation) {
	pollAll(s, annotationQuestion{}, func(_ int, own annotation) {
		has = annotation{append(has.Attributes, own.Attributes...), has.Sentences || own.Sentences, has.Plain || own.Plain}
	})
	slices.Sort(has.Attributes)
	has.Attributes = append([]string{cql.Word}, slices.Compact(has.Attributes)...)
	return has
}

// MeaningOf returns the known attribute that a name stands for, or else the name.
func MeaningOf(name string, known []string) string {
	meanings := slices.DeleteFunc(slices.Clone(synonyms[name]), func(other string) bool { return !slices.Contains(known, other) })
	if len(meanings) == 1 && !slices.Contains(known, name) {
		return meanings[0]
	}
	return name
}

// namedLemmas returns those of a query in CQL, which need the paradigms of each language.
func (s *Search) namedLemmas() (lemmas []string) {
	if s.root.Op != query.CQL {
		return nil
	}
	for _, value := range s.root.CQL.Values {
		if s.statistics.Attributes[value.Attribute] == cql.Lemma {
			lemmas = append(lemmas, value.Literals...)
		}
	}
	return lemmas
}

// annotation is what the tokens of some documents have.
type annotation struct {
	Attributes []string
	Sentences  bool
	Plain      bool // some have words and no lemmas
}

// annotationQuestion asks for that of the documents that are not deleted, whatever the subcorpus.
type annotationQuestion struct{}

func (annotationQuestion) Answer(s *Searcher) (has annotation) {
	if !s.segment.HasNotes {
		return annotation{Plain: s.segment.Words > 0}
	}
	v, tokens := s.whole[0], s.segment.Tokens()
	for _, name := range tokens.Attributes() {
		if s.segment.Count == s.segment.Documents.Count || v.stores(tokens.Select(name, func(string) bool { return true })) {
			has.Attributes = append(has.Attributes, name)
		}
	}
	has.Sentences = v.stores(tokens.WithRole(segment.InSentence))
	for document := v.stored.Next(0); document >= 0 && !has.Plain; document = v.stored.Next(document + 1) {
		has.Plain = !s.segment.Lemmatized(document) && s.segment.Documents.Words.Get(document) > 0
	}
	return has
}

// stores reports whether a document that is not deleted has one of some symbols.
func (v *view) stores(symbols bitset.Set) bool {
	if some := symbols.Next(0) >= 0; !some || v.storedCount == v.segment.Documents.Count {
		return some
	}
	v.reset(findDocuments)
	w := v.newWord(nil)
	for symbol := symbols.Next(0); symbol >= 0; symbol = symbols.Next(symbol + 1) {
		w.addSymbol(uint32(symbol))
	}
	w.sifted, w.everywhere, w.postings = true, true, v.storedCount
	s := v.matcher.phrase(v.clauseOf(w), match.Auto) // whatever the algorithm, since Shift-Or reads only words
	for document := v.stored.Next(0); document >= 0; document = v.stored.Next(document + 1) {
		if s.CountIn(v.segment.Text(document).Span, false) > 0 {
			return true
		}
	}
	return false
}
