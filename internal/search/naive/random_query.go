package naive

import (
	"math/rand/v2"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Asker makes random queries out of a collection's own text, so that most of
// them find something.
type Asker struct {
	random *rand.Rand
	texts  []*Document // those with words
	// The next word is taken from here.
	document *Document
	at       int
}

// NewAsker returns an asker for the documents that c has now.
func NewAsker(random *rand.Rand, c *Collection) *Asker {
	a := &Asker{random: random, texts: slices.DeleteFunc(slices.Clone(c.Documents), func(d *Document) bool { return d.Words() == 0 })}
	if len(a.texts) == 0 {
		var fallback Collection
		fallback.Add("fallback", strings.Join(commonWords, " "), stem.Unknown)
		a.texts = fallback.Documents
	}
	a.jump()
	return a
}

// jump moves to a random place, often an end of a document.
func (a *Asker) jump() {
	a.document = pick(a.random, a.texts...)
	if other := pick(a.random, a.texts...); other.Words() > a.document.Words() {
		a.document = other
	}
	words := a.document.Words()
	a.at = pick(a.random, 0, words-1, a.random.IntN(words), a.random.IntN(words), a.random.IntN(words), a.random.IntN(words))
}

// next returns the next word of the text. It runs on into the next document, so
// that some phrases would match if documents were not kept apart.
func (a *Asker) next() string {
	const longest = 400 // keeps a query within its limits
	if a.at >= a.document.Words() {
		a.document, a.at = a.texts[(slices.Index(a.texts, a.document)+1)%len(a.texts)], 0
	}
	word := a.document.Word(a.at)
	if a.at++; len(word) > longest || !isWord(word) {
		return pick(a.random, commonWords...)
	}
	return word
}

func isWord(text string) bool {
	words := tokenize.Words(nil, []byte(text))
	return len(words) == 1 && words[0].End-words[0].Start == len(text)
}

// Query returns a query of any form.
func (a *Asker) Query() *Query {
	a.jump()
	return a.query(a.random.IntN(4))
}

func (a *Asker) query(depth int) *Query {
	if a.random.IntN(2) == 0 {
		a.jump()
	}
	if depth == 0 {
		return pick(a.random, a.single, a.single, a.single, a.phrase, a.phrase, a.near)()
	}
	q := &Query{Op: pick(a.random, And, And, And, Or, Or, Or, Or, AtLeast, AtLeast, Not, Not, Path)}
	switch q.Op {
	case Path:
		q.Glob = pick(a.random, pick(a.random, strings.Split(a.document.ID, "/")...), "*1*", "*[0-4].txt", "?", "absent")
	case Not:
		q.Operands = []*Query{a.query(depth - 1)}
	default:
		for range 2 + a.random.IntN(2) {
			q.Operands = append(q.Operands, a.query(a.random.IntN(depth)))
		}
		q.N = 1 + a.random.IntN(len(q.Operands))
	}
	return q
}

func (a *Asker) single() *Query { return &Query{Words: []Word{a.Word()}} }

func (a *Asker) phrase() *Query {
	length := 2 + a.random.IntN(3)
	if a.random.IntN(25) == 0 { // around the 64 words that fit a machine word
		q := new(Query)
		for range 63 + a.random.IntN(3) {
			q.Words = append(q.Words, Word{Text: a.next()})
		}
		return q
	}
	q := new(Query)
	for range length {
		q.Words = append(q.Words, a.Word())
	}
	return q
}

func (a *Asker) near() *Query {
	q := &Query{Op: Near, N: pick(a.random, 1, 1, 2, 3, 5, 8, 40, 700, 1_000_000)}
	for range 2 {
		q.Operands = append(q.Operands, pick(a.random, a.single, a.single, a.single, a.phrase, a.either, a.near)())
		a.at = max(a.at+a.random.IntN(8)-3, 0)
	}
	return q
}

func (a *Asker) either() *Query {
	first := pick(a.random, a.single, a.phrase)()
	a.at = max(a.at-a.random.IntN(3), 0)
	return &Query{Op: Or, Operands: []*Query{first, pick(a.random, a.single, a.phrase)()}}
}

// Any returns plain text, and the query that it is when any of its words may
// match as that kind.
func (a *Asker) Any(kind Kind) (text string, q *Query) {
	a.jump()
	q = &Query{Op: Or}
	seen := make(map[string]string)
	for range 1 + a.random.IntN(9) {
		word := a.next()
		folded := tokenize.Fold(word)
		if seen[folded] == "" {
			seen[folded] = word
			q.Operands = append(q.Operands, &Query{Words: []Word{{Kind: kind, Text: word}}})
		}
		text += seen[folded] + pick(a.random, " ", " ", ", ", ` "`, "* (", " -")
	}
	return text, q
}

// Misspelling returns a word of the text with a typing error or two.
func (a *Asker) Misspelling() string {
	letters := []rune(strings.ReplaceAll(a.letters(tokenize.Fold(a.next())), "ñ", "n"))
	for range a.random.IntN(3) {
		at := a.random.IntN(len(letters))
		letters = slices.Replace(letters, at, at+a.random.IntN(2), pick(a.random, 'a', 'k', 'ñ'))
	}
	return string(letters)
}

// letters returns word if any run of its characters is a word too, or else another.
func (a *Asker) letters(word string) string {
	const firstMark = '\u0300'
	if word == "" || strings.ContainsFunc(word, func(r rune) bool { return r >= firstMark || !tokenize.IsWordRune(r) }) {
		return pick(a.random, roots[:6]...)
	}
	return word
}

// Word returns a word or pattern that most often matches the next word of the text.
func (a *Asker) Word() Word {
	word := a.next()
	folded := a.letters(tokenize.Fold(word))
	switch a.random.IntN(20) {
	case 0, 1:
		return Word{Kind: Exact, Text: pick(a.random, word, word, norm.NFD.String(a.letters(word)), folded)}
	case 2, 3:
		return Word{Kind: Wildcard, Text: a.wildcard(pick(a.random, folded, a.letters(word)))}
	case 4:
		return Word{Kind: ExactWildcard, Text: a.wildcard(a.letters(word))}
	case 5:
		ends := []string{folded, pick(a.random, folded+"z", folded+"z", tokenize.Fold(a.letters(pick(a.random, commonWords...))))}
		if slices.Sort(ends); number(folded) != nil {
			ends = []string{folded, "10" + folded}
		}
		return Word{Kind: Range, Text: pick(a.random, ends[0], ends[0], "*"), To: pick(a.random, ends[1], ends[1], "*")}
	case 6:
		return Word{Kind: Regexp, Text: a.regexp(folded)}
	case 7:
		return Word{Kind: Fuzzy, Text: word, Distance: 1 + a.random.IntN(2)}
	case 8, 9:
		return Word{Kind: Stem, Text: pick(a.random, word, folded)}
	case 10:
		if _, suffix := stem.Split(a.document.Language, a.letters(word)); suffix != "" {
			return Word{Kind: Suffix, Text: suffix}
		}
		return Word{Kind: Suffix, Text: pick(a.random, endings...)}
	case 12:
		return Word{Kind: Lemma, Text: pick(a.random, word, folded, pick(a.random, roots...)+pick(a.random, "ar", "er", "o"), "ser")}
	case 13:
		// The text has cop, cas, habl and -aba, which are older spellings of these.
		modern := pick(a.random, "cup", "caz", "abl", "habl", "am", "ham") + pick(a.random, "a", "ar", "ava", "ía", "o")
		return Word{Kind: pick(a.random, Plain, Plain, Lemma, Stem), Text: pick(a.random, word, folded, modern, modern), Older: true}
	case 11:
		return Word{Text: pick(a.random, folded, strings.ToUpper(folded), "ausente", pick(a.random, roots...)+pick(a.random, endings...))}
	}
	return Word{Text: word}
}

// cut splits a word in three, of which the middle is not empty.
func (a *Asker) cut(word string) (head, middle, tail string) {
	letters := []rune(word)
	from := a.random.IntN(len(letters))
	to := from + 1 + a.random.IntN(len(letters)-from)
	return string(letters[:from]), string(letters[from:to]), string(letters[to:])
}

func (a *Asker) wildcard(word string) string {
	head, middle, tail := a.cut(word)
	pattern := pick(a.random, head+middle+"*", "*"+middle+tail, "*"+middle+"*", head+"*"+tail, head+"?"+rest(middle)+tail)
	if strings.HasSuffix(pattern, "?") { // that would be punctuation
		pattern += "*"
	}
	return pattern
}

func (a *Asker) regexp(word string) string {
	head, middle, tail := a.cut(word)
	return pick(a.random, head+"("+middle+"|ab)"+tail+"s?", head+".+"+tail, ".*"+middle+tail, head+"[a-m]"+rest(middle)+".{0,3}")
}
