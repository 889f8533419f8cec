// Package sketch finds the typical partners of a lemma in each dependency relation.
package sketch

import (
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// RelationAttribute names a token's relation to its head.
const RelationAttribute = "deprel"

// punctuation is the relation that says nothing about a word.
const punctuation = "punct"

// Subject is the lemma to sketch. Unless Pos is "", it counts only with that value of PosAttribute.
type Subject struct{ Lemma, Pos, PosAttribute string }

// Relation is one in which the partner depends on the subject or, if Upward is set, is its head.
type Relation struct {
	Name   string
	Upward bool
}

// Pair is a lemma in a relation with the subject.
type Pair struct {
	Relation
	Lemma string
}

// Partner is a pair, and the counts that its score comes from.
type Partner struct {
	Pair
	// InRelation counts the subject's pairs in that relation, and Anywhere the partner's with any word in any.
	Count, InRelation, Anywhere int
}

// LogDice is Rychlý's score.
func (p Partner) LogDice() float64 {
	return 14 + math.Log2(2*float64(p.Count)/float64(p.InRelation+p.Anywhere))
}

// Partners returns all of a subject's, in no particular order. A pair is in a subcorpus if its dependent is.
func Partners(s *eval.Search, subject Subject) (partners []Partner) {
	pairs, relations, lemmas := make(map[Pair]int), make(map[Relation]int), make(map[string]int)
	subject.Lemma = norm.NFC.String(subject.Lemma)
	eval.Gather(s, subject, func(part census) {
		known := len(pairs) + len(lemmas)
		for pair, count := range part.Pairs {
			pairs[pair], relations[pair.Relation] = pairs[pair]+count, relations[pair.Relation]+count
		}
		for lemma, count := range part.Lemmas {
			lemmas[lemma] += count
		}
		s.Charge(eval.EntryBytes * (len(pairs) + len(lemmas) - known))
	})
	for pair, count := range pairs {
		partners = append(partners, Partner{pair, count, relations[pair.Relation], lemmas[pair.Lemma]})
	}
	return partners
}

// census has a segment's pairs with the subject, and how many pairs each lemma is in.
type census struct {
	Pairs  map[Pair]int
	Lemmas map[string]int
}

// Answer reads every token that has a head.
func (q Subject) Answer(s *eval.Searcher) census {
	found := census{make(map[Pair]int), make(map[string]int)}
	if in := s.Segment(); !in.HasNotes || !in.HasAnyHeads() {
		return found
	}
	tokens := s.Segment().Tokens()
	lemmas, lemmasOf := tokens.Numbered(segment.LemmaAttribute)
	relations, relationsOf := tokens.Numbered(RelationAttribute)
	s.Charge(eval.EntryBytes*len(lemmas) + 48*len(lemmasOf))
	for i, lemma := range lemmas {
		if normal := norm.NFC.String(lemma); normal != lemma {
			lemmas[i] = normal // Numbered has made a copy
		}
	}
	counts := make([]int, len(lemmas))
	add := func(relation Relation, id, own, partner uint32) {
		if counts[own]++; lemmas[own] != q.Lemma || q.Pos != "" && !slices.Contains(tokens.Values(q.PosAttribute, id), q.Pos) {
			return
		}
		pair := Pair{relation, lemmas[partner]}
		if found.Pairs[pair]++; found.Pairs[pair] == 1 {
			s.Charge(eval.EntryBytes)
		}
	}
	eachDependency(s, func(dependent, head uint32) {
		for _, relation := range relationsOf[dependent] {
			for _, below := range lemmasOf[dependent] {
				for _, above := range lemmasOf[head] {
					if name := relations[relation]; name != "" && name != punctuation && lemmas[below] != "" && lemmas[above] != "" {
						add(Relation{name, false}, head, above, below)
						add(Relation{name, true}, dependent, below, above)
					}
				}
			}
		}
	})
	for i, count := range counts {
		if count > 0 {
			found.Lemmas[lemmas[i]] += count
		}
	}
	return found
}

// eachDependency visits the ids of the subcorpus's tokens that have a head, with the head's.
func eachDependency(s *eval.Searcher, visit func(dependent, head uint32)) {
	in := s.Segment()
	t := s.TokenReader(true)
	if in.Stretches != nil {
		t = s.TokenReader(true, segment.Structure{})
	}
	for document := in.Set.Next(0); document >= 0; document = in.Set.Next(document + 1) {
		if t.Open(document); in.Stretches != nil {
			t.Confine(0, in.Stretches.Touching(t.Text))
		}
		for from := t.Text.Start; from < t.Text.End && in.HasHeads(document); {
			guard.Alive(s.Context())
			from = t.ReadSome(from, t.Text.End, false)
			for i, head := range t.Heads {
				if head != segment.NoHead && (in.Stretches == nil || t.Marks[i].Inside != 0) {
					visit(t.IDs[i], head)
				}
			}
		}
	}
}

func init() { eval.Register(Subject{}) }
