package lexicon

import (
	"cmp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/tally"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Use is how much something is used.
type Use struct {
	Count, Documents int
	lastDocument     int // counted from 1
}

func (u *Use) add(document int) {
	if u.Count++; u.lastDocument != document+1 {
		u.Documents, u.lastDocument = u.Documents+1, document+1
	}
}

func (u *Use) merge(other Use) {
	u.Count, u.Documents = u.Count+other.Count, u.Documents+other.Documents
}

// Group is the words of one language that have the same key.
type Group struct {
	Key      string
	Language stem.Language
	Use
	Forms []*Form // the most frequent first
}

// Form is the spellings in a group that the unit counts as one word, whose key is Folded.
type Form struct {
	Folded    string
	Spellings eval.Spellings
	Use
}

// Grouping is what words are grouped by.
type Grouping uint8

// The groupings.
const (
	ByStem Grouping = iota
	BySuffix
)

// KeyOf returns that of a word's group.
func (by Grouping) KeyOf(language stem.Language, word string) string {
	if by == ByStem {
		return stem.Stem(language, word)
	}
	_, suffix := stem.Split(language, word)
	return tokenize.Fold(suffix)
}

// Groups groups the words that a query of one word or pattern matches, the most
// frequent group first. Keys depend on accents, and postings count only folded
// words, so it reads each match.
func Groups(s *eval.Search, unit tally.Unit, by Grouping) []*Group {
	s.ExpectOneWord()
	all := newGrouper(s.Charge)
	eval.Gather(s, groupQuestion{unit, by}, func(part []*Group) {
		for _, theirs := range part {
			guard.Alive(s.Context())
			group := all.group(theirs.Key, theirs.Language)
			group.merge(theirs.Use)
			for _, their := range theirs.Forms {
				form := all.form(group, their.Folded)
				form.merge(their.Use)
				for spelling, count := range their.Spellings {
					form.Spellings = form.Spellings.Add(spelling, count)
				}
			}
		}
	})
	for _, group := range all.list {
		guard.Alive(s.Context())
		guard.Sort(s.Context(), group.Forms, func(a, b *Form) int {
			return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Folded, b.Folded))
		})
	}
	guard.Sort(s.Context(), all.list, func(a, b *Group) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Key, b.Key), cmp.Compare(a.Language, b.Language))
	})
	return all.list
}

type groupQuestion struct {
	Unit tally.Unit
	By   Grouping
}

func (q groupQuestion) Answer(s *eval.Searcher) []*Group {
	type spelling struct {
		group *Group
		form  *Form
		text  string
		count int
	}
	g, in, forms, leftOut := newGrouper(s.Charge), s.Segment(), q.Unit.In(s), new(spelling)
	var spellings []*spelling
	bySymbol := make(map[stem.Language][]*spelling)
	for d := range s.Candidates() {
		language := d.Language()
		if bySymbol[language] == nil {
			bySymbol[language] = make([]*spelling, in.Vocabulary().Symbols())
		}
		known, r, matches := bySymbol[language], d.Reader(), d.Matches()
		for match, found := matches.Next(); found; match, found = matches.Next() {
			symbol, _ := r.Next(match.Start)
			word := known[symbol]
			if word == nil {
				word = leftOut
				if form, counted := forms.Of(symbol); counted {
					group := g.group(q.By.KeyOf(language, form.Spelling), language)
					word = &spelling{group: group, form: g.form(group, form.Key), text: form.Spelling}
					spellings = append(spellings, word)
				}
				known[symbol] = word
			}
			if word == leftOut {
				continue
			}
			word.count++
			word.form.add(d.Number)
			word.group.add(d.Number)
		}
	}
	for _, word := range spellings {
		guard.Alive(s.Context())
		word.form.Spellings = word.form.Spellings.Add(word.text, word.count)
	}
	return g.list
}

// grouper makes each group and form when it is first asked for.
type grouper struct {
	list   []*Group
	groups map[groupKey]*Group
	forms  map[formKey]*Form
	charge func(bytes int)
}

type groupKey struct {
	key      string
	language stem.Language
}

type formKey struct {
	group  *Group
	folded string
}

func newGrouper(charge func(bytes int)) *grouper {
	return &grouper{groups: map[groupKey]*Group{}, forms: map[formKey]*Form{}, charge: charge}
}

func (g *grouper) group(key string, language stem.Language) *Group {
	group := g.groups[groupKey{key, language}]
	if group == nil {
		group = &Group{Key: key, Language: language}
		g.groups[groupKey{key, language}], g.list = group, append(g.list, group)
	}
	return group
}

func (g *grouper) form(group *Group, folded string) *Form {
	form := g.forms[formKey{group, folded}]
	if form == nil {
		g.charge(eval.EntryBytes + eval.SpellingsBytes)
		form = &Form{Folded: folded}
		g.forms[formKey{group, folded}], group.Forms = form, append(group.Forms, form)
	}
	return form
}

func init() { eval.Register(groupQuestion{}) }
