package rtf

import (
	"fmt"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
)

// A fact is what a group inside \info holds.
type fact uint8

const (
	otherFact fact = iota
	titleFact
	authorFact
	creationFact
)

// describe obeys a word inside \info, and reports whether that is all there is to do.
// A title given again, as it is for Unicode, replaces the first.
func (p *parser) describe(name []byte, number int) bool {
	switch word := string(name); {
	case word == "title":
		p.fact, p.facts.Title = titleFact, ""
	case word == "author":
		p.fact, p.facts.Authors = authorFact, []string{""}
	case word == "creatim":
		p.fact, p.facts.Date = creationFact, ""
	case p.fact == creationFact && word == "yr":
		p.facts.Date = fmt.Sprintf("%04d", number)
	case p.fact == creationFact && (word == "mo" || word == "dy") && len(p.facts.Date) < len("2006-01-02"):
		p.facts.Date += fmt.Sprintf("-%02d", number)
	default:
		return word != "u" && punctuation(name) == 0
	}
	return true
}

func (p *parser) writeFact(text []byte) {
	value := &p.facts.Title
	if p.fact == authorFact {
		value = &p.facts.Authors[0]
	}
	if len(*value) < about.MaxValue {
		*value += string(text)
	}
}
