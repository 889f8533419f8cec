package workload

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/tokenize"
)

const (
	runWords    = 6 // as far as NEAR reaches
	sampledRuns = 20000
	// The last ranks of each band. A small vocabulary gets shorter bands.
	lastCommonRank = 100
	lastMediumRank = 3000
)

// band is a range of frequency.
type band int

const (
	unusable band = iota // has digits or marks, which engines cut differently
	common
	medium
	rare
)

// word stands for the spellings that fold alike.
type word struct {
	// spelling is the most frequent one, in lower case. Engines fold it each in
	// their own way, and differ on the odd ones, such as "ª" for "a".
	spelling      string
	spellingCount int
	// varies is true if another spelling differs by more than case.
	varies bool
	count  int
	band   band
}

// variant is one spelling of a word.
type variant struct {
	word  *word
	lower string
	count int
}

// run is consecutive words of one passage.
type run [runWords]*word

// vocabulary counts words, and keeps an even sample of runs so that queries of
// several words can be made to match something.
type vocabulary struct {
	bySpelling map[string]*variant
	byFolded   map[string]*word
	words      []*word // in the order met, as a map's order would defeat the seed
	runs       []run
	runsSeen   int
	random     *rand.Rand
}

func newVocabulary(seed uint64) *vocabulary {
	return &vocabulary{
		bySpelling: map[string]*variant{},
		byFolded:   map[string]*word{},
		random:     rand.New(rand.NewPCG(seed, 0)),
	}
}

func (v *vocabulary) add(passage []byte) {
	var current run
	for i, span := range tokenize.Words(nil, passage) {
		found := v.find(passage[span.Start:span.End])
		w := found.word
		w.count++
		if found.count++; found.count > w.spellingCount {
			w.spelling, w.spellingCount = found.lower, found.count
		}
		current[i%runWords] = w
		if i%runWords == runWords-1 {
			v.sample(current)
		}
	}
}

func (v *vocabulary) find(spelling []byte) *variant {
	if known := v.bySpelling[string(spelling)]; known != nil {
		return known
	}
	text := string(spelling)
	folded, lower := tokenize.Fold(text), strings.ToLower(text)
	w := v.byFolded[folded]
	if w == nil {
		w = &word{spelling: lower}
		v.byFolded[folded] = w
		v.words = append(v.words, w)
	}
	w.varies = w.varies || lower != w.spelling
	v.bySpelling[text] = &variant{word: w, lower: lower}
	return v.bySpelling[text]
}

// sample is reservoir sampling.
func (v *vocabulary) sample(r run) {
	v.runsSeen++
	if len(v.runs) < sampledRuns {
		v.runs = append(v.runs, r)
	} else if slot := v.random.IntN(v.runsSeen); slot < sampledRuns {
		v.runs[slot] = r
	}
}

// assignBands ranks the usable words by count, and returns those of each band.
func (v *vocabulary) assignBands() map[band][]*word {
	ranked := slices.DeleteFunc(slices.Clone(v.words), func(w *word) bool {
		return strings.ContainsFunc(w.spelling, func(r rune) bool { return !unicode.IsLetter(r) })
	})
	slices.SortStableFunc(ranked, func(a, b *word) int { return cmp.Compare(b.count, a.count) })
	commonEnd, mediumEnd := min(lastCommonRank, len(ranked)/20), min(lastMediumRank, len(ranked)/4)
	bands := map[band][]*word{common: ranked[:commonEnd], medium: ranked[commonEnd:mediumEnd], rare: ranked[mediumEnd:]}
	for b, words := range bands {
		for _, w := range words {
			w.band = b
		}
	}
	return bands
}
