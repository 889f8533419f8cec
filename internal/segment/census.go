package segment

// Kind is what a token's role says that a search must know. That of no token is 0.
type Kind = uint8

// The bits of a Kind, and the number of kinds.
const (
	KindToken = 1 << iota
	KindInSentence
	KindEndsSentence
	KindLaterPart
	Kinds
)

// Census has the kind of each id, and how often it occurs in the text, deleted documents included.
type Census struct {
	Kinds []Kind
	// Counts has 0 for the signs, which are the ids from Symbols on.
	Counts  []uint32
	Symbols int
	// Exact says that the counts are stored. Otherwise each symbol of a sample counts Scale times.
	Exact  bool
	Scale  int
	ByKind [Kinds]int
}

// Census returns that of the segment, which must not be changed.
func (t *Tokens) Census() *Census { return t.census() }

func (t *Tokens) takeCensus() *Census {
	c := &Census{Kinds: make([]Kind, len(t.roles)), Counts: make([]uint32, len(t.roles)), Symbols: t.symbols}
	for id, role := range t.roles {
		if role&StartsToken != 0 {
			c.Kinds[id] = KindToken | Kind(role&(InSentence|EndsSentence|LaterPart)/InSentence)*KindInSentence
		}
	}
	if c.Exact = t.notes.ReadCounts(c.Counts[:t.symbols]); c.Exact {
		c.Scale = 1
		for id, count := range c.Counts {
			c.ByKind[c.Kinds[id]] += int(count)
		}
		return c
	}
	const sampledBlocks = 16
	var symbols []uint32
	s, r := t.segment, t.segment.NewReader()
	c.Scale = s.Blocks()/sampledBlocks + 1
	for block := 0; block < s.Blocks(); block += c.Scale {
		symbols = r.Symbols(symbols[:0], s.BlockStart(block), s.BlockStart(block+1))
		for _, symbol := range symbols {
			c.Counts[symbol] += uint32(c.Scale)
			c.ByKind[c.Kinds[symbol]] += c.Scale
		}
	}
	return c
}
