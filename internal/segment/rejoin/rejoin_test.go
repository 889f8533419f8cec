package rejoin

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

func wordsOf(text string, language stem.Language) (words []string) {
	for _, span := range Words(tokenize.Words(nil, []byte(text)), []byte(text), language) {
		words = append(words, string(Mend([]byte("·"+text[span.Start:span.End]), len("·"))[len("·"):]))
	}
	return words
}

func TestWords(t *testing.T) {
	for _, c := range []struct{ language, text, want string }{
		{"es", "La ciu-\ndad, la ven¬\r\ntana, la can\u00ad\rción", "La ciudad la ventana la canción"},
		{"es", "biblio- \n\t\fteca y BIBLIO-\nTECA", "biblioteca y BIBLIOTECA"},
		{"es", "ex-\ntra-\nor-\ndi-\nna-\nrio", "extraordi nario"},
		{"es", "fin-\n\notro, 1880-\n1890, a -\nb, tomo-\n2, 中-\n文", "fin otro 1880 1890 a b tomo 2 中 文"},
		{"es", "-V-\nA la va, Castilla-\nLa Mancha", "V A la va Castilla La Mancha"},
		{"es", "Mac-\nDonald y MacDonald", "MacDonald y MacDonald"},
		{"es", "franco-\nalemán y franco-alemán", "franco alemán y franco alemán"},
		{"und", "re-\nform, re-form, reform, reform", "reform re form reform reform"},
		{"es", "cancio\u0301-\nnes", "cancio\u0301nes"},
		{"pt", "disse-\nlhe e chamou-\nse", "disse lhe e chamou se"},
		{"pt", "deta-\nlhe, fos-\nse, gen-\nte, disse-\n-lhe", "detalhe fosse gente disse lhe"},
		{"pt", "bebe-\no; bebe, deu-o, viu-o", "bebe o bebe deu o viu o"},
		{"fr", "peut-\nêtre, dit-\nil, fe-\nnêtre, par-\nle", "peut être dit il fenêtre parle"},
		{"ca", "anar-\nhi, fi-\nnestra", "anar hi finestra"},
		{"ro", "într-\no fe-\nreastră", "într o fereastră"},
		{"ro", "s-\na dus, s-a dus la casa sa, sa, sa", "s a dus s a dus la casa sa sa sa"},
		{"ca", "col.legi, COL.LEGI, el cel.La nit, html.lang", "col·legi COL·LEGI el cel La nit html lang"},
		{"ca", "in-\ntel.ligent", "intel·ligent"},
		{"en", "util.log", "util log"},
	} {
		language, err := stem.ParseLanguage(c.language)
		if got := strings.Join(wordsOf(c.text, language), " "); got != c.want || err != nil {
			t.Errorf("%q: got %q, want %q (%v)", c.text, got, c.want, err)
		}
	}
}

func TestEndPartsNoWord(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	pieces := []string{"-\n", "\u00ad\r\n ", "¬\n", " ", " ", ", ", "al.la"}
	for range 2000 {
		text := "x "
		for i := range 30 {
			// Parts that are all different leave no evidence for a shorter text to miss.
			text += string(rune('а'+i)) + pieces[random.IntN(len(pieces))]
		}
		end := End([]byte(text[:2+random.IntN(len(text)-1)]))
		got := append(wordsOf(text[:end], stem.Catalan), wordsOf(text[end:], stem.Catalan)...)
		if want := wordsOf(text, stem.Catalan); end == 0 || !slices.Equal(got, want) {
			t.Fatalf("%q ended at %d: got %q, want %q", text, end, got, want)
		}
	}
}

var syllables = regexp.MustCompile(`[aeiouáéíóúàèâêôãõăî][lmnrs]?()[bcdfgjlmnprstvzçțș][hlr]?[aeiouáéíóúàèâêôãõăî]`)

// typeset breaks a text into lines as a printer would, and returns whether each
// hyphen that ends a line, by its place, is a real one.
func typeset(text string) (lines string, real map[int]bool) {
	const width = 60
	var out strings.Builder
	real = make(map[int]bool)
	column := 0
	for word := range strings.FieldsSeq(text) {
		if column += utf8.RuneCountInString(word) + 1; column < width {
			out.WriteString(word + " ")
			continue
		}
		column = 0
		head, tail, hyphenated := strings.Cut(word, "-")
		if at := syllables.FindStringSubmatchIndex(word); !hyphenated && at != nil && at[2] > 1 {
			head, tail = word[:at[2]], word[at[2]:]
		} else if !hyphenated || head == "" || tail == "" {
			out.WriteString(word + ".\n")
			continue
		}
		real[out.Len()+len(head)] = hyphenated
		out.WriteString(head + "-\n" + tail + " ")
	}
	return out.String(), real
}

// TestTypesetNovels knows the truth, since it makes the cuts itself. A page alone
// has little evidence, and so tries the grammar.
func TestTypesetNovels(t *testing.T) {
	corpus := os.Getenv("CTSEARCH_CORPUS")
	if corpus == "" {
		t.Skip("CTSEARCH_CORPUS does not name the novels")
	}
	const novels, page = 6, 2000
	for code, leastKept := range map[string][2]float64{"pt": {0.85, 0.6}, "fr": {0.85, 0.6}, "ro": {0.6, 0.3}, "es": {}, "it": {}} {
		language, _ := stem.ParseLanguage(code)
		names, err := filepath.Glob(filepath.Join(corpus, "books", code, "*"))
		if err != nil || len(names) < 10*novels {
			t.Fatal(len(names), err)
		}
		for i, size := range []int{Reach, page} {
			right, all := map[bool]float64{}, map[bool]float64{}
			for novel := range novels {
				data, err := os.ReadFile(names[10*novel])
				if err != nil {
					t.Fatal(err)
				}
				for part := range slices.Chunk(data, size) {
					text, real := typeset(string(part))
					ends := make(map[int]bool)
					for _, word := range Words(tokenize.Words(nil, []byte(text)), []byte(text), language) {
						ends[word.End] = true
					}
					for at, isReal := range real {
						if _, found := lineCut([]byte(text[max(at-4, 0):min(at+6, len(text))]), min(at, 4)+1); found {
							if all[isReal]++; ends[at] == isReal {
								right[isReal]++
							}
						}
					}
				}
			}
			joined, kept := right[false]/all[false], right[true]/all[true]
			t.Logf("%s in parts of %d bytes: joined %.2f%% of %.0f cuts, kept %.1f%% of %.0f hyphens", code, size, 100*joined, all[false], 100*kept, all[true])
			if !(joined >= 0.99) || kept < leastKept[i] {
				t.Error("that is too few")
			}
		}
	}
}
