package wordtext

import (
	"github.com/ctsearch/ctsearch/internal/base/spaceless"
	"github.com/ctsearch/ctsearch/stem"
)

func splitSpaceless(text []byte) *stream {
	s := newStream()
	for token, isWord := range spaceless.Tokens(text) {
		if isWord {
			s.add(wordTag, token)
		} else {
			s.add(separatorTag, token)
		}
	}
	return s
}

// joinSpaceless puts a root before each word, if there are roots.
func joinSpaceless(text []byte, symbols, roots *reader, size int) []byte {
	afterWord := false
	for len(text) < size {
		s, ok := symbols.next()
		if !ok {
			break
		}
		if s.isWord && afterWord {
			text = append(text, ' ')
		}
		if s.isWord && roots != nil {
			root, _ := roots.next()
			text = roots.appendText(text, root)
		}
		text, afterWord = symbols.appendText(text, s), s.isWord
	}
	return text
}

// splitAlternating starts and ends with a separator, which may be empty.
func splitAlternating(text []byte) []*stream {
	separators, between, end := newStream(), newStream(), 0
	for word := range spaceless.Words(text) {
		separators.add(separatorTag, text[end:word.Start])
		between.add(wordTag, text[word.Start:word.End])
		end = word.End
	}
	separators.add(separatorTag, text[end:])
	return []*stream{separators, between}
}

func joinAlternating(text []byte, now, then *reader, size int) []byte {
	for ; len(text) < size; now, then = then, now {
		s, ok := now.next()
		if !ok {
			break
		}
		text = now.appendText(text, s)
	}
	return text
}

// splitSegmented cuts every word by the language of the text as a whole.
func splitSegmented(text []byte) []*stream {
	const longestStemmed = 100 // anything longer is no word of a language
	whole, language := splitSpaceless(text), stem.Detect(text)
	endings, roots := newStream(), newStream()
	parts := make([]struct{ ending, root uint32 }, len(whole.symbols))
	for number, s := range whole.symbols {
		ending := s.text
		if s.tag == wordTag {
			root := s.text
			if ending = ""; len(root) <= longestStemmed {
				root, ending = stem.Split(language, root)
			}
			parts[number].root = roots.number(wordTag, []byte(root))
		}
		parts[number].ending = endings.number(s.tag, []byte(ending))
	}
	for _, number := range whole.numbers {
		endings.numbers = append(endings.numbers, parts[number].ending)
		if whole.symbols[number].tag == wordTag {
			roots.numbers = append(roots.numbers, parts[number].root)
		}
	}
	return []*stream{endings, roots}
}
