package tokenize

import (
	"math/rand"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func wordsOf(text string) (words []string) {
	for _, span := range Words(nil, []byte(text)) {
		words = append(words, text[span.Start:span.End])
	}
	return words
}

func TestWords(t *testing.T) {
	for text, want := range map[string]string{
		"l'homme, l’eau et lʼart":       "l|homme|l|eau|et|l|art",
		"disse-lhe 24/7 a_b":            "disse|lhe|24|7|a|b",
		"novel·la COL·LEGI a·b l·":      "novel·la|COL·LEGI|a|b|l",
		"pala\u00advra \u00ada b\u00ad": "pala\u00advra|a|b",
		"avo\u0301 x\xffy\xc3":          "avo\u0301|x|y",
		"3×4 1º m²":                     "3|4|1º|m",
		"a東京都b カタカナ Αθήνα":              "a|東|京|都|b|カタカナ|Αθήνα",
		"pala\u2060vra of\u200cfice 1\u20602 می\u200cرود a\ufeff col•legi a•b": "pala\u2060vra|of\u200cfice|1|2|می|رود|a|col•legi|a|b",
		" ¡! ": "",
	} {
		if got := strings.Join(wordsOf(text), "|"); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

// naiveWords applies the definition a character at a time.
func naiveWords(text string) (words []string) {
	letter := func(r rune) bool { return r != 'ʼ' && unicode.In(r, unicode.L, unicode.M, unicode.Nd) }
	const latin = "aclLsZéñﬁșŀ" // those of randomText
	runes, word := []rune(" "+text+" "), ""
	for i, r := range runes {
		switch {
		case letter(r), r == 0xad && letter(runes[i-1]) && letter(runes[i+1]),
			strings.ContainsRune("\u200c\u200d\u2060\ufeff", r) && strings.ContainsRune(latin+"\u0303", runes[i-1]) && strings.ContainsRune(latin, runes[i+1]),
			(r == '·' || r == '•') && strings.ContainsRune("lL", runes[i-1]) && strings.ContainsRune("lL", runes[i+1]):
			word += string(r)
		case word != "":
			words, word = append(words, word), ""
		}
	}
	return words
}

func randomText(random *rand.Rand) string {
	pieces := []string{"a", "l", "L", "Z", "9", "casa", " ", " ", "@", "[", "`", "{", "/", ":", "é", "ñ", "×", "·",
		"\u00ad", "\u0303", "ʼ", "—", "ﬁ", "𝐀", "😀", "\xff", "\xc3", "\xe2\x80", "\x00", "\n", "ș", "Ω", "ŀ", "•", "\u200d", "\ufeff"}
	var text strings.Builder
	for range random.Intn(200) {
		text.WriteString(pieces[random.Intn(len(pieces))])
	}
	return text.String()
}

func TestWordsAgreeWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for range 3000 {
		text := randomText(random)
		want := naiveWords(text)
		if got := wordsOf(text); !slices.Equal(got, want) {
			t.Fatalf("%q: got %q, want %q", text, got, want)
		}
		cut := Cut([]byte(text[:random.Intn(len(text)+1)]))
		if got := append(wordsOf(text[:cut]), wordsOf(text[cut:])...); !slices.Equal(got, want) {
			t.Fatalf("%q cut at %d: got %q, want %q", text, cut, got, want)
		}
		for _, word := range want {
			if got, want := Fold(word), string(foldAnyScript(word, false)); got != want {
				t.Fatalf("%q: the Latin path folds to %q, the general one to %q", word, got, want)
			}
		}
	}
}

func TestIsWordRuneForEveryCharacter(t *testing.T) {
	for r := rune(0); r <= utf8.MaxRune; r++ {
		if want := r != 'ʼ' && unicode.In(r, unicode.L, unicode.M, unicode.Nd); IsWordRune(r) != want {
			t.Fatalf("%U: want %v", r, want)
		}
	}
}

func TestFold(t *testing.T) {
	for word, want := range map[string]string{
		"Canción": "cancion", "AÑO": "año", "nin\u0303o": "niño", "São": "sao", "Sœur": "soeur", "Ǽ": "ae",
		"ﬁn": "fin", "novel·la": "novella", "coŀlegi": "collegi", "pala\u00advra": "palavra", "Straße": "strasse",
		"știință": "stiinta", "ştiinţă": "stiinta", "Αθήνα": "αθηνα", "1º": "1o", "İ": "i", "col•legi": "collegi", "a\u2060b\ufeffc\u200cd\u200de": "abcde", "\u0301": "",
	} {
		if got := Fold(word); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
		if got := string(AppendFold([]byte("n"), []byte(word))); got != "n"+want {
			t.Errorf("%q: appended %q", word, got)
		}
	}
}

func BenchmarkWords(b *testing.B) {
	text := []byte(strings.Repeat("—¿Quién llamó tan temprano a la puerta del molino?, preguntó ella sin levantar la vista.\n", 500))
	b.SetBytes(int64(len(text)))
	var words []Span
	for b.Loop() {
		words = Words(words[:0], text)
	}
}
