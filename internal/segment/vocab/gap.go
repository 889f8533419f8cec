package vocab

import (
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// A Gap names the separator that is implied between two words, and so has no code. In
// the spaceless model that is always one space. In the joined model a word may name
// another for one of its sides, and is then one more spelling of its term.
//
// The gap between two symbols is the AND of the sides that meet, so NoGap overrides all
// others, and all others override Space.
type Gap uint8

// The gaps that every segment has. Those between are its own.
const (
	NoGap Gap = 0
	Space Gap = 15
)

const (
	// MaxGaps is how many gaps a segment may have of its own, numbered from 1.
	MaxGaps = int(Space) - 1
	// MaxGapSize bounds the text of a gap, which never has a line end.
	MaxGapSize = gapSize - 1

	gapSize = 8
)

// Sides is the gap before a symbol, in the low half, and the one after it.
type Sides uint8

// The sides of a separator, and of a word that is not joined.
const (
	bareSides  = Sides(NoGap<<4 | NoGap)
	PlainSides = Sides(Space<<4 | Space)
)

// SidesOf returns the sides of a word.
func SidesOf(before, after Gap) Sides { return Sides(after<<4 | before) }

// Before returns the gap that the symbol asks for after a word.
func (s Sides) Before() Gap { return Gap(s) & Space }

// After returns the gap that the symbol asks for before a word.
func (s Sides) After() Gap { return Gap(s >> 4) }

// gapTexts has the text of each gap, and its size in the last byte.
type gapTexts [Space + 1][gapSize]byte

func readGaps(own packed.Fields) (texts gapTexts) {
	texts[Space] = [gapSize]byte{0: ' ', MaxGapSize: 1}
	for gap := Gap(1); len(own) > 0; gap++ {
		text := own.Bytes()
		guard.Expect(gap < Space && len(text) <= MaxGapSize, "an impossible gap")
		texts[gap][MaxGapSize] = byte(copy(texts[gap][:], text))
	}
	return texts
}

func (g *gapTexts) of(gap Gap) []byte { return g[gap][:g[gap][MaxGapSize]] }
