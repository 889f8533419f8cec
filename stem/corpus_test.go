package stem

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/tokenize"
)

// novelCounts is the number of novels under books in each language.
var novelCounts = map[Language]int{Spanish: 100, Portuguese: 100, French: 100, Italian: 70, Romanian: 100}

func corpusPath(t *testing.T, name string) string {
	t.Helper()
	root := os.Getenv("CTSEARCH_CORPUS")
	if root == "" {
		t.Skip("CTSEARCH_CORPUS does not name the folder of unpacked corpora")
	}
	return filepath.Join(root, name)
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func corpusLines(t *testing.T, name string, want int) []string {
	t.Helper()
	lines := strings.Split(strings.TrimSuffix(string(readFile(t, corpusPath(t, name))), "\n"), "\n")
	wantCount(t, "lines in "+name, len(lines), want)
	return lines
}

func wantCount(t *testing.T, what string, got, want int) {
	t.Helper()
	if got != want {
		t.Fatalf("%d %s, want %d", got, what, want)
	}
}

// wantShare logs a figure that the manual quotes, and fails if it is under least.
func wantShare(t *testing.T, what string, part, whole int, least float64) {
	t.Helper()
	percent := 100 * float64(part) / float64(whole)
	t.Logf("%s: %d of %d, %.2f%%", what, part, whole, percent)
	if whole == 0 || percent < least {
		t.Errorf("%s: %.2f%%, want %g%% or more", what, percent, least)
	}
}

func novelPaths(t *testing.T, lang Language) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(corpusPath(t, "books"), lang.String(), "*.txt"))
	if err != nil {
		t.Fatal(err)
	}
	wantCount(t, "novels in "+lang.String(), len(paths), novelCounts[lang])
	return paths
}

// distinctWords returns each spelling in the files once.
func distinctWords(t *testing.T, paths ...string) []string {
	t.Helper()
	var words []string
	var spans []tokenize.Span
	seen := map[string]bool{}
	for _, path := range paths {
		text := readFile(t, path)
		spans = tokenize.Words(spans[:0], text)
		for _, span := range spans {
			if word := text[span.Start:span.End]; !seen[string(word)] {
				words = append(words, string(word))
				seen[words[len(words)-1]] = true
			}
		}
	}
	return words
}

// languagesToCheck is a word list's own language, or all of them when
// CTSEARCH_EXHAUSTIVE is set, which takes longer.
func languagesToCheck(own Language) []Language {
	if os.Getenv("CTSEARCH_EXHAUSTIVE") != "" {
		return Languages()
	}
	return []Language{own}
}

func checkFile(t *testing.T, own Language, name string) {
	t.Helper()
	words := distinctWords(t, corpusPath(t, name))
	for _, lang := range languagesToCheck(own) {
		checkWords(t, lang, words)
	}
}

func TestEveryWordOfTheNovels(t *testing.T) {
	for own := range novelCounts {
		t.Run(own.String(), func(t *testing.T) {
			t.Parallel()
			words := distinctWords(t, novelPaths(t, own)...)
			for _, lang := range languagesToCheck(own) {
				checkWords(t, lang, words)
			}
			if own != Spanish {
				return
			}
			roots := map[string]bool{}
			for _, word := range words {
				root, _ := Split(own, word)
				roots[root] = true
			}
			wantShare(t, "fewer roots than words", len(words)-len(roots), len(words), 44)
		})
	}
}

var snowballLists = []struct {
	lang  Language
	name  string
	words int
}{
	{Spanish, "spanish", 28378},
	{Portuguese, "portuguese", 32016},
	{French, "french", 21655},
	{Italian, "italian", 35495},
	{Romanian, "romanian", 87642},
	{English, "english", 42649},
}

func TestSnowballVocabularies(t *testing.T) {
	for _, list := range snowballLists {
		t.Run(list.name, func(t *testing.T) {
			words := corpusLines(t, "snowball/"+list.name+"/voc.txt", list.words)
			stems := corpusLines(t, "snowball/"+list.name+"/output.txt", list.words)
			same, compared := 0, 0
			for i, word := range words {
				if strings.Contains(word, "'") { // Two words to ctsearch.
					continue
				}
				compared++
				if Stem(list.lang, word) == tokenize.Fold(stems[i]) {
					same++
				}
			}
			// The lists come from another release of the algorithms than the library.
			wantShare(t, "published stems", same, compared, 99)
			checkFile(t, list.lang, "snowball/"+list.name+"/voc.txt")
		})
	}
}

func TestCatalanGroupsAgreeWithSnowball(t *testing.T) {
	const count = 48897
	words := corpusLines(t, "snowball/catalan/voc.txt", count)
	stems := corpusLines(t, "snowball/catalan/output.txt", count)
	ours, theirs, both := map[string]int{}, map[string]int{}, map[string]int{}
	for i, word := range words {
		our, their := Stem(Catalan, word), tokenize.Fold(stems[i])
		ours[our]++
		theirs[their]++
		both[our+" "+their]++
	}
	pairs := func(groups map[string]int) (sum int) {
		for _, size := range groups {
			sum += size * (size - 1) / 2
		}
		return sum
	}
	t.Logf("%d groups, against Snowball's %d", len(ours), len(theirs))
	wantShare(t, "our pairs that Snowball joins", pairs(both), pairs(ours), 60)
	wantShare(t, "Snowball's pairs that we join", pairs(both), pairs(theirs), 60)
	checkFile(t, Catalan, "snowball/catalan/voc.txt")
}

const galicianTreebank = "galician/gl_treegal-ud-train.conllu"

func TestGalicianFormsMeetTheirLemmas(t *testing.T) {
	type pair struct{ form, lemma string }
	pairs, lemmas, stems := map[pair]bool{}, map[string]bool{}, map[string]bool{}
	for line := range strings.Lines(string(readFile(t, corpusPath(t, galicianTreebank)))) {
		fields := strings.Split(line, "\t")
		if len(fields) < 4 || !slices.Contains([]string{"NOUN", "VERB", "ADJ"}, fields[3]) {
			continue
		}
		p := pair{strings.ToLower(fields[1]), strings.ToLower(fields[2])}
		lemmas[p.lemma] = true
		stems[Stem(Galician, p.lemma)] = true
		if p.form != p.lemma {
			pairs[p] = true
		}
	}
	wantCount(t, "pairs", len(pairs), 1622)
	wantCount(t, "lemmas", len(lemmas), 2284)
	joined := 0
	for p := range pairs {
		if Stem(Galician, p.form) == Stem(Galician, p.lemma) {
			joined++
		}
	}
	wantShare(t, "forms with their lemma's stem", joined, len(pairs), 85)
	wantShare(t, "stems of the lemmas", len(stems), len(lemmas), 82)
	checkFile(t, Galician, galicianTreebank)
}

func TestDetectNovels(t *testing.T) {
	right, all := 0, 0
	for lang := range novelCounts {
		for _, path := range novelPaths(t, lang) {
			all++
			if got := Detect(readFile(t, path)); got == lang {
				right++
			} else {
				t.Logf("%s is taken for %v", filepath.Base(path), got)
			}
		}
	}
	wantShare(t, "novels", right, all, 99)
}

func TestDetectPassages(t *testing.T) {
	right, all := 0, 0
	for line := range bytes.Lines(readFile(t, corpusPath(t, "passages.jsonl"))) {
		var passage struct{ ID, Text string }
		if err := json.Unmarshal(line, &passage); err != nil {
			t.Fatal(err)
		}
		all++
		if strings.HasPrefix(passage.ID, Detect([]byte(passage.Text)).String()+"/") {
			right++
		}
	}
	wantCount(t, "passages", all, 161991)
	wantShare(t, "passages", right, all, 99.8)
}

func TestDetectSentences(t *testing.T) {
	right, all := 0, 0
	for line := range bytes.Lines(readFile(t, corpusPath(t, galicianTreebank))) {
		if sentence, ok := bytes.CutPrefix(line, []byte("# text = ")); ok {
			all++
			if Detect(sentence) == Galician {
				right++
			}
		}
	}
	wantCount(t, "Galician sentences", all, 600)
	wantShare(t, "Galician sentences", right, all, 88)

	right = 0
	questions := corpusLines(t, "xquad/es-questions.tsv", 1190)
	for _, line := range questions {
		if _, question, _ := strings.Cut(line, "\t"); Detect([]byte(question)) == Spanish {
			right++
		}
	}
	wantShare(t, "Spanish questions", right, len(questions), 93)
}
