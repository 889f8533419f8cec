package prefix

// Huffman is the Builder of the shortest code (Huffman, 1952).
func Huffman(weights []int) []int {
	nodes := huffmanTree(len(weights), func(i int) node {
		return node{weight: uint32(weights[i]), below: leafOf(i)}
	})
	depths, lengths := make([]int, len(nodes)), make([]int, len(weights))
	for i, n := range nodes {
		if n.isLeaf() {
			lengths[n.symbol()] = depths[i]
		} else {
			depths[n.below], depths[n.below+1] = depths[i]+1, depths[i]+1
		}
	}
	return lengths
}

// node is a part of a tree that is listed from the root in descending order of
// weight, with siblings side by side.
type node struct {
	weight uint32
	below  int32 // the place of the first child, or leafOf a symbol
}

func leafOf(symbol int) int32 { return ^int32(symbol) }
func (n node) isLeaf() bool   { return n.below < 0 }
func (n node) symbol() int    { return int(^n.below) }

// huffmanTree joins leaves that are in descending order of weight. Parents are
// made in ascending order, so the lightest node is at the head of one of two queues.
func huffmanTree(leaves int, leaf func(int) node) []node {
	nodes, parents := make([]node, 2*leaves-1), make([]node, 0, leaves)
	for place := len(nodes) - 1; place >= 0; place-- {
		if leaves > 0 && (len(parents) == 0 || leaf(leaves-1).weight <= parents[0].weight) {
			leaves--
			nodes[place] = leaf(leaves)
		} else {
			nodes[place], parents = parents[0], parents[1:]
		}
		if place%2 == 1 {
			parents = append(parents, node{nodes[place].weight + nodes[place+1].weight, int32(place)})
		}
	}
	return nodes
}
