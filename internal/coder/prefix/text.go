package prefix

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// A Builder returns the lengths of the codes for two weights or more, which are
// positive and in descending order.
type Builder func(weights []int) []int

// WriteText writes the lengths of a code that build makes for text, and then the text.
func WriteText(out *bitio.Writer, text []byte, build Builder) {
	var counts [256]int
	for _, b := range text {
		counts[b]++
	}
	lengths := lengthsFor(counts[:], build)
	out.WriteNumber(len(lengths))
	for _, length := range lengths {
		out.WriteNumber(length)
	}
	code := New(lengths)
	for _, b := range text {
		code.Encode(out, b)
	}
}

// ReadText reads size bytes that WriteText wrote. From malformed bits it may return fewer.
func ReadText(in *bitio.Reader, size int) []byte {
	lengths := make([]int, min(in.ReadNumber(), 256))
	for symbol := range lengths {
		lengths[symbol] = in.ReadNumber()
	}
	code := New(lengths)
	if code == nil || size > in.Left() { // each byte takes a bit at least
		return nil
	}
	text := make([]byte, size)
	for i := range text {
		text[i] = code.Decode(in)
	}
	return text
}

// lengthsFor returns a length for each symbol up to the last that occurs.
func lengthsFor(counts []int, build Builder) (lengths []int) {
	var symbols []int
	for symbol, count := range counts {
		if count > 0 {
			symbols = append(symbols, symbol)
		}
	}
	if len(symbols) == 0 {
		return nil
	}
	lengths = make([]int, slices.Max(symbols)+1)
	slices.SortStableFunc(symbols, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
	// Only the rarest symbols can lie too deep, so raising their weights costs little.
	for floor := 1; ; floor *= 2 {
		weights, built := make([]int, len(symbols)), []int{1}
		for i, symbol := range symbols {
			weights[i] = max(counts[symbol], floor)
		}
		if len(weights) > 1 {
			built = build(weights)
		}
		if slices.Max(built) <= maxLength {
			for i, symbol := range symbols {
				lengths[symbol] = built[i]
			}
			return lengths
		}
	}
}
