//go:build !purego

package match

import "github.com/ctsearch/ctsearch/internal/base/cpu"

// supportedKernels lists the choices that can run here, the fastest last.
func supportedKernels() []kernels {
	supported := []kernels{{singlePortable, setPortable}}
	if cpu.AVX2 {
		supported = append(supported, kernels{singleAVX2, setAVX2})
	}
	if cpu.AVX512 {
		// For one code, wider vectors measured no faster than AVX2.
		supported = append(supported, kernels{singleAVX2, setAVX512})
	}
	return supported
}

func (f *filter) scan(k kernel, out *batch, text []byte, from, to int) (n, resume int) {
	switch k {
	case singleAVX2:
		return scanSingleAVX2(f, out, &text[0], from, to)
	case setAVX2:
		return scanSetAVX2(f, out, &text[0], from, to)
	case setAVX512:
		return scanSetAVX512(f, out, &text[0], from, to)
	default:
		return f.scanPortable(k, out, text, from, to)
	}
}

//go:noescape
func scanSingleAVX2(f *filter, out *batch, text *byte, from, to int) (n, resume int)

//go:noescape
func scanSetAVX2(f *filter, out *batch, text *byte, from, to int) (n, resume int)

//go:noescape
func scanSetAVX512(f *filter, out *batch, text *byte, from, to int) (n, resume int)
