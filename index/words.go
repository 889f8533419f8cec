package index

import (
	"cmp"
	"context"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/lexicon"
	"github.com/ctsearch/ctsearch/internal/study/tally"
)

// Word is the spellings that fold alike, and how much they are used.
type Word struct {
	// Word is the most frequent of the spellings, or of equals the first by code point.
	// Key is what they share: see [Counting].
	Word      string `json:"word"`
	Key       string `json:"key"`
	Count     int    `json:"count"`
	Documents int    `json:"documents"`
	// DP is Gries's dispersion over the documents: 0 if each has its share of the word, and near 1 if
	// one small document has it all. The forms of a [WordGroup] have none.
	DP float64 `json:"dp"`
}

// WordOptions say how to read a pattern, and what to count.
type WordOptions struct {
	QueryOptions
	Counting
}

// Words returns the words that a pattern stands for, the most frequent first.
// The pattern is any single-word form of the query language, or "" for all words.
// In CQL it is one token, and the tokens that it matches are counted.
func (ix *Index) Words(ctx context.Context, pattern string, options WordOptions) (words []Word, err error) {
	list := tally.Words
	if pattern == "" {
		list = tally.AllWords
	}
	err = ix.ask(ctx, cmp.Or(pattern, "*"), options.forPattern(pattern), func(s *eval.Search) {
		found := list(s, options.unit(s), true)
		options.mustKnowPos(s, len(found))
		words = make([]Word, len(found))
		for i, w := range found {
			words[i] = Word{w.Spelling, w.Key, w.Count, w.Documents, w.DP}
		}
	})
	return words, err
}

// WordGroup is the words of one language that share a stem, or a suffix.
type WordGroup struct {
	// Key is that stem or suffix, folded. Words without a suffix have "".
	Key       string `json:"key"`
	Language  string `json:"language"`
	Count     int    `json:"count"`
	Documents int    `json:"documents"`
	// Forms has the most frequent word first.
	Forms []Word `json:"forms"`
}

var groupings = map[string]lexicon.Grouping{"stem": lexicon.ByStem, "suffix": lexicon.BySuffix}

// WordGroups is Words with the words grouped by "stem" or by "suffix". It reads
// every occurrence, since spellings that fold alike may belong to different groups.
func (ix *Index) WordGroups(ctx context.Context, pattern, by string, options WordOptions) (groups []WordGroup, err error) {
	grouping, known := groupings[by]
	if !known {
		return nil, option.Refuse(message.NoGrouping, message.Brief(by))
	}
	if options.Attribute != "" {
		return nil, option.Refuse(message.AttributeGrouped, by)
	}
	err = ix.ask(ctx, cmp.Or(pattern, "*"), options.forPattern(pattern), func(s *eval.Search) {
		found := lexicon.Groups(s, options.unit(s), grouping)
		options.mustKnowPos(s, len(found))
		groups = make([]WordGroup, len(found))
		for i, g := range found {
			guard.Alive(ctx)
			groups[i] = WordGroup{g.Key, g.Language.String(), g.Count, g.Documents, make([]Word, len(g.Forms))}
			for j, form := range g.Forms {
				groups[i].Forms[j] = Word{Word: form.Spellings.Commonest(), Key: form.Folded, Count: form.Count, Documents: form.Documents}
			}
		}
	})
	return groups, err
}

// Explanation tells how a query is answered.
type Explanation struct {
	// Query is the query as it was read, with every operator spelled out.
	Query string      `json:"query"`
	Terms []Expansion `json:"terms"`
	// Plan has a line for each step, indented by depth. It is meant for people,
	// and its wording may change.
	Plan []string `json:"plan"`
}

// Expansion is a word or pattern of a query, and all the words that it stands for.
type Expansion struct {
	Term  string `json:"term"`
	Words []Form `json:"words"`
}

// Form is a word that a term stands for, in its most frequent spelling and folded.
type Form struct {
	Word      string `json:"word"`
	Folded    string `json:"folded"`
	Count     int    `json:"count"`
	Documents int    `json:"documents"`
}

// Explain returns what the terms of a query expand to, and its plan.
func (ix *Index) Explain(ctx context.Context, query string, options QueryOptions) (explanation *Explanation, err error) {
	err = ix.ask(ctx, query, options, func(s *eval.Search) {
		read, expansions, plan := s.Explain()
		if ix.Isolated() { // it follows from a whole segment's vocabulary
			plan = nil
		}
		explanation = &Explanation{read, make([]Expansion, len(expansions)), append([]string{}, plan...)}
		for i, e := range expansions {
			explanation.Terms[i] = Expansion{e.Term, make([]Form, len(e.Words))}
			for j, w := range e.Words {
				explanation.Terms[i].Words[j] = Form{w.Spelling, w.Folded, w.Count, w.Documents}
			}
		}
	})
	return explanation, err
}
