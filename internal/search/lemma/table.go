package lemma

import (
	"embed"
	"slices"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

//go:embed tables/*.txt
var tables embed.FS

// grammar is one language's table. Its paradigms are expanded when a word needs them.
type grammar struct {
	language  stem.Language
	shared    *paradigm // what stands outside the paradigms, which all inherit
	paradigms map[string]*paradigm
	changes   map[string]change
	heads     []*head
	byKey     map[string][]*head

	// These come from the shared lists of the same names.
	same                           *strings.Replacer
	letters, loose                 string
	prefixes, unattached, doubtful []string
	pronouns                       map[string]*pronouns // by the name of their list
}

// paradigm is some named lists, of which Forms is the result.
type paradigm struct {
	parent *paradigm
	lists  map[string][]string

	findInitials sync.Once
	initials     string
}

// list returns the items of a list, its own or inherited.
func (p *paradigm) list(name string) []string {
	for ; p != nil; p = p.parent {
		if items, defined := p.lists[name]; defined {
			return items
		}
	}
	return nil
}

// reach says what may stand before a head in a word.
type reach uint8

const (
	nothing   reach = iota // ser
	prefixes               // +tener
	anything               // -z
	aSyllable              // --ar
)

// head is a word or an ending that takes a paradigm.
type head struct {
	text, key string
	reach     reach
	// doubted says that its accent is not supplied to a word which exists without it.
	doubted  bool
	parts    []string // principal parts
	paradigm *paradigm

	expand    sync.Once
	templates []template
}

var grammars [stem.English + 1]struct {
	sync.Once
	*grammar
}

// grammarOf returns nil for a language without a table.
func grammarOf(language stem.Language) *grammar {
	if int(language) >= len(grammars) {
		return nil
	}
	g := &grammars[language]
	g.Do(func() {
		if source, err := tables.ReadFile("tables/" + language.String() + ".txt"); err == nil {
			g.grammar = parse(language, string(source))
		}
	})
	return g.grammar
}

// parse reads a table. The tables are part of the program, so it is a test that
// looks for mistakes in them.
func parse(language stem.Language, source string) *grammar {
	g := &grammar{
		language: language, shared: &paradigm{lists: map[string][]string{}}, paradigms: map[string]*paradigm{},
		changes: map[string]change{}, byKey: map[string][]*head{}, pronouns: map[string]*pronouns{},
	}
	for _, entry := range entries(source) {
		g.addEntry(entry)
	}
	g.readSettings()
	for _, h := range g.heads {
		lower := strings.ToLower(h.text)
		h.text, h.key, h.doubted = g.spell(lower), tokenize.Fold(lower), lower != h.text
		g.byKey[h.key] = append(g.byKey[h.key], h)
	}
	return g
}

// entry is the words of a line, and of each indented line after it.
type entry [][]string

func entries(source string) (all []entry) {
	const continuation = "        "
	for line := range strings.Lines(source) {
		line, _, _ = strings.Cut(line, "#")
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case strings.HasPrefix(line, continuation):
			last := all[len(all)-1]
			last[len(last)-1] = append(last[len(last)-1], words...)
		case line[0] == ' ':
			all[len(all)-1] = append(all[len(all)-1], words)
		default:
			all = append(all, entry{words})
		}
	}
	return all
}

// untilList splits words where the next list starts.
func untilList(words []string) (before, rest []string) {
	sign := slices.IndexFunc(words, func(word string) bool { return word == "=" || word == "+=" })
	if sign < 0 {
		return words, nil
	}
	return words[:sign-1], words[sign-1:]
}

func (g *grammar) addEntry(e entry) {
	p := g.shared
	if header, _ := untilList(e[0]); len(header) > 0 {
		p = &paradigm{parent: g.shared, lists: map[string][]string{}}
	}
	for _, line := range e {
		g.addLine(p, line)
	}
}

func (g *grammar) addLine(p *paradigm, words []string) {
	header, rest := untilList(words)
	for _, word := range header {
		switch word[0] {
		case '@':
			g.paradigms[word[1:]] = p
		case '<':
			p.parent = g.paradigms[word[1:]]
		default:
			g.heads = append(g.heads, parseHead(word, p))
		}
	}
	for len(rest) > 0 {
		name, sign := rest[0], rest[1]
		var items []string
		switch items, rest = untilList(rest[2:]); {
		case name[0] == '/':
			g.changes[name[1:]] = parseChange(items)
		case sign == "+=":
			p.lists[name] = slices.Concat(p.list(name), items)
		default:
			p.lists[name] = items
		}
	}
}

func parseHead(word string, p *paradigm) *head {
	h := &head{paradigm: p}
	switch {
	case strings.HasPrefix(word, "--"):
		h.reach = aSyllable
	case word[0] == '-':
		h.reach = anything
	case word[0] == '+':
		h.reach = prefixes
	}
	text, parts, hasParts := strings.Cut(strings.TrimLeft(word, "+-"), ":")
	if h.text = text; hasParts {
		h.parts = strings.Split(parts, ":")
	}
	return h
}

func (g *grammar) readSettings() {
	lists := g.shared.lists
	var pairs []string
	for _, pair := range lists["Same"] {
		from, to, _ := strings.Cut(pair, ">")
		pairs = append(pairs, from, to, strings.ToUpper(from), strings.ToUpper(to))
	}
	g.same = strings.NewReplacer(pairs...)
	g.letters, g.loose = strings.Join(lists["Letters"], ""), strings.Join(lists["Loose"], "")
	g.prefixes, g.unattached, g.doubtful = lists["Prefixes"], lists["Unattached"], lists["Doubtful"]
	for name := range lists {
		if name[0] != pronounsMark {
			continue
		}
		var keys []string
		for _, t := range g.expansionOf(&head{paradigm: g.shared}).list(name) {
			keys = append(keys, tokenize.Fold(t.text))
		}
		slices.Sort(keys)
		g.pronouns[name] = &pronouns{slices.Compact(keys)}
	}
}
