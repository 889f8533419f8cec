package lemma

import (
	"strings"

	"github.com/ctsearch/ctsearch/tokenize"
)

// pronounsMark starts the name of a list of attached pronouns.
const pronounsMark = '~'

// template makes a form out of a front, which is what a word has before its head.
type template struct {
	changes   string // to the front, as in /break/soften
	text, key string // to put after it
	pronouns  *pronouns
}

// templatesOf returns the forms of a head.
func (g *grammar) templatesOf(h *head) []template {
	h.expand.Do(func() {
		seen := make(map[template]bool)
		for _, t := range g.expansionOf(h).list("Forms") {
			if t.text = g.same.Replace(t.text); !seen[t] {
				seen[t] = true
				t.key = tokenize.Fold(t.text)
				h.templates = append(h.templates, t)
			}
		}
	})
	return h.templates
}

// expansion works out the lists of one head's paradigm.
type expansion struct {
	grammar *grammar
	head    *head
	done    map[string][]template
}

func (g *grammar) expansionOf(h *head) *expansion {
	return &expansion{g, h, map[string][]template{"Lemma": {{text: h.text}}}}
}

func (e *expansion) list(name string) []template {
	all, done := e.done[name]
	if !done {
		for _, item := range e.head.paradigm.list(name) {
			all = append(all, e.item(item)...)
		}
		e.done[name] = all
	}
	return all
}

// item joins each choice of each piece to those of the next: Root+o,a+0,s.
func (e *expansion) item(item string) (all []template) {
	first := true
	for piece := range strings.SplitSeq(item, "+") {
		var choices []template
		for choice := range strings.SplitSeq(piece, ",") {
			choices = e.appendChoice(choices, choice)
		}
		if first {
			all, first = choices, false
			continue
		}
		joined := make([]template, 0, len(all)*len(choices))
		for _, left := range all {
			for _, right := range choices {
				joined = append(joined, template{changes: left.changes, text: left.text + right.text, pronouns: right.pronouns})
			}
		}
		all = joined
	}
	return all
}

// cutStep parts a choice from its last step, which is /change or -ending.
func cutStep(choice string) (rest, step string) {
	if at := strings.LastIndexAny(choice, "/-"); at > 0 {
		return choice[:at], choice[at:]
	}
	return choice, ""
}

func isName(choice string) bool { return 'A' <= choice[0] && choice[0] <= 'Z' }

func isPart(choice string) bool { return '1' <= choice[0] && choice[0] <= '9' }

func (e *expansion) appendChoice(all []template, choice string) []template {
	switch rest, step := cutStep(choice); {
	case step != "":
		for _, t := range e.appendChoice(nil, rest) {
			all = e.appendStep(all, t, step)
		}
	case isName(choice):
		all = append(all, e.list(choice)...)
	case isPart(choice):
		if number := int(choice[0] - '1'); number < len(e.head.parts) && e.head.parts[number] != "" {
			all = append(all, e.item(e.head.parts[number])...)
		}
	case choice[0] == pronounsMark:
		all = append(all, template{pronouns: e.grammar.pronouns[choice]})
	case choice == "0":
		all = append(all, template{})
	default:
		all = append(all, template{text: choice})
	}
	return all
}

func (e *expansion) appendStep(all []template, t template, step string) []template {
	switch {
	case step[0] == '-':
		if text, ends := strings.CutSuffix(t.text, step[1:]); ends {
			all = append(all, template{changes: t.changes, text: text})
		}
	case t.text == "":
		all = append(all, template{changes: t.changes + step})
	default:
		for _, text := range e.grammar.changes[step[1:]].apply(t.text, false) {
			all = append(all, template{changes: t.changes, text: text})
		}
	}
	return all
}
