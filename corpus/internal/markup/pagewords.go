package markup

import (
	"bytes"
	"unicode"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxLineWords is the most words of a line that are matched with its text.
const maxLineWords = 128

// A fragment is some text of PAGE XML, and where it is printed.
type fragment struct {
	text    []byte
	spot    *flow.Spot
	element int
}

// joinParts returns the text of the lines, words or glyphs of a zone. The text of
// a line or a word is preferred to its parts, as that is where people correct it.
func (z *zone) joinParts() (all []fragment) {
	for _, part := range z.parts {
		if part.kind == regionZone || part.kind == orderZone {
			continue
		}
		own := part.joinParts()
		if text := bytes.TrimSpace(part.text); len(text) > 0 {
			own = part.align(text, own)
		}
		if len(own) > 0 && len(all) > 0 && part.kind != glyphZone {
			all = append(all, fragment{text: [][]byte{lineZone: lineEnd, wordZone: space}[part.kind]})
		}
		all = append(all, own...)
	}
	if z.kind == wordZone && len(all) > 0 {
		for _, glyph := range all {
			z.Include(glyph.spot)
		}
		return []fragment{{joinFragments(all), &z.Spot, z.element}}
	}
	for i := range all {
		if all[i].spot.IsEmpty() {
			all[i].spot = &z.Spot
		}
	}
	return all
}

var lineEnd, space = []byte("\n"), []byte(" ")

func joinFragments(all []fragment) (text []byte) {
	for _, f := range all {
		text = append(text, f.text...)
	}
	return text
}

// align gives the text of a line the places of its words, which may not have been corrected with it.
// Between those that agree, the words pair off in order, or else share the room that is there.
func (z *zone) align(text []byte, parts []fragment) (all []fragment) {
	var words []fragment
	for _, part := range parts {
		if !flow.IsBlank(part.text) && part.spot != &z.Spot {
			words = append(words, part)
		}
	}
	tokens := bytes.Fields(text)
	if z.kind != lineZone || len(words) == 0 || max(len(words), len(tokens)) > maxLineWords || bytes.ContainsAny(text, "\n\r\f") {
		return []fragment{{text, &z.Spot, z.element}}
	}
	token, word := 0, 0
	for _, pair := range agreeing(tokens, words) {
		between := z.roomFor(words, word, pair[1])
		for i := token; i < min(pair[0]+1, len(tokens)); i++ {
			f := fragment{spot: between, element: z.element}
			if i == pair[0] || pair[0]-token == pair[1]-word {
				f = words[pair[1]-(pair[0]-i)]
			}
			f.text = tokens[i]
			all = append(all, f, fragment{text: space})
		}
		token, word = pair[0]+1, pair[1]+1
	}
	return all[:len(all)-1]
}

// roomFor returns the place of some words of a line, or if they are none the gap where they would be.
func (z *zone) roomFor(words []fragment, first, end int) *flow.Spot {
	room := &flow.Spot{Page: z.Page}
	for _, word := range words[first:end] {
		room.Include(word.spot)
	}
	if first < end {
		return room
	}
	near := words[min(first, len(words)-1)].spot
	room.Left, room.Top, room.Right, room.Bottom = z.Left, near.Top, z.Right, near.Bottom
	if first > 0 {
		room.Left = words[first-1].spot.Right
	}
	if end < len(words) {
		room.Right = near.Left
	}
	if room.IsEmpty() {
		room.Left, room.Right = near.Left, near.Right
	}
	return room
}

// agreeing returns the longest series of tokens and words with the same letters, and then the pair of their ends.
func agreeing(tokens [][]byte, words []fragment) (pairs [][2]int) {
	letters := func(text []byte) string {
		return string(bytes.Map(func(r rune) rune {
			if !flow.InWord(r) {
				return -1
			}
			return unicode.ToLower(r)
		}, text))
	}
	a, b := make([]string, len(tokens)), make([]string, len(words))
	for i := range a {
		a[i] = letters(tokens[i])
	}
	for j := range b {
		b[j] = letters(words[j].text)
	}
	row := len(b) + 1
	longest := make([]uint8, (len(a)+1)*row) // from each pair on
	for i := len(a) - 1; i >= 0; i-- {
		for j := len(b) - 1; j >= 0; j-- {
			if longest[i*row+j] = max(longest[(i+1)*row+j], longest[i*row+j+1]); a[i] == b[j] {
				longest[i*row+j] = 1 + longest[(i+1)*row+j+1]
			}
		}
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch below, beside := longest[(i+1)*row+j], longest[i*row+j+1]; {
		case longest[(i+1)*row+j+1] == longest[i*row+j]: // nothing is lost by going on with both
			i, j = i+1, j+1
		case a[i] == b[j]:
			pairs, i, j = append(pairs, [2]int{i, j}), i+1, j+1
		case below >= beside:
			i++
		default:
			j++
		}
	}
	return append(pairs, [2]int{len(a), len(b)})
}
