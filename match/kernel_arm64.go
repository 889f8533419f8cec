//go:build !purego

package match

// supportedKernels lists those that can run here, the fastest last. Every arm64 has NEON.
func supportedKernels() []kernel { return []kernel{portable, neon} }

func (f *filter) scan(k kernel, out []passed, text []byte, blocks []block, count, _ int) int {
	if k == neon {
		return scanNEON(f, &out[0], &text[0], blocks, count)
	}
	return scanPortable(f, out, text, blocks[:count])
}

//go:noescape
func scanNEON(f *filter, out *passed, text *byte, blocks []block, count int) int
