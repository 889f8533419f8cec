package match

func (f *filter) scan(k kernel, out *batch, text []byte, from, to int) (n, resume int) {
	return f.scanPortable(k, out, text, from, to)
}

// fastest holds the kernels that Auto uses.
var fastest = kernels{singlePortable, setPortable}

func supportedKernels() []kernels { return []kernels{fastest} }
