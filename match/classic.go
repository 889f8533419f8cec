package match

import "github.com/ctsearch/ctsearch/wordcodec"

// maxPatterns is the most codes that the classic algorithms search for one by one.
const maxPatterns = 16

// pattern is one code, prepared for a classic string search.
type pattern struct {
	code   [wordcodec.MaxLen]byte
	length int
	// distance[b] is how far the last b in the code is from the code's end: 1 for
	// its last byte, and length+1 for a byte that it lacks.
	distance [256]uint8
	// goodSuffix[i] is the shift that is safe once code[i:] has matched and code[i-1] has not.
	goodSuffix [wordcodec.MaxLen + 1]uint8
	// border[i] is the length of the longest proper prefix of code[:i] that is also its suffix.
	border [wordcodec.MaxLen + 1]uint8
}

func (p *pattern) prepare(bytes []byte) {
	p.length = copy(p.code[:], bytes)
	for b := range p.distance {
		p.distance[b] = uint8(p.length + 1)
	}
	for i, b := range bytes {
		p.distance[b] = uint8(p.length - i)
	}
	// With at most four bytes, the tables are best computed from their definitions.
	for i := range p.length + 1 {
		shift := 1
		for !shiftAgrees(bytes, i, shift) {
			shift++
		}
		p.goodSuffix[i] = uint8(shift)

		border := max(i-1, 0)
		for string(bytes[:border]) != string(bytes[i-border:i]) {
			border--
		}
		p.border[i] = uint8(border)
	}
}

// shiftAgrees reports whether code, moved right by shift, could match a text
// known to hold code[matched:] and, just before it, a byte other than code's.
func shiftAgrees(code []byte, matched, shift int) bool {
	for i := max(matched, shift); i < len(code); i++ {
		if code[i-shift] != code[i] {
			return false
		}
	}
	return matched-1 < shift || code[matched-1-shift] != code[matched-1]
}

// search appends every position in [from, to) where the pattern's bytes occur.
func (p *pattern) search(algorithm Algorithm, dst []uint32, text []byte, from, to int) []uint32 {
	text = text[:min(to+p.length-1, len(text))]
	switch algorithm {
	case BoyerMoore:
		return p.boyerMoore(dst, text, from)
	case Sunday:
		return p.sunday(dst, text, from)
	default:
		return p.knuthMorrisPratt(dst, text, from)
	}
}

func (p *pattern) boyerMoore(dst []uint32, text []byte, pos int) []uint32 {
	code := p.code[:p.length]
	for pos+len(code) <= len(text) {
		i := len(code)
		for i > 0 && text[pos+i-1] == code[i-1] {
			i--
		}
		shift := int(p.goodSuffix[i])
		if i == 0 {
			dst = append(dst, uint32(pos))
		} else {
			shift = max(shift, int(p.distance[text[pos+i-1]])-1-(len(code)-i))
		}
		pos += shift
	}
	return dst
}

func (p *pattern) sunday(dst []uint32, text []byte, pos int) []uint32 {
	code := p.code[:p.length]
	for pos+len(code) <= len(text) {
		i := 0
		for i < len(code) && text[pos+i] == code[i] {
			i++
		}
		if i == len(code) {
			dst = append(dst, uint32(pos))
		}
		if pos+len(code) == len(text) {
			break
		}
		pos += int(p.distance[text[pos+len(code)]])
	}
	return dst
}

func (p *pattern) knuthMorrisPratt(dst []uint32, text []byte, pos int) []uint32 {
	code := p.code[:p.length]
	matched := 0
	for ; pos < len(text); pos++ {
		for matched > 0 && text[pos] != code[matched] {
			matched = int(p.border[matched])
		}
		if text[pos] != code[matched] {
			continue
		}
		if matched++; matched == len(code) {
			dst = append(dst, uint32(pos+1-matched))
			matched = int(p.border[matched])
		}
	}
	return dst
}
