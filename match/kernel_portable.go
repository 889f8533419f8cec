//go:build !amd64 || purego

package match

// supportedKernels lists the choices that can run here, the fastest last.
func supportedKernels() []kernels { return []kernels{{singlePortable, setPortable}} }

func (f *filter) scan(k kernel, out *batch, text []byte, from, to int) (n, resume int) {
	return f.scanPortable(k, out, text, from, to)
}
