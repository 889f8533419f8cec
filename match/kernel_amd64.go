//go:build !purego

package match

import "github.com/ctsearch/ctsearch/internal/base/cpu"

// supportedKernels lists those that can run here, the fastest last.
func supportedKernels() []kernel {
	supported := []kernel{portable}
	if cpu.AVX2 {
		supported = append(supported, avx2)
	}
	if cpu.AVX512 {
		supported = append(supported, avx512)
	}
	return supported
}

func (f *filter) scan(k kernel, out *passed, text []byte, blocks []block, asked, inRuns bool) uint64 {
	switch k {
	case avx2:
		return scanAVX2(f, out, &text[0], blocks, asked, inRuns)
	case avx512:
		return scanAVX512(f, out, &text[0], blocks, asked, inRuns)
	default:
		return scanPortable(f, out, text, blocks)
	}
}

//go:noescape
func scanAVX2(f *filter, out *passed, text *byte, blocks []block, asked, inRuns bool) uint64

//go:noescape
func scanAVX512(f *filter, out *passed, text *byte, blocks []block, asked, inRuns bool) uint64
