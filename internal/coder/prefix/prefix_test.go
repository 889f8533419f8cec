package prefix

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

func totalBits(counts, lengths []int) (total int) {
	for symbol, length := range lengths {
		total += counts[symbol] * length
	}
	return total
}

func TestHuffmanHasTheKnownMeanLength(t *testing.T) {
	weights := []int{40, 18, 15, 15, 12}
	if mean := float64(totalBits(weights, Huffman(weights))) / 100; mean != 2.2 {
		t.Errorf("the mean length is %v, want 2.2", mean)
	}
	if got, want := ShannonFano(weights), []int{2, 2, 2, 3, 3}; !slices.Equal(got, want) {
		t.Errorf("Shannon-Fano gives %v, want %v", got, want)
	}
}

func TestShannonFanoTakesTheKnownBits(t *testing.T) {
	const text = "AAAABBBCCDDE"
	counts := make([]int, 256)
	for _, b := range text {
		counts[b]++
	}
	code := New(lengthsFor(counts, ShannonFano))
	var out bitio.Writer
	for i := range text {
		code.Encode(&out, text[i])
	}
	coded := out.Finish()
	in := bitio.NewReader(coded)
	for i := range text {
		if got := code.Decode(in); got != text[i] {
			t.Fatalf("byte %d is %q", i, got)
		}
	}
	if used := 8*len(coded) - in.Left(); used != 27 {
		t.Errorf("it takes %d bits, want 27", used)
	}
}

func TestCodesStayWithinTheLongestLength(t *testing.T) {
	fibonacci := []int{1, 1} // their Huffman tree is 39 deep
	for n := 2; n < 40; n++ {
		fibonacci = append(fibonacci, fibonacci[n-1]+fibonacci[n-2])
	}
	for _, build := range []Builder{Huffman, ShannonFano} {
		lengths := lengthsFor(fibonacci, build)
		if longest := slices.Max(lengths); longest > maxLength || longest <= quickBits {
			t.Fatalf("the longest code has %d bits", longest)
		}
		var out bitio.Writer
		code := New(lengths)
		for symbol := range lengths {
			code.Encode(&out, byte(symbol))
		}
		in := bitio.NewReader(out.Finish())
		for symbol := range lengths {
			if got := code.Decode(in); int(got) != symbol {
				t.Errorf("%d came back as %d", symbol, got)
			}
		}
	}
}

func TestImpossibleLengthsAreRefused(t *testing.T) {
	for _, lengths := range [][]int{{1, 1, 1}, {1, 2, 2, 32}, {33}} {
		if New(lengths) != nil {
			t.Errorf("%v is taken for a code", lengths)
		}
	}
}

// A tree is a Huffman tree exactly if it has Gallager's sibling property.
func TestAdaptiveTreeKeepsTheSiblingProperty(t *testing.T) {
	random, code := rand.New(rand.NewPCG(5, 6)), NewAdaptive(40)
	for step := range 2 * halvingWeight {
		code.count(random.IntN(40) >> random.IntN(4))
		for place, n := range code.nodes {
			if place > 0 && n.weight > code.nodes[place-1].weight {
				t.Fatalf("step %d: node %d is out of order", step, place)
			}
			if !n.isLeaf() && n.weight != code.nodes[n.below].weight+code.nodes[n.below+1].weight {
				t.Fatalf("step %d: node %d does not weigh as its children", step, place)
			}
		}
	}
}
