package lexicon

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Use is how much something is used.
type Use struct {
	Count, Documents int
	lastDocument     int // counted from 1
}

func (u *Use) add(document int) {
	if u.Count++; u.lastDocument != document {
		u.Documents, u.lastDocument = u.Documents+1, document
	}
}

// Group is the words of one language that have the same key.
type Group struct {
	groupKey
	Use
	Forms []*Form // the most frequent first
}

type groupKey struct {
	Key      string
	Language stem.Language
}

// Form is the spellings in a group that fold alike.
type Form struct {
	Folded, Spelling string // the spelling is the most frequent one
	Use
	group *Group
}

type spelling struct {
	form  *Form
	count int
}

// Suffix returns the folded suffix of a word, as a key for Groups.
func Suffix(language stem.Language, word string) string {
	_, suffix := stem.Split(language, word)
	return tokenize.Fold(suffix)
}

// Groups groups the words that a query of one word or pattern matches, the most
// frequent group first. Keys depend on accents, and postings count only folded
// words, so it reads each match.
func Groups(s *eval.Searcher, keyOf func(stem.Language, string) string) []*Group {
	s.ExpectOneWord()
	g := grouper{keyOf: keyOf, groups: map[groupKey]*Group{}, forms: map[formKey]*Form{}, spellings: map[groupKey]*spelling{}}
	type part struct {
		segment  *segment.Live
		language stem.Language
	}
	bySymbol := make(map[part][]*spelling)
	for i, d := range s.Candidates() {
		in := part{d.Segment(), d.Language()}
		if bySymbol[in] == nil {
			bySymbol[in] = make([]*spelling, in.segment.Vocabulary().Symbols())
		}
		known, r, matches := bySymbol[in], d.Reader(), d.Matches()
		for match, found := matches.Next(); found; match, found = matches.Next() {
			symbol, _ := r.Next(match.Start)
			if known[symbol] == nil {
				known[symbol] = g.spelling(in.language, string(in.segment.AppendSymbol(nil, symbol)))
			}
			word := known[symbol]
			word.count++
			word.form.add(i + 1)
			word.form.group.add(i + 1)
		}
	}
	return g.sorted()
}

type formKey struct {
	group  *Group
	folded string
}

type grouper struct {
	keyOf     func(stem.Language, string) string
	groups    map[groupKey]*Group
	forms     map[formKey]*Form
	spellings map[groupKey]*spelling // the key is the text
}

func (g *grouper) spelling(language stem.Language, text string) *spelling {
	if known := g.spellings[groupKey{text, language}]; known != nil {
		return known
	}
	key := groupKey{g.keyOf(language, text), language}
	if g.groups[key] == nil {
		g.groups[key] = &Group{groupKey: key}
	}
	in := formKey{g.groups[key], tokenize.Fold(text)}
	if g.forms[in] == nil {
		g.forms[in] = &Form{Folded: in.folded, Spelling: text, group: in.group}
		in.group.Forms = append(in.group.Forms, g.forms[in])
	}
	made := &spelling{form: g.forms[in]}
	g.spellings[groupKey{text, language}] = made
	return made
}

func (g *grouper) sorted() (groups []*Group) {
	for key, s := range g.spellings {
		shown := g.spellings[groupKey{s.form.Spelling, key.Language}]
		if cmp.Or(cmp.Compare(s.count, shown.count), strings.Compare(key.Key, s.form.Spelling)) > 0 {
			s.form.Spelling = key.Key
		}
	}
	for _, group := range g.groups {
		slices.SortFunc(group.Forms, func(a, b *Form) int {
			return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Folded, b.Folded))
		})
		groups = append(groups, group)
	}
	slices.SortFunc(groups, func(a, b *Group) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Key, b.Key), cmp.Compare(a.Language, b.Language))
	})
	return groups
}
