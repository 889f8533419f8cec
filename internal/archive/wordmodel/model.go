package wordmodel

const (
	// contexts is how many views of the past predict a symbol.
	contexts = 3
	// bucketDepth is how many levels of the tree one bucket covers.
	bucketDepth = 4
	// levels is how many buckets deep the weights differ.
	levels = 4
	// maxRun is the length from which repeats are trusted alike.
	maxRun = 15
)

// A counter has the chance of a 1 in its top 12 bits, less a half so that zero
// is a fresh one, and below them how often it was used, up to 15.
type counter uint16

const counterHalf = 1 << 15

func (c counter) chance() uint16 { return uint16(c) ^ counterHalf }

// counterSteps is how far a counter moves by how often it was used, out of 1<<10.
var counterSteps = [16]int32{640, 400, 290, 227, 186, 157, 136, 120, 107, 97, 88, 78, 68, 56, 44, 24}

// after returns the counter once it has seen a bit.
func (c counter) after(bit int32) counter {
	uses, chance := int32(c&15), int32(c.chance()>>4)
	chance += ((bit<<12-bit-chance)*counterSteps[uses] + 512) >> 10
	return counter(chance<<4|min(uses+1, 15)) ^ counterHalf
}

// A bucket has a check of its key, and then the counters of a subtree, top first.
type bucket [1 << bucketDepth]counter

// model predicts symbols one decision at a time. Each context has a counter for
// the decision, and their logits are mixed with weights that learn as they go.
type model struct {
	*arithmetic
	tree
	curves  *curves
	buckets []bucket // a hash table, whose size is a power of two

	// The weights of a counter depend on how often it was used.
	counterWeights [levels][contexts][16]int32
	// Those of the tree's own chances depend on how much the counters know.
	treeWeights  [levels][16][2]int32
	repeatWeight [maxRun + 1][2]int32
}

func newModel(coder *arithmetic, weights []uint32, buckets []bucket) *model {
	m := &model{arithmetic: coder, tree: newTree(weights), curves: logistic(), buckets: buckets}
	for level := range m.counterWeights {
		for uses := range 16 {
			for i := range contexts {
				m.counterWeights[level][i][uses] = 1 << 14
			}
			m.treeWeights[level][uses] = [2]int32{1 << 14, 1 << 14}
		}
	}
	return m
}

// hash joins values into the key of a context.
func hash(values ...int32) uint32 {
	var sum uint32
	for _, value := range values {
		sum = (sum + uint32(value) + 1) * 0x2c9277b5
		sum ^= sum >> 15
	}
	return sum
}

// find returns the bucket of a key. A new one replaces the less used of two.
func (m *model) find(context uint32, top, which int32) *bucket {
	key := (uint64(context)<<32 | uint64(top<<2|which)) * 0x9e3779b97f4a7c15
	key = (key ^ key>>32) * 0x9e3779b97f4a7c15
	at, check := int(key>>32)&(len(m.buckets)-1), counter(key>>16)
	first, second := &m.buckets[at], &m.buckets[at^1]
	switch {
	case first[0] == check:
		return first
	case second[0] == check:
		return second
	case second[1]&15 < first[1]&15:
		first = second
	}
	*first = bucket{check}
	return first
}

// guess is the symbol that a repeat of earlier text would bring, and for how
// many symbols that repeat has held. With a run of 0 there is no guess.
type guess struct{ symbol, run int32 }

// code writes symbol, or reads one, and returns it.
func (m *model) code(symbol int32, keys *[contexts]uint32, repeat guess) int32 {
	curves, at := m.curves, m.root
	for level := 0; ; level = min(level+1, levels-1) {
		var fresh bucket
		b0, b1, b2 := m.find(keys[0], at, 0), m.find(keys[1], at, 1), &fresh
		// The last context is a narrower case of the one before. Most of those never
		// come again, so it gets a bucket only once the wider one has.
		if b1[1] != 0 {
			b2 = m.find(keys[2], at, 2)
		}
		weights := &m.counterWeights[level]
		for slot := uint(1); slot < 1<<bucketDepth; {
			n := &m.nodes[at]
			c0, c1, c2 := b0[slot], b1[slot], b2[slot]
			w0, w1, w2 := &weights[0][c0&15], &weights[1][c1&15], &weights[2][c2&15]
			x0, x1, x2 := curves.logit(c0.chance()), curves.logit(c1.chance()), curves.logit(c2.chance())
			own, steady, recent := &m.treeWeights[level][c1&15], curves.logit(n.steady), curves.logit(n.recent)
			guessed := atLeast(repeat.symbol, at)
			wr, xr := &m.repeatWeight[repeat.run&15][min(level, 1)], (guessed<<10-512)*min(repeat.run, 1)

			sum := int64(*w0)*int64(x0) + int64(*w1)*int64(x1) + int64(*w2)*int64(x2) +
				int64(own[0])*int64(steady) + int64(own[1])*int64(recent) + int64(*wr)*int64(xr)
			chance := curves.chance(int32(sum >> 16))
			bit := m.arithmetic.code(atLeast(symbol, at), chance)

			miss := bit<<16 - chance
			*w0 += correction(miss, x0)
			*w1 += correction(miss, x1)
			*w2 += correction(miss, x2)
			own[0] += correction(miss, steady)
			own[1] += correction(miss, recent)
			*wr += correction(miss, xr)
			b0[slot], b1[slot], b2[slot] = c0.after(bit), c1.after(bit), c2.after(bit)
			n.recent += uint16((bit<<16 - bit - int32(n.recent)) >> 3)
			repeat.run &= (guessed ^ bit) - 1 // a wrong guess says nothing more

			next := n.next[bit&1]
			if next == 0 {
				return at - 1 + bit
			}
			at, slot = next, 2*slot+uint(bit)
		}
	}
}

// correction is how far a weight moves for an input that led to that miss.
func correction(miss, input int32) int32 { return (miss*input + 1<<15) >> 16 }
