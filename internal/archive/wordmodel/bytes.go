package wordmodel

import "context"

// byteModel predicts a byte from the four before it.
type byteModel struct {
	*model
	history *history
}

func (c *Coder) newByteModel(coder *arithmetic, size int) byteModel {
	c.history.reset(size)
	return byteModel{c.newModel(coder, evenWeights(256), tableSize(size, byteBuckets)), &c.history}
}

func (m byteModel) codeByte(b byte) byte {
	past := m.history.symbols[len(m.history.symbols)-4:]
	symbol := m.code(int32(b), &[contexts]uint32{hash(past[3]), hash(past[2:]...), hash(past...)}, m.history.guess())
	m.history.add(symbol)
	return byte(symbol)
}

// EncodeBytes codes up to MaxSize bytes that are not words, such as a table.
func (c *Coder) EncodeBytes(ctx context.Context, dst, plain []byte) ([]byte, error) {
	coder := newEncoder(dst)
	m := c.newByteModel(coder, len(plain))
	for _, b := range plain {
		m.codeByte(b)
		if err := coder.check(ctx); err != nil {
			return nil, err
		}
	}
	return coder.finish(), nil
}

// DecodeBytes restores size bytes from what EncodeBytes made.
func (c *Coder) DecodeBytes(ctx context.Context, dst, data []byte, size int) ([]byte, error) {
	coder := newDecoder(data)
	m := c.newByteModel(coder, size)
	for range size {
		dst = append(dst, m.codeByte(0))
		if err := coder.check(ctx); err != nil {
			return nil, err
		}
	}
	return dst, coder.end()
}
