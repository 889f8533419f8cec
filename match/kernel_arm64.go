//go:build !purego

package match

// supportedKernels lists those that can run here, the fastest last. Every arm64 has NEON.
func supportedKernels() []kernel { return []kernel{portable, neon} }

func (f *filter) scan(k kernel, out *passed, text []byte, blocks []block, _, _ bool) uint64 {
	if k == neon {
		return scanNEON(f, out, &text[0], blocks)
	}
	return scanPortable(f, out, text, blocks)
}

//go:noescape
func scanNEON(f *filter, out *passed, text *byte, blocks []block) uint64
