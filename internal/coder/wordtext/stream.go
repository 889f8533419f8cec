package wordtext

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/wordcodec"
)

const (
	separatorTag = 0
	wordTag      = 1
)

type symbol struct {
	tag  byte
	text string
}

// stream is a sequence of symbols, which are numbered as they first come.
type stream struct {
	numbers []uint32
	symbols []symbol
	known   [2]map[string]uint32 // by tag
}

func newStream() *stream { return &stream{known: [2]map[string]uint32{{}, {}}} }

func (s *stream) number(tag byte, text []byte) uint32 {
	number, known := s.known[tag][string(text)]
	if !known {
		number, s.symbols = uint32(len(s.symbols)), append(s.symbols, symbol{tag, string(text)})
		s.known[tag][s.symbols[number].text] = number
	}
	return number
}

func (s *stream) add(tag byte, text []byte) { s.numbers = append(s.numbers, s.number(tag, text)) }

// rank builds a code, and returns the symbols' numbers in the order of their codes.
func (s *stream) rank(kind wordcodec.Kind) (*wordcodec.Code, []uint32, error) {
	counts, order := make([]uint64, len(s.symbols)), make([]uint32, len(s.symbols))
	for _, number := range s.numbers {
		counts[number]++
	}
	for number := range order {
		order[number] = uint32(number)
	}
	slices.SortFunc(order, func(a, b uint32) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	frequencies := make([]uint64, len(order))
	for rank, number := range order {
		frequencies[rank] = counts[number]
	}
	code, err := wordcodec.Build(kind, frequencies)
	if err != nil {
		return nil, nil, err
	}
	// Only a code's length matters for size, and sorted symbols share their starts.
	rest := order
	for _, count := range code.Counts() {
		slices.SortFunc(rest[:count], func(a, b uint32) int {
			return cmp.Or(cmp.Compare(s.symbols[a].tag, s.symbols[b].tag), strings.Compare(s.symbols[a].text, s.symbols[b].text))
		})
		rest = rest[count:]
	}
	return code, order, nil
}

// appendCoded appends three parts, each after its length: the description of the
// code, the vocabulary and the codes. It also returns the length of the last.
func (s *stream) appendCoded(dst []byte, kind wordcodec.Kind) ([]byte, int, error) {
	code, order, err := s.rank(kind)
	if err != nil {
		return nil, 0, err
	}
	description, err := code.AppendBinary(nil)
	if err != nil {
		return nil, 0, err
	}
	ranked, ranks := make([]symbol, len(order)), make([]uint32, len(order))
	for rank, number := range order {
		ranked[rank], ranks[number] = s.symbols[number], uint32(rank)
	}
	codes := make([]byte, 0, 2*len(s.numbers))
	for _, number := range s.numbers {
		codes = code.Append(codes, ranks[number])
	}
	for _, part := range [][]byte{description, encodeVocabulary(ranked), codes} {
		dst = append(binary.AppendUvarint(dst, uint64(len(part))), part...)
	}
	return dst, len(codes), nil
}

// reader decodes a stream.
type reader struct {
	*vocabulary
	code     *wordcodec.Code
	codes    []byte
	position int
}

// readStream returns the first stream in coded, or nil if that is malformed, and
// the bytes after it. Size is that of the text.
func readStream(coded []byte, size int) (*reader, []byte) {
	var parts [3][]byte
	for i := range parts {
		length, width := binary.Uvarint(coded)
		if width <= 0 || length > uint64(len(coded)-width) {
			return nil, nil
		}
		parts[i], coded = coded[width:][:length], coded[width:][length:]
	}
	code, err := wordcodec.Parse(parts[0])
	if err != nil {
		return nil, nil
	}
	v := decodeVocabulary(parts[1], code.Len(), size)
	if v == nil {
		return nil, nil
	}
	return &reader{vocabulary: v, code: code, codes: parts[2]}, coded
}

// next reports false at the end, and at bytes that are no code.
func (r *reader) next() (entry, bool) {
	if r.position == len(r.codes) {
		return entry{}, false
	}
	var rank uint32
	if rank, r.position = r.code.Decode(r.codes, r.position); rank >= uint32(len(r.entries)) {
		return entry{}, false
	}
	return r.entries[rank], true
}
