//go:build !(amd64 || arm64) || purego

package match

// supportedKernels lists those that can run here, the fastest last.
func supportedKernels() []kernel { return []kernel{portable} }

func (f *filter) scan(_ kernel, out *passed, text []byte, blocks []block, _, _ bool) uint64 {
	return scanPortable(f, out, text, blocks)
}
