package index

import "github.com/ctsearch/ctsearch/internal/search/older"

// Variants are a user's own spellings of some words. They never change.
type Variants struct{ pairs older.Pairs }

// ParseVariants reads a text in which each line has two or more spellings of one word, such
// as "agora, ahora". Each then finds the others. An error names the line.
func ParseVariants(text string) (*Variants, error) {
	pairs, err := older.ParsePairs(text)
	if err != nil {
		return nil, err
	}
	return &Variants{pairs}, nil
}

// SetVariants adds some spellings to those that later queries find with spelling: or
// [QueryOptions.Spellings], in every language. They replace any set before, and nil leaves none.
func (ix *Index) SetVariants(variants *Variants) {
	if variants == nil {
		variants = new(Variants)
	}
	ix = ix.opener()
	ix.swap.Lock()
	defer ix.swap.Unlock()
	if s := ix.current.Load(); s != nil {
		s.Variants.Store(&variants.pairs)
	}
}
