package stem

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// A grammar describes a language's endings. Its lists are separated by spaces
// and written in lower case with accents.
type grammar struct {
	// removeEnclitics, if set, runs first. It may cut the word and change its
	// accents, and nothing else.
	removeEnclitics func(word string) string
	irregulars      []paradigm
	compounds       []compound
	// Each step applies one rule at most: that with the longest suffix, among
	// those whose conditions hold.
	steps [][]rule

	once     sync.Once
	arranged *ruleStemmer
}

func (g *grammar) stemmer() *ruleStemmer {
	g.once.Do(func() { g.arranged = newRuleStemmer(g) })
	return g.arranged
}

// A rule replaces any of its suffixes. The root that it leaves has a vowel.
type rule struct {
	suffixes     string
	shortestRoot int // in letters
	replacement  string
	exceptions   string // whole words, as the earlier steps left them
	// stressed suffixes cannot follow a root with a written accent, which tells
	// the noun cámara from the verb cantara.
	stressed bool
}

// A paradigm lists forms that stem as their lemma does: root plus each ending.
type paradigm struct{ lemma, root, endings string }

// A compound lists the prefixes with which a lemma keeps its irregular forms.
type compound struct{ prefixes, lemma string }

// A ruleStemmer is a grammar arranged for lookup.
type ruleStemmer struct {
	removeEnclitics func(word string) string
	lemmaOf         map[string]string
	compounds       []prefixedLemma
	steps           []step
	// irregularsByStem is made on first use, since only queries need it.
	irregularsByStem func() map[string][]prefixedLemma
}

type prefixedLemma struct{ prefix, lemma string }

type step struct {
	rules         []rule
	bySuffix      map[string]*rule
	longestSuffix int // in bytes
}

func newRuleStemmer(g *grammar) *ruleStemmer {
	s := &ruleStemmer{removeEnclitics: g.removeEnclitics, lemmaOf: make(map[string]string, 1024)}
	for _, p := range g.irregulars {
		for ending := range strings.FieldsSeq(p.endings) {
			s.lemmaOf[p.root+ending] = p.lemma
		}
	}
	for _, c := range g.compounds {
		for prefix := range strings.FieldsSeq(c.prefixes) {
			s.compounds = append(s.compounds, prefixedLemma{prefix, c.lemma})
		}
	}
	for _, rules := range g.steps {
		st := step{rules: rules, bySuffix: map[string]*rule{}}
		for i := range rules {
			for suffix := range strings.FieldsSeq(rules[i].suffixes) {
				st.bySuffix[suffix] = &rules[i]
				st.longestSuffix = max(st.longestSuffix, len(suffix))
			}
		}
		s.steps = append(s.steps, st)
	}
	s.irregularsByStem = sync.OnceValue(func() map[string][]prefixedLemma {
		all := slices.Clone(s.compounds)
		for _, p := range g.irregulars {
			all = append(all, prefixedLemma{"", p.lemma})
		}
		byStem := map[string][]prefixedLemma{}
		for _, irregular := range slices.Compact(all) {
			stem := tokenize.Fold(s.applySteps(irregular.prefix + irregular.lemma))
			byStem[stem] = append(byStem[stem], irregular)
		}
		return byStem
	})
	return s
}

// stem takes a normalized word and leaves the folding to its caller.
func (s *ruleStemmer) stem(word string) string {
	if s.removeEnclitics != nil {
		word = s.removeEnclitics(word)
	}
	return s.applySteps(s.regularForm(word))
}

// regularForm returns the lemma of an irregular form, and any other word as it is.
func (s *ruleStemmer) regularForm(word string) string {
	if lemma, ok := s.lemmaOf[word]; ok {
		return lemma
	}
	for _, c := range s.compounds {
		if form, ok := strings.CutPrefix(word, c.prefix); ok && s.lemmaOf[form] == c.lemma {
			return c.prefix + c.lemma
		}
	}
	return word
}

func (s *ruleStemmer) applySteps(word string) string {
	for i := range s.steps {
		word = s.steps[i].apply(word)
	}
	return word
}

func (st *step) apply(word string) string {
	for cut := max(1, len(word)-st.longestSuffix); cut < len(word); cut++ {
		if r := st.bySuffix[word[cut:]]; r != nil && r.allows(word, word[:cut]) {
			return word[:cut] + r.replacement
		}
	}
	return word
}

const (
	stressedVowels = "áàéèíóòú"
	vowels         = "aeiouïü" + stressedVowels
)

func (r *rule) allows(word, root string) bool {
	if r.stressed && strings.ContainsAny(root, stressedVowels) {
		return false
	}
	return utf8.RuneCountInString(root) >= r.shortestRoot &&
		strings.ContainsAny(root, vowels) && !listed(r.exceptions, word)
}

// listed reports whether word is in a list separated by spaces.
func listed(list, word string) bool {
	return strings.Contains(list, word) && slices.Contains(strings.Fields(list), word)
}

// prefixes runs the grammar backwards from a stem, for [Prefixes].
func (s *ruleStemmer) prefixes(stem string) []string {
	prefixes := []string{stem}
	for i := range slices.Backward(s.steps) {
		prefixes = disjointPrefixes(s.steps[i].appendSources(prefixes))
	}
	for _, irregular := range s.irregularsByStem()[stem] {
		for form, lemma := range s.lemmaOf {
			if lemma == irregular.lemma {
				prefixes = append(prefixes, tokenize.Fold(irregular.prefix+form))
			}
		}
	}
	return prefixes
}

// appendSources takes prefixes of the step's output, and adds those that its
// input may have had instead: a prefix that reaches into a replacement had the
// rule's suffix there.
func (st *step) appendSources(prefixes []string) []string {
	for _, prefix := range prefixes {
		for _, r := range st.rules {
			replacement := tokenize.Fold(r.replacement)
			for reach := 1; reach <= len(replacement); reach++ {
				root, ok := strings.CutSuffix(prefix, replacement[:reach])
				if !ok || utf8.RuneCountInString(root) < r.shortestRoot {
					continue
				}
				for suffix := range strings.FieldsSeq(r.suffixes) {
					prefixes = append(prefixes, root+tokenize.Fold(suffix))
				}
			}
		}
	}
	return prefixes
}
