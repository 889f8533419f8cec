package segment

import "github.com/ctsearch/ctsearch/wordcodec"

// WordAfter returns the first word that starts in [pos, limit).
func (r *Reader) WordAfter(pos, limit int) (symbol uint32, word Span, found bool) {
	for pos < limit {
		symbol, next := r.Next(pos)
		if r.vocabulary.IsWord(symbol) {
			return symbol, Span{pos, next}, true
		}
		pos = next
	}
	return 0, Span{}, false
}

// WordBefore returns the last word that lies in [limit, pos).
func (r *Reader) WordBefore(pos, limit int) (symbol uint32, word Span, found bool) {
	for pos > limit {
		symbol, start := r.Previous(pos)
		if r.vocabulary.IsWord(symbol) {
			return symbol, Span{start, pos}, true
		}
		pos = start
	}
	return 0, Span{}, false
}

// HasFewerWords reports whether fewer than count words lie between two positions. It is
// for a small count.
func (r *Reader) HasFewerWords(count, from, to int) bool {
	// Most pairs are far apart, which a sum tells without a mispredicted branch.
	if end, classes := from+2*count+6, r.byteClasses(); classes != nil && end <= to && r.reach(from, end) == end &&
		classes.leastWords(r.codes[from-r.part.start:end-r.part.start]) >= count {
		return false
	}
	return to-from < count || r.WordsUpTo(count, from, to) < count // every word takes a byte at least
}

// WordsUpTo counts the words between two positions, up to a small limit.
func (r *Reader) WordsUpTo(limit, from, to int) int {
	words, _ := r.PassWords(from, to, limit)
	return words
}

// PassWords passes up to count words of [pos, limit). It returns how many, and where the last ends, or else pos.
func (r *Reader) PassWords(pos, limit, count int) (words, end int) {
	for words < count && pos < limit {
		if classes := r.byteClasses(); classes != nil {
			to := r.reach(pos, min(limit, pos+min(count-words, 1<<10)*wordcodec.MaxLen))
			passed, size := classes.passAhead(r.codes[pos-r.part.start:to-r.part.start], count-words)
			if pos, words = pos+size, words+passed; words == count {
				break
			}
		}
		_, word, found := r.WordAfter(pos, limit)
		if !found {
			break
		}
		pos, words = word.End, words+1
	}
	return words, pos
}

// PassWordsBack is PassWords for those before a position that are on its line. It returns where the first starts.
func (r *Reader) PassWordsBack(document Text, pos, limit, count int) (words, start int) {
	for start = pos; words < count && pos > limit; {
		if classes := r.byteClasses(); classes != nil && pos == start {
			r.reach(pos-1, pos)
			from := max(limit, pos-min(count-words, 1<<10)*wordcodec.MaxLen, r.part.start)
			r.reach(from, pos)
			passed, size := classes.passBack(r.codes[from-r.part.start:pos-r.part.start], count-words)
			if pos, start, words = pos-size, pos-size, words+passed; words == count {
				break
			}
		}
		var symbol uint32
		if symbol, pos = r.Previous(pos); r.EndsLine(document, symbol) {
			break
		}
		if r.IsWord(symbol) {
			start, words = pos, words+1
		}
	}
	return words, start
}

// byteClasses tell of each byte of a dense code what it is, so that words are passed without decoding them.
type byteClasses [256]uint8

const (
	endsCode = 1 << iota
	startsWord
	// startsAnything is that of a byte which may start a word or a separator, or what holds a line end.
	startsAnything
	mayStartSeparator
)

// byteClasses returns nil unless the reader steps through a dense code.
func (r *Reader) byteClasses() *byteClasses {
	if r.classes == nil && r.direct && r.code.Stoppers() > 0 {
		r.classes = r.classifyBytes()
	}
	return r.classes
}

func (s *Segment) newByteClasses() *byteClasses {
	var room [wordcodec.MaxLen]byte
	classes, code := new(byteClasses), s.textCode()
	for b := range classes {
		if classes[b] = startsWord; b >= 256-code.Stoppers() {
			classes[b] |= endsCode
		}
	}
	for symbol := range s.Vocabulary().Separators().All() { // which neither have shortcuts nor lend them
		if first := &classes[code.Append(room[:0], symbol)[0]]; *first&endsCode != 0 {
			*first = endsCode | mayStartSeparator
		} else {
			*first |= startsAnything | mayStartSeparator
		}
	}
	for symbol := range s.Vocabulary().LineBreaks().All() {
		classes[code.Append(room[:0], symbol)[0]] |= startsAnything
		for _, cut := range code.Shortcuts(symbol, symbol) {
			classes[code.Byte(cut.Lender)] |= startsAnything
		}
		if code.Lends(symbol) {
			classes[code.AppendLender(room[:0], uint8(symbol))[0]] |= startsAnything
		}
	}
	return classes
}

// leastWords returns no more than the number of words that start in some codes.
func (c *byteClasses) leastWords(codes []byte) (words int) {
	for _, b := range codes {
		words += int(c[b]&endsCode) - int(c[b]/mayStartSeparator)
	}
	return words
}

// passAhead passes up to count words at the start of some codes, as far as their bytes tell.
// It returns how many, and the size up to the end of the last.
func (c *byteClasses) passAhead(codes []byte, count int) (words, size int) {
	first, fresh := 0, -1 // the class of the current code's first byte; all ones at its start
	for i, b := range codes {
		class := int(c[b])
		if first ^= (first ^ class) & fresh; first&startsAnything != 0 {
			break
		}
		ended := first >> 1 & class & endsCode
		if fresh, size, words = -(class & endsCode), size+(i+1-size)&-ended, words+ended; words == count {
			break
		}
	}
	return words, size
}

// passBack is passAhead from the end of the codes. It leaves their first byte.
func (c *byteClasses) passBack(codes []byte, count int) (words, size int) {
	for i := len(codes) - 1; i > 0 && words < count; i-- {
		first := int(c[codes[i]]) & -int(c[codes[i-1]]&endsCode)
		if first&startsAnything != 0 {
			break
		}
		started := first >> 1 & 1
		size, words = size+(len(codes)-i-size)&-started, words+started
	}
	return words, size
}
