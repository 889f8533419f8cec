package lemma

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// reading is a dictionary word as a head and what stands before it.
type reading struct {
	front string
	head  *head
}

// isNamed reports whether the table has the word itself, and not just its ending.
func (r reading) isNamed() bool { return r.front == "" && r.head.reach <= prefixes }

// admits reports whether a head with that reach may follow a folded front.
func (g *grammar) admits(r reach, front string) bool {
	switch r {
	case nothing:
		return front == ""
	case prefixes:
		const mostPrefixes = 3
		return g.isPrefixes(front, mostPrefixes)
	case anything:
		return front != ""
	}
	return strings.ContainsAny(front, vowels+"y")
}

func (g *grammar) isPrefixes(front string, most int) bool {
	return front == "" || most > 0 && slices.ContainsFunc(g.prefixes, func(prefix string) bool {
		rest, starts := strings.CutPrefix(front, prefix)
		return starts && g.isPrefixes(rest, most-1)
	})
}

// readings returns the longest heads that a dictionary word ends in. A bare word also
// gets the longest with accents, unless those are shorter. What looks like a compound
// may be none (presentar, sentar), so it keeps its regular reading too.
func (g *grammar) readings(word string, bare, attested bool) (all []reading) {
	key, keyAt := tokenize.Fold(word), 0
	for at, accentsOpen := 0, bare; ; {
		var spelled, accented []reading
		for _, h := range g.byKey[key[keyAt:]] {
			r := reading{word[:at], h}
			exact := word[at:] == h.text
			switch {
			case !exact && (!accentsOpen || h.doubted && attested), !g.admits(h.reach, key[:keyAt]):
			case h.reach == prefixes && at > 0:
				all = append(all, r)
			case exact:
				spelled = append(spelled, r)
			default:
				accented = append(accented, r)
			}
		}
		if at == 0 && len(spelled) > 0 {
			return spelled
		}
		if all = append(append(all, spelled...), accented...); len(spelled) > 0 || at == len(word) {
			return all
		}
		_, size := utf8.DecodeRuneInString(word[at:])
		_, keySize := utf8.DecodeRuneInString(key[keyAt:])
		at, keyAt, accentsOpen = at+size, keyAt+keySize, accentsOpen && len(accented) == 0
	}
}

// inflect returns the forms of a reading.
func (g *grammar) inflect(r reading, bare bool) []form {
	type front struct{ text, key string }
	fronts, templates := make(map[string][]front), g.templatesOf(r.head)
	forms := make([]form, 0, len(templates))
	for _, t := range templates {
		if fronts[t.changes] == nil {
			for _, text := range g.changed(r.front, t.changes, bare, false) {
				fronts[t.changes] = append(fronts[t.changes], front{text, tokenize.Fold(text)})
			}
		}
		for _, f := range fronts[t.changes] {
			root := len(f.key)
			// The table knows the accents of the words that it names, and of an ending's last letter.
			for at := 0; r.head.reach > prefixes && at < min(len(t.key), len(r.head.key)-1) && t.key[at] == r.head.key[at]; at++ {
				root++
			}
			forms = append(forms, form{key: f.key + t.key, text: f.text + t.text, pronouns: t.pronouns, root: root, bare: bare})
		}
	}
	return g.withOlder(forms, r.front+r.head.text)
}
