package naive

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

var (
	commonWords = strings.Fields("de la que el en y a no se él qué dé como cómo año ano")
	roots       = strings.Fields("cant am cop cas niñ nin habl na cora parl mang lucr œuvr ştiinţ walk")
	endings     = strings.Fields("a o ó as ar aba aban ábamos ando ado aría aria ia ía ias ción cion ções ão er ées ement ilor ità ing s")
	oddWords    = []string{
		"novel·la", "novel.la", "novel•la", "guion\u00adblando", "Straße", "ǅemal", "ﬁn", "İstanbul", "Ελλάς", "Москва", "ＡＢＣ", "한국어", "𝐚𝐛",
		"\u0301", "\u0301\u0308", "e\u0301\u0301\u0301", "áéíóúáéíóú", "0", "24", "1998", "٣", "AND", "OR", "NOT", "TO",
		"中文字", "漢字中", "カタカナ", "ひらがな", "ภาษาไทย", "abc中def",
		"quincecaractere", "quincecaracteres", "quincecaracteresmás", "quincecaracteresmenos",
		strings.Repeat("largo", 30) + "á", strings.Repeat("largo", 30) + "é",
	}
	cuts          = []string{"-\n", "-\n", "-\n", "¬\n", "\u00ad\n", "- \n\t", "-\r", "\u2060"}
	punctuation   = []string{", ", ". ", "'", "’", "-", "  ", "\t", " ¿", "? ", " «", "» ", "/", " — "}
	oddSeparators = []string{
		"", "\xff", "\xc3", " \xe2\x82 ", "\x00", "\x00\x00 ", "\u00a0", "\ufeff", "\u2028", "😀", "\r", "\n\r\n\n", "\n\n\n\n\n\n\n\n\n",
		strings.Repeat("-", 15), strings.Repeat("=", 16), strings.Repeat(" ", 256), strings.Repeat("—", 200),
		strings.Repeat("\n", 300), strings.Repeat(".", 254) + "\n", strings.Repeat(". \n", 200),
	}
)

// Writer makes random text in which a few words are common and most are rare.
type Writer struct {
	random *rand.Rand
	words  []string
	// Odd is the share of words and separators that are hard to store or to find.
	Odd float64
}

// NewWriter returns a writer with families of Romance words, and that many
// invented words besides.
func NewWriter(random *rand.Rand, invented int) *Writer {
	var rare []string
	for _, root := range roots {
		for _, ending := range endings {
			rare = append(rare, root+ending)
		}
	}
	for number := range invented {
		rare = append(rare, InventedWord(number))
	}
	random.Shuffle(len(rare), func(i, j int) { rare[i], rare[j] = rare[j], rare[i] })
	return &Writer{random: random, words: append(append([]string{}, commonWords...), rare...)}
}

// InventedWord returns a different word for each number.
func InventedWord(number int) string {
	const consonants, vowels = "bcdfglmnprstvz", "aeiou"
	var word []byte
	for ; number > 0 || word == nil; number /= len(consonants) * len(vowels) {
		word = append(word, consonants[number%len(consonants)], vowels[number/len(consonants)%len(vowels)])
	}
	return string(word) + "x"
}

// Text returns about that many words, in lines that end in lineEnd.
func (w *Writer) Text(words int, lineEnd string) string {
	var text strings.Builder
	for i := range words {
		if i > 0 || w.random.IntN(4) == 0 {
			text.WriteString(w.separator())
		}
		word := w.word()
		if letters := []rune(word); w.random.Float64() < w.Odd && len(letters) > 2 {
			for range 1 + w.random.IntN(2) {
				letters = slices.Insert(letters, 1+w.random.IntN(min(len(letters)-1, 3)), []rune(pick(w.random, cuts...))...)
			}
			text.WriteString(string(letters))
		} else {
			text.WriteString(word)
		}
		if w.random.IntN(30) == 0 { // so that phrases overlap
			text.WriteString(strings.Repeat(" "+word, 1+w.random.IntN(3)))
		}
	}
	if w.random.IntN(2) == 0 {
		text.WriteString(pick(w.random, "\n", w.separator()))
	}
	return strings.ReplaceAll(text.String(), "\n", lineEnd)
}

func (w *Writer) word() string {
	if w.random.Float64() < w.Odd {
		return pick(w.random, oddWords...)
	}
	// A rank whose logarithm is uniform follows Zipf's law.
	word := w.words[int(math.Pow(float64(len(w.words)), w.random.Float64()))-1]
	switch w.random.IntN(20) {
	case 0, 1:
		return strings.ToUpper(strings.TrimSuffix(word, rest(word))) + rest(word)
	case 2:
		return strings.ToUpper(word)
	case 3:
		return norm.NFD.String(word)
	}
	return word
}

func (w *Writer) separator() string {
	if w.random.Float64() < w.Odd {
		return pick(w.random, oddSeparators...)
	}
	switch w.random.IntN(16) {
	case 0, 1:
		return pick(w.random, punctuation...)
	case 2:
		return pick(w.random, "\n", "\n", ".\n\n", "\n  ")
	}
	return " "
}
