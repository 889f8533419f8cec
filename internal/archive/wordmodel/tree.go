package wordmodel

import "slices"

// node is one decision on the way to a symbol. Node n lies between symbols n-1
// and n, and asks whether the symbol is n or higher. There is no node 0.
type node struct {
	next [2]int32 // 0 where the answer settles the symbol
	// steady is the chance of a 1 that the weights give, and recent follows the text.
	steady, recent uint16
}

// tree splits an alphabet in halves of like weight, so a symbol takes about as
// many decisions as it has bits of information.
type tree struct {
	nodes []node
	root  int32
}

// newTree takes the weights, all positive, of at least two symbols.
func newTree(weights []uint32) tree {
	before := make([]uint64, len(weights)+1)
	for symbol, weight := range weights {
		before[symbol+1] = before[symbol] + uint64(weight)
	}
	t := tree{nodes: make([]node, len(weights))}
	t.root = t.split(before, 0, len(weights))
	return t
}

// split makes the nodes for the symbols in [from, to), and returns the top one.
func (t *tree) split(before []uint64, from, to int) int32 {
	if to-from == 1 {
		return 0
	}
	half := (before[from] + before[to]) / 2
	at, _ := slices.BinarySearch(before[from+1:to-1], half)
	if at += from + 1; at > from+1 && before[at]+before[at-1] > 2*half {
		at--
	}
	chance := uint16(max(certain*(before[to]-before[at])/(before[to]-before[from]), 1))
	t.nodes[at] = node{[2]int32{t.split(before, from, at), t.split(before, at, to)}, chance, chance}
	return int32(at)
}

// prefix returns the node that a symbol's first decisions lead to, or the last
// on its way. Neighbouring symbols share it.
func (t *tree) prefix(symbol int32, decisions int) int32 {
	at := t.root
	for range decisions {
		next := t.nodes[at].next[atLeast(symbol, at)]
		if next == 0 {
			break
		}
		at = next
	}
	return at
}

// atLeast returns 1 if a >= b, and otherwise 0.
func atLeast(a, b int32) int32 { return 1 + (a-b)>>31 }
