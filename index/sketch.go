package index

import (
	"cmp"
	"context"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/sketch"
)

// SketchOptions choose the rows of a word sketch.
type SketchOptions struct {
	// Pos, unless "", takes the lemma only with that part of speech.
	Pos string `option:"pos" help:"take the lemma only with this part of speech, a TAG such as NOUN"`
	// MinCount is the fewest times that a partner is in its relation, or 1 if 0.
	MinCount int `option:"min_freq" default:"1" help:"list partners that are in a relation this often"`
	// PerRelation, unless 0, is the most partners for each.
	PerRelation int `option:"per_relation" help:"list this many partners for each relation (default: all, or 5 on a terminal)"`
}

// upward ends the name of a relation in which the partner is the head.
const upward = "_of"

// Partner is a lemma that is in a dependency relation with another.
type Partner struct {
	// Relation is such as "obj" for the objects of the sketched lemma, or "obj_of" for the verbs that it is the object of.
	Relation string `json:"relation"`
	Word     string `json:"word"`
	Count    int    `json:"count"`
	// Score is logDice.
	Score float64 `json:"score"`
}

// Sketch returns the partners of a lemma, which needs documents with dependencies, as from
// CoNLL-U. The most frequent relation comes first, and in each the highest score.
func (ix *Index) Sketch(ctx context.Context, lemma string, options SketchOptions) (partners []Partner, err error) {
	if err := option.Check(&options); err != nil {
		return nil, err
	}
	if lemma == "" {
		return nil, option.Refuse(message.OptionMissing, "q")
	}
	err = ix.survey(ctx, func(_ *snapshot, s *eval.Search) {
		if _, known := s.TokenAttribute("head_lemma"); !known {
			guard.Must(option.Refuse(message.NoDependencies))
		}
		counting := Counting{Pos: options.Pos}
		found := sketch.Partners(s, sketch.Subject{Lemma: lemma, Pos: options.Pos, PosAttribute: counting.unit(s).PosAttribute})
		counting.mustKnowPos(s, len(found))
		guard.Sort(ctx, found, func(a, b sketch.Partner) int {
			if a.Relation != b.Relation {
				return cmp.Or(b.InRelation-a.InRelation, strings.Compare(relationName(a.Relation), relationName(b.Relation)))
			}
			return cmp.Or(cmp.Compare(b.LogDice(), a.LogDice()), b.Count-a.Count, strings.Compare(a.Lemma, b.Lemma))
		})
		listed := make(map[sketch.Relation]int)
		for _, p := range found {
			if p.Count >= options.MinCount && listed[p.Relation] < cmp.Or(options.PerRelation, NoLimit) {
				listed[p.Relation]++
				partners = append(partners, Partner{relationName(p.Relation), p.Lemma, p.Count, p.LogDice()})
			}
		}
	})
	return partners, err
}

func relationName(r sketch.Relation) string {
	if r.Upward {
		return r.Name + upward
	}
	return r.Name
}

// Lines returns those of a row of [Index.Sketch]. They are centred on the dependent.
func (o SketchOptions) Lines(lemma string, row Partner) Lines {
	own, other := "head_", ""
	relation, isUpward := strings.CutSuffix(row.Relation, upward)
	if isUpward {
		own, other = other, own
	}
	tests := []string{testOf(other+"lemma", row.Word), testOf(sketch.RelationAttribute, relation), testOf(own+"lemma", lemma)}
	if o.Pos != "" {
		tests = append(tests, testOf(own+"pos", o.Pos))
	}
	return Lines{"[" + strings.Join(tests, " & ") + "]", ConcordanceOptions{QueryOptions: QueryOptions{CQL: true}}}
}
