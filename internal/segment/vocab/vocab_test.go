package vocab

import (
	"bytes"
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// written is a vocabulary, and what went into it.
type written struct {
	*Vocabulary
	terms     []string // the keys
	lists     []postings.List
	spellings map[string][]string // by key
	texts     []string            // by symbol
	isWord    map[string]bool
	joins     map[string][2]string // the gaps that a word names for before and after it
}

func randomText(random *rand.Rand, starts, letters []string) string {
	text := starts[random.IntN(len(starts))]
	for range 1 + random.IntN(5) {
		text += letters[random.IntN(len(letters))]
	}
	return text
}

// randomWord has few letters, and beginnings around the 8 bytes of a head, the 15
// of a count, the 30 of a short key, the 127 of a patch and the 255 that an edit drops.
func randomWord(random *rand.Rand) string {
	word := randomText(random,
		[]string{"", "", "", "A", "abababa", "abababababab", "ababababababababab", "áéíóúáé", strings.Repeat("b", 125), strings.Repeat("c", 27), strings.Repeat("d", 270)},
		[]string{"a", "a", "b", "b", "z", "á", "ñ", "ș", "ß", "œ", "\u0301", "ɐ", "ạ", "я", "7"})
	if random.IntN(5) == 0 {
		return strings.ToUpper(word)
	}
	return word
}

func write(t *testing.T, random *rand.Rand, words int) *written {
	const unlistedFrom = 50
	v := &written{spellings: make(map[string][]string), isWord: make(map[string]bool), joins: make(map[string][2]string)}
	for range words {
		v.isWord[randomWord(random)] = true
	}
	for range 100 {
		v.isWord[randomText(random, []string{"", strings.Repeat("-", 12)}, []string{"", " ", "\n", "\r", "\x00", "\xff"})] = false
	}
	for _, text := range slices.Sorted(maps.Keys(v.isWord)) {
		key := string(AppendKey(nil, []byte(text), v.isWord[text]))
		v.spellings[key] = append(v.spellings[key], text)
	}
	var byLength [wordcodec.MaxLen][]string
	lengths := make(map[string]int)
	for _, key := range slices.Sorted(maps.Keys(v.spellings)) {
		for _, text := range v.spellings[key] {
			lengths[text] = random.IntN(wordcodec.MaxLen)
			byLength[lengths[text]] = append(byLength[lengths[text]], text)
		}
	}
	v.texts = slices.Concat(byLength[:]...)
	symbols := make(map[string]uint32)
	for symbol, text := range v.texts {
		symbols[text] = uint32(symbol)
	}
	w := Writer{Slots: SlotsFor(1<<30, len(v.texts)/3), Gaps: []string{", ", "'", "... — "[:7]}}
	universe := postings.Universe{Documents: 1000, Windows: 400}
	for _, key := range slices.Sorted(maps.Keys(v.spellings)) {
		w.Entry([]byte(key))
		for i, text := range v.spellings[key] {
			sides := PlainSides
			if gap := random.IntN(12); gap < len(w.Gaps) {
				sides, v.joins[text] = SidesOf(Space, Gap(gap+1)), [2]string{1: w.Gaps[gap]}
			} else if gap == len(w.Gaps) {
				sides, v.joins[text] = SidesOf(1, Space), [2]string{w.Gaps[0]}
			}
			w.Spelling([]byte(text), sides, symbols[text], lengths[text]+1, i+1 == len(v.spellings[key]))
		}
		if !v.isWord[v.spellings[key][0]] {
			continue
		}
		shape := postings.Shape{Documents: 1 + random.IntN(1<<random.IntN(10))}
		if shape.Count = shape.Documents + random.IntN(3); shape.Count < unlistedFrom {
			shape.Windows = random.IntN(1 << random.IntN(18))
		}
		list := postings.List{Shape: shape, At: w.Shape(universe, shape)}
		v.terms, v.lists = append(v.terms, key), append(v.lists, list)
	}
	v.Vocabulary = Open(packedtest.Group(t, w.Sections()...), universe)
	return v
}

// expectAt checks the cursor's term. It skips the shape and the spellings at
// random, since those streams catch up only when asked.
func (v *written) expectAt(t *testing.T, random *rand.Rand, c *Cursor, ordinal int) {
	t.Helper()
	key := v.terms[ordinal]
	if c.Ordinal() != ordinal || string(c.Key()) != key {
		t.Fatalf("at %d %q, want %d %q", c.Ordinal(), c.Key(), ordinal, key)
	}
	if random.IntN(2) == 0 && c.List() != v.lists[ordinal] {
		t.Fatalf("%q has the list %+v, want %+v", key, c.List(), v.lists[ordinal])
	}
	if random.IntN(2) == 0 && !slices.EqualFunc(c.Spellings(), v.spellings[key], func(s Spelling, want string) bool {
		return string(c.AppendSpelling([]byte("x"), s)) == "x"+want && v.texts[s.Symbol] == want
	}) {
		t.Fatalf("%q does not give back %q", key, v.spellings[key])
	}
}

func TestACursorMovesAsOverASortedSlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, words := range []int{0, 1, 40, 8000} {
		v := write(t, random, words)
		var c Cursor
		c.Reset(v.Vocabulary)
		at := -1
		for range 100 + 5*words {
			target, found := AppendKey(nil, []byte(randomWord(random)), true), false
			switch move := random.IntN(6); {
			case move == 0:
				found, at = c.Next(), min(at+1, len(v.terms))
			case move == 1 && words > 0:
				at, found = random.IntN(len(v.terms)), true
				c.MoveTo(at)
			case move == 2:
				needle, atEnd, holds := append([]byte("b"), target[:min(len(target), random.IntN(3))]...), random.IntN(2) == 0, bytes.Contains
				if atEnd {
					holds = bytes.HasSuffix
				}
				for at = min(at+1, len(v.terms)); at < len(v.terms) && !holds([]byte(v.terms[at]), needle); {
					at++
				}
				found = c.NextHolding(needle, atEnd)
			default:
				if move == 3 && words > 0 { // close by, as a pattern seeks
					near := v.terms[min(max(at+random.IntN(50)-5, 0), len(v.terms)-1)]
					target = []byte(near[:max(len(near)-random.IntN(2), 0)] + []string{"", "\x00", "b"}[random.IntN(3)])
				}
				at, _ = slices.BinarySearch(v.terms, string(target))
				found = c.Seek(target)
			}
			if found != (at < len(v.terms)) {
				t.Fatalf("the move to term %d of %d reports %v", at, len(v.terms), found)
			}
			if found {
				v.expectAt(t, random, &c, at)
			}
		}
	}
}

func TestEverySymbolGivesBackItsText(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	v := write(t, random, 8000)
	if v.Symbols() != len(v.texts) || v.Terms() != len(v.terms) {
		t.Fatalf("%d symbols and %d terms, want %d and %d", v.Symbols(), v.Terms(), len(v.texts), len(v.terms))
	}
	var symbols []uint32
	var want strings.Builder
	afterWord, after := true, ""
	for _, number := range random.Perm(len(v.texts)) {
		symbol, text := uint32(number), v.texts[number]
		if afterWord && v.isWord[text] {
			if after != "" && v.joins[text][0] != "" { // no text has two such words side by side
				symbols = append(symbols, uint32(len(v.texts)-1))
				want.WriteString(v.texts[len(v.texts)-1])
			} else {
				want.WriteString(cmp.Or(after, v.joins[text][0], " "))
			}
		}
		want.WriteString(text)
		symbols, afterWord, after = append(symbols, symbol), v.isWord[text], v.joins[text][1]
		if v.IsWord(symbol) != afterWord || v.Separators().Has(symbol) == afterWord ||
			v.LineBreaks().Has(symbol) != strings.ContainsAny(text, "\r\n") {
			t.Fatalf("%q is of the wrong kind", text)
		}
	}
	// A table spells symbols out until it has filled its slots.
	for _, filled := range []bool{false, true} {
		table := newTable(v.Vocabulary)
		if table.filled.Store(!filled); filled {
			table.Expect(1 << 30)
		}
		if has := len(table.slots.Load().data) / slotSize; (has == len(v.texts)) != filled {
			t.Fatalf("%d slots for %d symbols", has, len(v.texts))
		}
		if got, last := table.Append(nil, symbols, Space); string(got) != want.String() || (last != NoGap) != afterWord {
			t.Fatal("the symbols do not make the text")
		}
		for symbol, text := range v.texts {
			if got := table.Count(uint32(symbol), '\n'); got != strings.Count(text, "\n") {
				t.Fatalf("%q has %d line feeds", text, got)
			}
			if got := string(table.GapBefore(uint32(symbol), Space)); v.isWord[text] && got != cmp.Or(v.joins[text][0], " ") || !v.isWord[text] && got != "" {
				t.Fatalf("%q comes after %q", text, got)
			}
		}
	}
}

// oneEditApart is by the definition: some one letter is added, dropped or changed, or none.
func oneEditApart(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	restOfA, restOfB := a[min(1, len(a)):], b[min(1, len(b)):]
	return slices.Equal(restOfA, restOfB) || slices.Equal(restOfA, b) || slices.Equal(a, restOfB)
}

func TestADirectoryChangesNoAnswer(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	v, enumerated := write(t, random, 3000), 0
	var c Cursor
	c.Reset(v.Vocabulary)
	for round := range 4000 {
		key := string(AppendKey(nil, []byte(randomWord(random)), true))
		want, has := slices.BinarySearch(v.terms, key)
		if ordinal, list, found := c.LookUp(key); found != has || found && (ordinal != want || list != v.lists[want]) {
			t.Fatalf("%q is term %d with %+v: %v", key, ordinal, list, found)
		}
		if round == 500 && v.directory.Load() != nil {
			t.Fatal("a few words were enough to make the directory")
		}
		if round < 3600 {
			continue
		}
		neighbours, known := v.AppendNeighbours(nil, key)
		if !known {
			continue
		}
		enumerated++
		terms := slices.DeleteFunc(slices.Clone(neighbours), func(word string) bool { return v.spellings[word] == nil })
		near := slices.DeleteFunc(slices.Clone(v.terms), func(term string) bool { return !oneEditApart([]rune(term), []rune(key)) })
		if !slices.Equal(terms, near) {
			t.Fatalf("%q is near %q, want %q", key, terms, near)
		}
	}
	if enumerated < 200 {
		t.Errorf("only %d words had their neighbours listed", enumerated)
	}
}
