package stem

import (
	"math/bits"
	"unicode/utf8"
)

const (
	// Detect reads a text in windows of this many bytes, spread over all of it.
	windowBytes = 64
	mostWindows = 64
	// One more window must be read for each bytesPerWindow of text, up to
	// leastOfLongText, so that no quotation or preface can decide alone.
	bytesPerWindow  = 768
	leastOfLongText = 24
	// wordOverrun is how far past its window a word is followed.
	wordOverrun = 24

	// clearLead is the lead in points over every rival that ends the reading.
	clearLead = 18
	// Prose scores about five points a word in its own language. A text whose
	// best score is under leastPerWord is in none of the profiled languages,
	// unless it has no more than fewWords to judge by.
	leastPerWord = 2
	fewWords     = 6
)

// Detect returns the language of a UTF-8 text, or Unknown if it has no stemmer.
// On a few words the answer is a best guess. Detect reads a few kilobytes at
// most, from all over the text, and allocates nothing after its first call.
func Detect(text []byte) Language {
	cells := min(mostWindows, (len(text)+windowBytes-1)/windowBytes)
	least := min(leastOfLongText, 1+len(text)/bytesPerWindow)
	stride := max(windowBytes, len(text)/mostWindows)
	table := loadClues()

	var seen evidence
	read := 0
	// Counting with the bits reversed visits the middle, then the quarters, and
	// so on. The head, often a title or a licence, comes last.
	width := bits.Len(uint(max(cells, 1) - 1))
	for turn := 1; turn <= 1<<width; turn++ {
		cell := int(bits.Reverse8(uint8(turn)) >> (8 - width))
		if cell >= cells {
			continue
		}
		seen.readWindow(table, text, cell*stride)
		if read++; read >= least {
			if lang, lead := seen.verdict(); lead >= clearLead && lang != Unknown {
				return lang
			}
		}
	}
	lang, _ := seen.verdict()
	return lang
}

// evidence is what Detect has gathered so far.
type evidence struct {
	points       points
	words        int
	latinLetters int
	otherLetters int // of other scripts
}

// verdict returns the likeliest language and its lead over the next.
func (e *evidence) verdict() (lang Language, lead int) {
	best, second := 0, 0
	for candidate := range profiles {
		score := e.points.of(candidate)
		if score > best {
			lang = profiles[candidate].lang
		}
		best, second = max(best, score), max(second, min(best, score))
	}
	if e.otherLetters > e.latinLetters || e.words > fewWords && best < leastPerWord*e.words {
		return Unknown, 0
	}
	return lang, best - second
}

// readWindow scores the words that start in the window at start.
func (e *evidence) readWindow(table *clueTable, text []byte, start int) {
	end := min(len(text), start+windowBytes)
	text = text[:min(len(text), end+wordOverrun)]
	at := start
	if at > 0 {
		// The word that the window cuts belongs to the window before.
		for at < end && table.codes[text[at-1]] != notLetter {
			if text[at] >= firstNonLatinByte {
				e.otherLetters++
			}
			at++
		}
	}
	for at < end {
		var word spelling
		letters := 0
		for at < len(text) {
			code := table.codes[text[at]]
			if code != notASCII {
				at++
			} else {
				r, size := utf8.DecodeRune(text[at:])
				at += size
				if isCombiningMark(r) {
					word = word.withMark(r)
					e.points.add(table.forLetter(word.last()))
					continue
				}
				code = letterCode(r)
				e.points.add(table.forLetter(code))
				if isOtherScript(r) {
					e.otherLetters++
				}
			}
			if code == notLetter {
				break
			}
			word = word.then(code)
			letters++
		}
		if letters > 0 {
			e.words++
			e.latinLetters += letters
			e.points.add(table.forWord(word, letters))
		}
	}
}

// firstNonLatinByte is the first byte of Greek in UTF-8.
const firstNonLatinByte = 0xce

func isCombiningMark(r rune) bool {
	return r >= 0x300 && r < 0x370
}

// isOtherScript tells letters of other scripts from Latin letters, punctuation,
// symbols and emoji by their block, which is exact enough for a majority.
func isOtherScript(r rune) bool {
	return r >= 0x370 && r < 0x1e00 || r >= 0x3040 && r < 0xd800
}
