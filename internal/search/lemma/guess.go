package lemma

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/tokenize"
)

// formsBeside returns the forms of every lemma that has the word among them. If the
// table names such a lemma, it guesses no others from the word's ending.
//
// A guess gets no benefit of the doubt over accents, or Francia would be the francía of
// some verb, and especiales its especia-les.
func (g *grammar) formsBeside(word, key string, attested bool) (forms []form) {
	bare := word == key
	candidates := g.candidates(word, key)
	for _, named := range []bool{true, false} {
		for _, r := range candidates {
			if r.isNamed() != named || !slices.Contains(g.readings(r.front+r.head.text, false, true), r) {
				continue
			}
			its := g.inflect(r, bare)
			for i := range its {
				its[i].guessed = !named
			}
			if slices.ContainsFunc(its, func(f form) bool {
				if f.guessed && attested && f.pronouns == nil {
					return strings.EqualFold(f.text, word)
				}
				tail, starts := strings.CutPrefix(key, f.key)
				return starts && f.pronouns.has(tail) && g.agrees(f, word, key)
			}) {
				forms = append(forms, its...)
			}
		}
		if len(forms) > 0 {
			break
		}
	}
	return forms
}

// candidates runs the templates backwards, without minding accents.
func (g *grammar) candidates(word, key string) (all []reading) {
	hosts := map[*pronouns][]string{nil: {key}}
	for _, p := range g.pronouns {
		for _, tail := range p.keys {
			if host, ends := strings.CutSuffix(key, tail); ends {
				hosts[p] = append(hosts[p], host)
			}
		}
	}
	letters, starts, doubtful := []rune(word), g.startsIn(key), g.isDoubtful(word, key)
	for _, h := range g.heads {
		if !h.mayStartWith(starts[h.reach]) {
			continue
		}
		for _, t := range g.templatesOf(h) {
			for _, host := range hosts[t.pronouns] {
				rest, fits := strings.CutSuffix(host, t.key)
				if !fits || t.pronouns != nil && doubtful && rest != "" {
					continue
				}
				for _, front := range g.changed(string(letters[:utf8.RuneCountInString(rest)]), t.changes, word == key, true) {
					if r := (reading{front, h}); g.admits(h.reach, tokenize.Fold(front)) && !slices.Contains(all, r) {
						all = append(all, r)
					}
				}
			}
		}
	}
	return all
}

// isDoubtful reports whether a word lacks the accent that would show its ending to be a
// pronoun, as modelo does.
func (g *grammar) isDoubtful(word, key string) bool {
	return word == key && slices.ContainsFunc(g.doubtful, func(ending string) bool { return strings.HasSuffix(key, ending) })
}

// Expanding every head would take tens of milliseconds, so most are ruled out by the
// letters that their forms can start with.

// startsIn returns, for each reach, the letters of a word at which a head could start.
func (g *grammar) startsIn(key string) (starts [aSyllable + 1]string) {
	for reach := range aSyllable + 1 {
		for at, r := range key {
			if g.admits(reach, key[:at]) {
				starts[reach] += string(r)
			}
		}
	}
	return starts
}

func (h *head) mayStartWith(letters string) bool {
	// Nothing at all may be left of a short ending.
	const shortEnding = 4
	if h.reach > prefixes && len(h.key) <= shortEnding {
		return true
	}
	p := h.paradigm
	p.findInitials.Do(func() { p.initials = p.initialsOf("Forms", map[string]bool{}) })
	return strings.ContainsAny(letters, p.initials) || strings.ContainsRune(letters, initial(h.key)) ||
		slices.ContainsFunc(h.parts, func(part string) bool {
			for choice := range strings.SplitSeq(part, ",") {
				if strings.ContainsRune(letters, initial(choice)) {
					return true
				}
			}
			return false
		})
}

// initialsOf returns the first letters of the stems that a list spells out.
func (p *paradigm) initialsOf(name string, seen map[string]bool) (initials string) {
	seen[name] = true
	for _, item := range p.list(name) {
		piece, _, _ := strings.Cut(item, "+")
		for choice := range strings.SplitSeq(piece, ",") {
			if at := strings.IndexAny(choice, "/-"); at > 0 {
				choice = choice[:at]
			}
			if !isName(choice) {
				initials += string(initial(choice))
			} else if !seen[choice] {
				initials += p.initialsOf(choice, seen)
			}
		}
	}
	return initials
}

func initial(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return older.Unaccented(r)
}
