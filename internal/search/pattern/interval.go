package pattern

// aboveAll sorts after any character, as no byte of UTF-8 is 0xff.
const aboveAll = "\xff"

// interval holds the keys from low to high, both included.
type interval struct{ low, high string }

// Prefix returns the pattern of the words that start with folded.
func Prefix(folded string) *Pattern {
	return &Pattern{matcher: startingWith(folded)}
}

// Range returns the pattern of the words from low to high, both included.
// An empty high sets no upper end.
func Range(low, high string) *Pattern {
	if high == "" {
		high = aboveAll
	}
	return &Pattern{matcher: interval{low, high}}
}

func startingWith(prefix string) interval { return interval{prefix, prefix + aboveAll} }

func (v interval) match(key []byte) bool {
	return v.low <= string(key) && string(key) <= v.high
}

func (v interval) walk(c Cursor, found func()) {
	for more := c.Seek([]byte(v.low)); more && string(c.Key()) <= v.high; more = c.Next() {
		found()
	}
}
