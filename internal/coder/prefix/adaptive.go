package prefix

import (
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// halvingWeight bounds the root's weight, which keeps codes within maxLength and
// lets old counts fade.
const halvingWeight = 1 << 15

// Adaptive is a Huffman code that follows the counts of the symbols so far, by
// the algorithm of Faller, Gallager and Knuth. A symbol's first occurrence is an
// escape code and its plain bits. The escape weighs 1, not 0, so that no node
// weighs as much as its parent.
type Adaptive struct {
	nodes   []node
	parents []int32 // by place
	places  []int32 // by symbol, with the escape last; 0 if it has not occurred
	escape  int
	width   uint // of a symbol's plain bits
}

// NewAdaptive returns a code for that many symbols, none of which has occurred.
func NewAdaptive(symbols int) *Adaptive {
	return &Adaptive{
		nodes:   []node{{1, leafOf(symbols)}},
		parents: make([]int32, 2*symbols+1), places: make([]int32, symbols+1),
		escape: symbols, width: uint(bits.Len(uint(symbols - 1))),
	}
}

// Encode writes a symbol and counts it.
func (a *Adaptive) Encode(out *bitio.Writer, symbol int) {
	if place := a.places[symbol]; place != 0 {
		a.writePath(out, place)
	} else {
		a.writePath(out, a.places[a.escape])
		out.Write(uint64(symbol), a.width)
	}
	a.count(symbol)
}

func (a *Adaptive) writePath(out *bitio.Writer, place int32) {
	var path uint64
	var length uint
	for ; place != 0; place = a.parents[place] {
		path |= uint64(^place&1) << (length & 63) // first children have odd places
		length++
	}
	out.Write(path, length)
}

// Decode reads a symbol and counts it. Any bits give some symbol.
func (a *Adaptive) Decode(in *bitio.Reader) int {
	n, length := a.nodes[0], uint(0)
	for ahead := in.Peek(); !n.isLeaf(); ahead <<= 1 {
		n = a.nodes[n.below+int32(ahead>>63)]
		length++
	}
	in.Skip(length)
	symbol := n.symbol()
	if symbol == a.escape {
		symbol = min(int(in.Read(a.width)), a.escape-1)
	}
	a.count(symbol)
	return symbol
}

// count adds 1 to the weights from a leaf to the root. Each node first changes
// places with the first of its weight, which keeps the list in order.
func (a *Adaptive) count(symbol int) {
	if a.places[symbol] == 0 {
		a.sprout(symbol)
	}
	nodes := a.nodes
	for place := a.places[symbol]; place != 0; place = a.parents[place] {
		if weight := nodes[place].weight; nodes[place-1].weight == weight {
			first := place - 1
			for nodes[first-1].weight == weight {
				first--
			}
			nodes[first], nodes[place] = nodes[place], nodes[first]
			a.link(first)
			a.link(place)
			place = first
		}
		nodes[place].weight++
	}
	if nodes[0].weight++; nodes[0].weight == halvingWeight {
		a.halve()
	}
}

// sprout makes the lightest leaf a parent of itself and a new symbol.
func (a *Adaptive) sprout(symbol int) {
	last := int32(len(a.nodes) - 1)
	a.nodes = append(a.nodes, a.nodes[last], node{0, leafOf(symbol)})
	a.nodes[last].below = last + 1
	for place := last; place <= last+2; place++ {
		a.link(place)
	}
}

// link tells what is below a node where that node now is.
func (a *Adaptive) link(place int32) {
	if n := a.nodes[place]; n.isLeaf() {
		a.places[n.symbol()] = place
	} else {
		a.parents[n.below], a.parents[n.below+1] = place, place
	}
}

func (a *Adaptive) halve() {
	leaves := slices.DeleteFunc(a.nodes, func(n node) bool { return !n.isLeaf() })
	a.nodes = huffmanTree(len(leaves), func(i int) node {
		return node{(leaves[i].weight + 1) / 2, leaves[i].below}
	})
	for place := range a.nodes {
		a.link(int32(place))
	}
}
