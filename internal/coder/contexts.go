package coder

const (
	// The tree starts afresh when it has this many places for successors. With no
	// more contexts than successors, it stays within 80 MiB.
	mostSuccessors = 4 << 20
	// A context's counts are halved when their total reaches this.
	halvingTotal = 1 << 14

	noContext    = 0
	emptyContext = 1
)

// contextTree has PPM's counts of the bytes that followed each context.
type contextTree struct {
	order      int
	contexts   []ppmContext
	successors []successor
	// current is the longest context at the end of the text, and length its length.
	current uint32
	length  int
	escaped []uint32 // the contexts that lacked the byte being coded, the longest first
}

// ppmContext has its successors side by side, in a power of two of places.
type ppmContext struct {
	first           uint32
	shorter         uint32 // the context without its oldest byte
	distinct, total uint16
}

type successor struct {
	next   uint32 // the context after this byte
	count  uint16
	symbol byte
}

func (t *contextTree) restart() {
	t.contexts = append(t.contexts[:0], ppmContext{}, ppmContext{shorter: noContext})
	t.successors, t.escaped = t.successors[:0], t.escaped[:0]
	t.current, t.length = emptyContext, 0
}

func (t *contextTree) successorsOf(c *ppmContext) []successor {
	return t.successors[c.first:][:c.distinct]
}

// escape notes that a context lacks the byte, and returns the next shorter one.
func (t *contextTree) escape(at uint32) uint32 {
	t.escaped = append(t.escaped, at)
	return t.contexts[at].shorter
}

// count counts a context's successor, and returns the context after it. Frequent
// successors drift to the front, where they are found sooner.
func (t *contextTree) count(c *ppmContext, i int) (next uint32) {
	successors := t.successorsOf(c)
	next = successors[i].next
	if successors[i].count++; i > 0 && successors[i].count > successors[i-1].count {
		successors[i], successors[i-1] = successors[i-1], successors[i]
	}
	if c.total++; c.total >= halvingTotal {
		c.total = 0
		for i := range successors {
			successors[i].count -= successors[i].count / 2
			c.total += successors[i].count
		}
	}
	return next
}

// advance adds a byte to the contexts that lacked it, and moves past it. Next is
// the context after that byte in the context that coded it.
func (t *contextTree) advance(symbol byte, next uint32) {
	for i := len(t.escaped) - 1; i >= 0; i-- {
		if t.length-i < t.order {
			t.contexts = append(t.contexts, ppmContext{shorter: next})
			next = uint32(len(t.contexts) - 1)
		}
		t.add(&t.contexts[t.escaped[i]], successor{next, 1, symbol})
	}
	t.current, t.length, t.escaped = next, min(t.length+1, t.order), t.escaped[:0]
	if len(t.successors) >= mostSuccessors {
		t.restart()
	}
}

func (t *contextTree) add(c *ppmContext, s successor) {
	if full := c.distinct&(c.distinct-1) == 0; full {
		old := t.successorsOf(c)
		c.first = uint32(len(t.successors))
		t.successors = append(append(t.successors, old...), make([]successor, max(len(old), 1))...)
	}
	t.successors[c.first+uint32(c.distinct)] = s
	c.distinct++
	c.total++
}
