package eval

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
	"github.com/ctsearch/ctsearch/match"
)

// synonyms has other tools' names for attributes. One counts in a store that lacks the
// name itself, and has just one of its meanings.
var synonyms = map[string][]string{
	"tag": {"pos", "xpos"}, "upos": {"pos"}, "pos": {"upos", "tag"}, "msd": {"feats"}, "feats": {"msd"},
	"form": {cql.Word}, "hw": {cql.Lemma},
}

// The names of the attributes of a token's head start with headPrefix, and their meanings with headMark.
const headPrefix, headMark = "head_", "^"

// resolveCQL settles what each attribute of a query in CQL means, and ends the work
// if the query asks for something that no document has.
func (s *Search) resolveCQL(q *cql.Query) {
	has := s.annotation()
	s.statistics.Attributes, s.statistics.Unlemmatized = make(map[string]string), has.Plain
	for _, part := range q.Parts() {
		for _, attribute := range part.Attributes {
			s.resolveAttribute(part, attribute, has)
		}
		for _, structure := range part.AllStructures() {
			s.checkStructure(structure)
		}
	}
}

func (s *Search) refuse(offset int, code message.Code, values ...any) {
	guard.Must(query.Fault(s.text, offset, code.With(values...)))
}

func (s *Search) resolveAttribute(q *cql.Query, a cql.Attribute, has annotation) {
	name, known := has.meaningOf(a.Name)
	inflected := name == cql.Lemma && (has.Plain || len(has.Attributes) == 1)
	named := slices.ContainsFunc(q.Values, func(v *cql.Value) bool { return v.Attribute == a && v.Literals != nil })
	switch region, own, _ := strings.Cut(name, "_"); {
	case known || inflected && named:
		s.statistics.Attributes[a.Name] = name
	case inflected:
		s.refuse(a.Offset, message.NoLemmas)
	case slices.Contains(s.RegionNames(), region+"."+own):
		s.refuse(a.Offset, message.CQLRegionOfToken, name, region, own)
	case len(has.Attributes) == 1:
		s.refuse(a.Offset, message.CQLNoAnnotation, message.Brief(name))
	default:
		s.refuse(a.Offset, message.CQLNoAttribute, message.Brief(name), strings.Join(has.names(), ", "))
	}
}

func (s *Search) checkStructure(structure *cql.Structure) {
	name := structure.Name
	kinds := slices.DeleteFunc(append([]string{regions.Paragraph, regions.Sentence}, s.RegionNames()...), func(name string) bool { return strings.Contains(name, ".") })
	if slices.Sort(kinds); !slices.Contains(kinds, name) && !segment.IsDocument(name) {
		s.refuse(structure.Offset, message.CQLNoRegion, message.Brief(name), strings.Join(slices.Compact(kinds), ", "))
	}
	for _, test := range structure.Tests {
		if !slices.Contains(s.FieldNames(), name+"."+test.Name) {
			s.refuse(test.Offset, message.CQLNoRegionAttribute, name, message.Brief(test.Name))
		}
	}
}

// meaningOf returns the store's name for an attribute of a token, or after headMark for one of its head.
func (has annotation) meaningOf(typed string) (name string, known bool) {
	if name = MeaningOf(typed, has.Attributes); slices.Contains(has.Attributes, name) {
		return name, true
	}
	own, ofHead := strings.CutPrefix(typed, headPrefix)
	if own = MeaningOf(own, has.Attributes); ofHead && has.Heads && slices.Contains(has.Attributes, own) {
		return headMark + own, true
	}
	return name, false
}

// names returns the attributes, and the chief ones of a head.
func (has annotation) names() []string {
	names := slices.Clip(has.Attributes)
	for _, own := range []string{cql.Word, cql.Lemma, "pos"} {
		if _, known := has.meaningOf(headPrefix + own); known {
			names = append(names, headPrefix+own)
		}
	}
	return names
}

// TokenAttribute returns the meaning of an attribute that may be a head's, as a TokenField takes it.
func (s *Search) TokenAttribute(typed string) (meaning string, known bool) {
	return s.annotation().meaningOf(typed)
}

// Attributes returns those that some token of the store has, with word first.
func (s *Search) Attributes() []string { return s.annotation().Attributes }

func (s *Search) annotation() (has annotation) {
	pollAll(s, annotationQuestion{}, func(_ int, own annotation) {
		has = annotation{append(has.Attributes, own.Attributes...), has.Heads || own.Heads, has.Plain || own.Plain}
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

// namedLemmas returns those of a query in CQL, if they need the paradigms of each language.
func (s *Search) namedLemmas() (lemmas []string) {
	if !s.statistics.Unlemmatized {
		return nil
	}
	for _, part := range s.root.CQL.Parts() {
		for _, value := range part.Values {
			if s.statistics.Attributes[value.Name] == cql.Lemma {
				lemmas = append(lemmas, value.Literals...)
			}
		}
	}
	return lemmas
}

// annotation is what the tokens of some documents have.
type annotation struct {
	Attributes []string
	Heads      bool
	Plain      bool // some have words and no lemmas
}

// annotationQuestion asks for that of the documents that are not deleted, whatever the subcorpus.
type annotationQuestion struct{}

func (annotationQuestion) Answer(s *Searcher) annotation {
	if s.annotation == nil {
		s.annotation = new(s.findAnnotation())
	}
	return *s.annotation
}

func (s *Searcher) findAnnotation() (has annotation) {
	if !s.segment.HasNotes {
		return annotation{Plain: s.segment.Words > 0}
	}
	v, tokens := s.whole[0], s.segment.Tokens()
	for _, name := range tokens.Attributes() {
		if s.segment.Count == s.segment.Documents.Count || v.stores(tokens.Select(name, segment.Selector{Passes: func(string) bool { return true }})) {
			has.Attributes = append(has.Attributes, name)
		}
	}
	for document := v.stored.Next(0); document >= 0 && !has.Heads && s.segment.HasAnyHeads(); document = v.stored.Next(document + 1) {
		has.Heads = s.segment.HasHeads(document)
	}
	for document := v.stored.Next(0); document >= 0 && !has.Plain; document = v.stored.Next(document + 1) {
		has.Plain = !s.segment.Lemmatized(document) && s.segment.Documents.Words.Get(document) > 0
	}
	return has
}

// stores reports whether a document that is not deleted has one of some symbols.
func (v *view) stores(symbols []uint32) bool {
	if some := len(symbols) > 0; !some || v.storedCount == v.segment.Documents.Count {
		return some
	}
	v.reset(findDocuments)
	w := v.newWord(nil)
	slices.Sort(symbols)
	for _, symbol := range slices.Compact(symbols) {
		w.addSymbol(symbol)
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
