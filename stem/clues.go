package stem

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// points holds a 16-bit score for each profile, four to a word so that adding
// them all takes three additions. Detect reads too little to overflow one.
type points [3]uint64

func (p *points) add(q *points) {
	p[0] += q[0]
	p[1] += q[1]
	p[2] += q[2]
}

func (p *points) of(profile int) int {
	return int(uint16(p[profile/4] >> (profile % 4 * 16)))
}

// raise makes a profile's score at least score.
func (p *points) raise(profile, score int) {
	p[profile/4] += uint64(max(0, score-p.of(profile))) << (profile % 4 * 16)
}

// A spelling holds the codes of a word's last eight letters, the last in the
// lowest byte.
type spelling uint64

func (s spelling) then(code byte) spelling { return s<<8 | spelling(code) }

func (s spelling) last() byte { return byte(s) }

// ending returns the key of the last letters, which no whole word can have.
func (s spelling) ending(letters int) spelling {
	return s&(1<<(8*letters)-1) | notASCII<<56
}

// A letter's code is its lower case in Latin-1, or one of these.
const (
	notLetter = iota
	notASCII  // marks the bytes that need decoding
	codeABreve
	codeSComma
	codeTComma
	codeOtherLatin
)

func letterCode(r rune) byte {
	switch {
	case r|0x20 >= 'a' && r|0x20 <= 'z', r >= 'À' && r <= 'Þ' && r != '×':
		return byte(r | 0x20)
	case r >= 'ß' && r <= 'ÿ' && r != '÷', r == '·':
		return byte(r)
	case r >= 0x100 && r < 0x250, r >= 0x1e00 && r < 0x1f00:
		switch unicode.ToLower(r) {
		case 'ă':
			return codeABreve
		case 'ș', 'ş':
			return codeSComma
		case 'ț', 'ţ':
			return codeTComma
		case 'œ':
			return 'e'
		case 'ĭ', 'ŭ', 'ĕ': // Old Romanian spelling, and nothing to go by.
			return 'i'
		}
		return codeOtherLatin
	}
	return notLetter
}

// withMark composes the last letter with a combining mark, if the profiles know
// such a letter.
func (s spelling) withMark(mark rune) spelling {
	var plain, composed string
	switch mark {
	case '\u0300':
		plain, composed = "aeiou", "àèìòù"
	case '\u0301':
		plain, composed = "aeiou", "áéíóú"
	case '\u0302':
		plain, composed = "aeiou", "âêîôû"
	case '\u0303':
		plain, composed = "aon", "ãõñ"
	case '\u0306':
		plain, composed = "a", "ă"
	case '\u0308':
		plain, composed = "aeiou", "äëïöü"
	case '\u0326', '\u0327':
		plain, composed = "cst", "çșț"
	}
	at := strings.IndexByte(plain, s.last())
	if at < 0 {
		return s
	}
	r, _ := utf8.DecodeRuneInString(composed[2*at:]) // Each takes two bytes.
	return (s >> 8).then(letterCode(r))
}

const (
	longestClueWord   = 8
	longestClueEnding = 4
	clueSlotBits      = 13
)

// A clueTable finds the points that a word, an ending or a letter gives each profile.
type clueTable struct {
	codes    [256]byte
	byLetter [256]uint16
	slots    [1 << clueSlotBits]uint16 // indexes of clues, by open addressing
	clues    []clue                    // the first is empty and stands for no clue
}

type clue struct {
	key    spelling
	points points
}

// slot returns where key is, or where it would go.
func (t *clueTable) slot(key spelling) *uint16 {
	for at := uint64(key) * 0x9e3779b97f4a7c15 >> (64 - clueSlotBits); ; at++ {
		slot := &t.slots[at%(1<<clueSlotBits)]
		if *slot == 0 || t.clues[*slot].key == key {
			return slot
		}
	}
}

func (t *clueTable) forLetter(code byte) *points {
	return &t.clues[t.byLetter[code]].points
}

// forWord returns the points of a listed word, or else of its longest listed ending.
func (t *clueTable) forWord(word spelling, letters int) *points {
	found := uint16(0)
	if letters <= longestClueWord {
		found = *t.slot(word)
	}
	for n := min(letters-1, longestClueEnding); found == 0 && n > 0; n-- {
		found = *t.slot(word.ending(n))
	}
	return &t.clues[found].points
}

var clues struct {
	once  sync.Once
	table clueTable
}

func loadClues() *clueTable {
	clues.once.Do(func() { clues.table.fill() })
	return &clues.table
}

func (t *clueTable) fill() {
	for b := range t.codes {
		t.codes[b] = notASCII
		if b < utf8.RuneSelf {
			t.codes[b] = letterCode(rune(b))
		}
	}
	t.clues = make([]clue, 1, 2560)
	for i := range profiles {
		p := &profiles[i]
		for _, tier := range [...]struct {
			words string
			score int
		}{{p.commonest, commonestPoints}, {p.common, commonPoints}, {p.occasional, occasionalPoints}} {
			for word := range strings.FieldsSeq(tier.words) {
				key, _ := spell(word)
				t.clueAt(t.slot(key), key).raise(i, tier.score)
			}
		}
		for ending := range strings.FieldsSeq(p.endings) {
			word, letters := spell(ending)
			key := word.ending(letters)
			t.clueAt(t.slot(key), key).raise(i, endingPoints[letters])
		}
		for _, r := range p.letters {
			t.clueAt(&t.byLetter[letterCode(r)], 0).raise(i, letterPoints)
		}
	}
	t.inheritEndings()
}

// inheritEndings gives each ending the points of the shorter ones within it, so
// that one lookup finds them all.
func (t *clueTable) inheritEndings() {
	for i := 1; i < len(t.clues); i++ {
		c := &t.clues[i]
		if c.key>>56 != notASCII {
			continue
		}
		for n := 1; n < longestClueEnding; n++ {
			shorter := &t.clues[*t.slot(c.key.ending(n))].points
			for profile := range profiles {
				c.points.raise(profile, shorter.of(profile))
			}
		}
	}
}

// clueAt returns the points of the clue in a slot, adding the clue if it is new.
func (t *clueTable) clueAt(slot *uint16, key spelling) *points {
	if *slot == 0 {
		*slot = uint16(len(t.clues))
		t.clues = append(t.clues, clue{key: key})
	}
	return &t.clues[*slot].points
}

func spell(word string) (s spelling, letters int) {
	for _, r := range word {
		s = s.then(letterCode(r))
		letters++
	}
	return s, letters
}
