package query

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/tokenize"
)

// withMiddleDots lets a phrase with col.legi in it find the one word that this is
// in Catalan text, as well as the two that it is elsewhere.
func (p *Parser) withMiddleDots(phrase *Node) *Node {
	if phrase == nil || len(phrase.Words) < 2 || !strings.Contains(p.text[phrase.Words[0].End:p.pos], ".") {
		return phrase
	}
	text, joined := []byte(p.text), phrase.Words[:1:1]
	for _, word := range phrase.Words[1:] {
		last := joined[len(joined)-1]
		if last.End+1 != word.Start || last.Pattern != nil || !rejoin.IsPoint(text, last.End) {
			joined = append(joined, word)
			continue
		}
		word.Text, word.Start = last.Text+"·"+word.Text, last.Start
		switch folded := tokenize.Fold(word.Text); {
		case word.Pattern == nil:
			word.Folded = folded
		case word.Kind == Wildcard && word.Spelling == nil:
			word.Pattern = pattern.Wildcard(folded)
		default:
			return phrase
		}
		joined = append(slices.Clip(joined[:len(joined)-1]), word)
	}
	if len(joined) == len(phrase.Words) {
		return phrase
	}
	first := len(p.words)
	for _, word := range joined {
		p.addWord(word)
	}
	return p.parent(Or, phrase, p.phraseFrom(first))
}
