package wordcodec

import (
	"encoding/binary"
	"errors"
)

var errMalformed = errors.New("wordcodec: malformed code description")

// AppendBinary appends the code's description to dst: a byte for the Kind, then
// unsigned varints. A dense code has two, Stoppers and Len. A Huffman code has
// four, its Counts. The error is always nil.
func (c *Code) AppendBinary(dst []byte) ([]byte, error) {
	dst = append(dst, byte(c.kind))
	if c.kind.dense() {
		dst = binary.AppendUvarint(dst, uint64(c.stoppers))
		return binary.AppendUvarint(dst, uint64(c.symbols)), nil
	}
	for _, count := range c.counts {
		dst = binary.AppendUvarint(dst, uint64(count))
	}
	return dst, nil
}

// Parse returns the code described by data, which must be exactly what
// AppendBinary appended.
func Parse(data []byte) (*Code, error) {
	if len(data) == 0 {
		return nil, errMalformed
	}
	var fields [MaxLen]uint64
	kind, n := Kind(data[0]), 0
	for rest := data[1:]; len(rest) > 0; n++ {
		field, size := binary.Uvarint(rest)
		if size <= 0 || n == len(fields) {
			return nil, errMalformed
		}
		fields[n], rest = field, rest[size:]
	}
	var code *Code
	switch stoppers := fields[0]; {
	case kind == SCDC && n == 2 && stoppers >= 1 && stoppers <= 256,
		kind == ETDC && n == 2 && stoppers == etdcStoppers:
		code = newDense(kind, uint32(stoppers), fields[1])
	case (kind == Tagged || kind == Plain) && n == MaxLen:
		code = newHuffman(kind, fields)
	}
	if code == nil {
		return nil, errMalformed
	}
	return code, nil
}
