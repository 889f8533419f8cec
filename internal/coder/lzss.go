package coder

// lzss is the method of Storer and Szymanski (1982), laid out as by Okumura. A
// flag byte tells, from its lowest bit, which of the next eight items are
// literals. A match is 12 bits of distance and 4 of length.
type lzss struct{}

func (lzss) encode(text []byte) ([]byte, error) {
	var coded []byte
	var flag byte
	flagsAt := 0
	for m := range matches(text, shortestMatch+15) {
		if flag <<= 1; flag == 0 {
			flag, flagsAt, coded = 1, len(coded), append(coded, 0)
		}
		if m.length == 0 {
			coded = append(coded, m.literal)
			coded[flagsAt] |= flag
		} else {
			pair := (m.distance-1)<<4 | (m.length - shortestMatch)
			coded = append(coded, byte(pair>>8), byte(pair))
		}
	}
	return coded, nil
}

func (lzss) decode(coded []byte, size int) []byte {
	const spent = 1 // the flags are shifted out from under this mark
	text := newText(coded, size)
	for flags := spent; text != nil && len(text) < size && len(coded) > 0; {
		switch {
		case flags == spent:
			flags, coded = spent<<8|int(coded[0]), coded[1:]
		case flags&1 == 1:
			text = append(text, coded[0])
			flags, coded = flags>>1, coded[1:]
		case len(coded) < 2:
			return nil
		default:
			pair := int(coded[0])<<8 | int(coded[1])
			text = appendMatch(text, pair&15+shortestMatch, pair>>4+1)
			flags, coded = flags>>1, coded[2:]
		}
	}
	return text
}
