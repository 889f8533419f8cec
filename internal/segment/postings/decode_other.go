//go:build !amd64 || purego

package postings

// read decodes the next len(values) values.
func (r *reader) read(values []uint32) { r.readPortable(values) }
