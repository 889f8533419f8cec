package tally

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// Words are numbered from firstWord, so that a symbol's number also tells these apart.
const (
	separator = iota
	stopword
	firstWord
)

// About what each takes in a list with its text, and in a map while that is made.
const (
	wordBytes     = 80
	spellingBytes = 56
	lookupBytes   = 48
)

// Word is the spellings that have one key, and how much they are used.
type Word struct {
	// Form has the most frequent spelling, or of equals the first by code point.
	Form
	Count, Documents int
	// DP is Gries's dispersion, in the lists that say so.
	DP float64
}

// spelling is one way to write the word with that number.
type spelling struct {
	Text  string
	Word  uint32
	Count int
}

// vocabulary is the words of some text, and their spellings, by number.
type vocabulary struct {
	Words     []Word
	Spellings []spelling
	// Size is all the words of the text, stop words included.
	Size int
	// Segments has the numbers of each segment's symbols.
	Segments []numbering
}

// numbering has a word and a spelling for each item that a segment's text uses.
type numbering struct {
	eval.Ref
	Symbols []symbolNumbers
}

type symbolNumbers struct{ Word, Spelling uint32 }

func newVocabulary() *vocabulary {
	return &vocabulary{Words: make([]Word, firstWord), Spellings: make([]spelling, 1)}
}

// counted returns the words without the numbers that stand for none.
func (v *vocabulary) counted() []Word { return v.Words[firstWord:] }

// readVocabulary counts in one reading of the text, or of the query's matches.
func readVocabulary(s *eval.Search, question vocabularyQuestion) *vocabulary {
	type written struct {
		word uint32
		text string
	}
	all, words, spellings := newVocabulary(), map[string]uint32{}, map[written]uint32{}
	firsts := make([]uint32, firstWord) // each word's first spelling, which for most is the only one, and so spares the map
	eval.Gather(s, question, func(part *vocabulary) {
		wordNumbers, spellingNumbers := make([]uint32, len(part.Words)), make([]uint32, len(part.Spellings))
		wordNumbers[stopword], all.Size = stopword, all.Size+part.Size
		all.Words, all.Spellings = slices.Grow(all.Words, len(part.Words)), slices.Grow(all.Spellings, len(part.Spellings))
		for i, theirs := range part.counted() {
			guard.Alive(s.Context())
			number, known := words[theirs.Key]
			if !known {
				s.Charge(wordBytes + lookupBytes + len(theirs.Key))
				number = uint32(len(all.Words))
				words[theirs.Key], all.Words, firsts = number, append(all.Words, Word{Form: theirs.Form}), append(firsts, 0)
			}
			word := &all.Words[number]
			wordNumbers[firstWord+i], word.Count, word.Documents = number, word.Count+theirs.Count, word.Documents+theirs.Documents
		}
		for i, theirs := range part.Spellings[1:] {
			guard.Alive(s.Context())
			w := written{wordNumbers[theirs.Word], theirs.Text}
			number := firsts[w.word]
			if number != 0 && all.Spellings[number].Text != w.text {
				number = spellings[w]
			}
			if number == 0 {
				s.Charge(spellingBytes + len(w.text))
				number, all.Spellings = uint32(len(all.Spellings)), append(all.Spellings, spelling{Text: w.text, Word: w.word})
				if firsts[w.word] == 0 {
					firsts[w.word] = number
				} else {
					s.Charge(lookupBytes)
					spellings[w] = number
				}
			}
			spellingNumbers[1+i] = number
			all.Spellings[number].Count += theirs.Count
		}
		for _, n := range part.Segments {
			s.Charge(8 * len(n.Symbols))
			for symbol, theirs := range n.Symbols {
				n.Symbols[symbol] = symbolNumbers{wordNumbers[theirs.Word], spellingNumbers[theirs.Spelling]}
			}
			all.Segments = append(all.Segments, n)
		}
	})
	s.Charge(-lookupBytes * (len(words) + len(spellings)))
	all.chooseSpellings()
	return all
}

func (v *vocabulary) chooseSpellings() {
	most := make([]int, len(v.Words))
	for _, s := range v.Spellings {
		if word := &v.Words[s.Word]; s.Count > most[s.Word] || s.Count == most[s.Word] && s.Text < word.Spelling {
			word.Spelling, most[s.Word] = s.Text, s.Count
		}
	}
}

// vocabularyQuestion asks for a segment's words, under numbers of its own.
type vocabularyQuestion struct {
	Unit Unit
	// Matches counts only those of the query, which must be one word, pattern or token.
	Matches bool
}

func (q vocabularyQuestion) source() source {
	if q.Matches {
		return matchesOnly
	}
	return allText
}

func (q vocabularyQuestion) Answer(s *eval.Searcher) *vocabulary {
	found := newVocabulary()
	if s.Segment().Words == 0 && q.Unit.Attribute == "" || s.Segment().Count == 0 {
		return found
	}
	// The inner loop keeps to these two, which are small enough for the processor's cache.
	type symbolUse struct{ word, count uint32 }
	type wordUse struct{ documents, last uint32 }
	forms := q.Unit.In(s)
	symbols := forms.kinds()
	s.Charge(16 * symbols)
	bySymbol, byWord := make([]symbolUse, symbols), make([]wordUse, firstWord)
	own := numbering{s.Ref(0), make([]symbolNumbers, symbols)}

	expected := 0
	if !q.Matches {
		expected = int(float64(symbols) * float64(s.Segment().Words) / float64(max(s.Segment().Documents.TotalWords, 1)))
	}
	found.Words, found.Spellings = slices.Grow(found.Words, expected), slices.Grow(found.Spellings, expected)
	numbers := make(map[string]uint32, expected)
	meet := func(symbol uint32) (word uint32) {
		if !forms.takesPlace(symbol) {
			return separator
		}
		form, counted := forms.Of(symbol)
		if !counted {
			return stopword
		}
		if word = numbers[form.Key]; word == 0 {
			s.Charge(wordBytes + lookupBytes)
			word = uint32(len(found.Words))
			numbers[form.Key], found.Words, byWord = word, append(found.Words, Word{Form: form}), append(byWord, wordUse{})
		}
		s.Charge(spellingBytes + len(form.Spelling))
		own.Symbols[symbol].Spelling, found.Spellings = uint32(len(found.Spellings)), append(found.Spellings, spelling{Text: form.Spelling, Word: word})
		return word
	}
	q.source()(s, forms, func(document int, symbols []uint32) {
		for _, symbol := range symbols {
			use := &bySymbol[symbol]
			if use.count++; use.count == 1 {
				use.word = meet(symbol)
			}
			word, isNew := &byWord[use.word], uint32(0)
			if word.last != uint32(document)+1 {
				isNew = 1
			}
			*word = wordUse{word.documents + isNew, uint32(document) + 1}
		}
	})
	for symbol, use := range bySymbol {
		if use.count > 0 && forms.HasValue(uint32(symbol)) {
			found.Size += int(use.count)
		}
		if own.Symbols[symbol].Word = use.word; use.word >= firstWord {
			word := &found.Words[use.word]
			word.Count, word.Documents = word.Count+int(use.count), int(byWord[use.word].documents)
			found.Spellings[own.Symbols[symbol].Spelling].Count = int(use.count)
		}
	}
	found.Segments = []numbering{own}
	return found
}

func init() { eval.Register(vocabularyQuestion{}) }
