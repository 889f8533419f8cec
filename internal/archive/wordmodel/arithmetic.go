package wordmodel

import (
	"context"
	"sync"
)

// Nothing here uses floating point, whose last bit may differ between machines:
// a decoder must repeat the encoder's predictions exactly.
const (
	// certain is the probability 1.
	certain = 1 << 16
	// maxLogit bounds ln(p/(1-p)), in units of 1/256.
	maxLogit = 11<<8 - 1
)

// arithmetic is a binary arithmetic coder. One method serves both directions, so
// each model is written once and cannot disagree with itself.
type arithmetic struct {
	low, high uint32
	decoding  bool
	value     uint32 // when decoding, the four bytes before data[read]
	data      []byte
	read      int
	checks    uint16
}

func newEncoder(dst []byte) *arithmetic { return &arithmetic{high: 1<<32 - 1, data: dst} }

func newDecoder(data []byte) *arithmetic {
	a := &arithmetic{decoding: true, data: data}
	a.shift() // low equals high, so this takes in four bytes
	return a
}

// code writes bit, or reads one, and returns it. chance is that of a 1.
func (a *arithmetic) code(bit, chance int32) int32 {
	middle := a.low + uint32(uint64(a.high-a.low)*uint64(chance)>>16)
	if a.decoding {
		bit = int32(1 + (int64(middle)-int64(a.value))>>63)
	}
	// Bits are as good as random, so masks beat a branch.
	ones := uint32(-bit)
	a.high ^= (a.high ^ middle) & ones
	a.low ^= (a.low ^ (middle + 1)) &^ ones
	if a.low^a.high < 1<<24 {
		a.shift()
	}
	return bit
}

// shift moves past the leading bytes on which the interval's ends agree.
func (a *arithmetic) shift() {
	for a.low^a.high < 1<<24 {
		if a.decoding {
			if a.value <<= 8; a.read < len(a.data) {
				a.value |= uint32(a.data[a.read])
			}
			a.read++
		} else {
			a.data = append(a.data, byte(a.low>>24))
		}
		a.low, a.high = a.low<<8, a.high<<8|0xff
	}
}

// finish ends the encoding with exactly the bytes that a decoder will read.
func (a *arithmetic) finish() []byte {
	a.high = a.low
	a.shift()
	return a.data
}

// check ends a decoding that has run out of data, and now and then looks at ctx.
func (a *arithmetic) check(ctx context.Context) error {
	if a.read > len(a.data) {
		return ErrInvalid
	}
	if a.checks++; a.checks == 0 {
		return ctx.Err()
	}
	return nil
}

// end checks that a decoding has used all its data.
func (a *arithmetic) end() error {
	if a.read != len(a.data) {
		return ErrInvalid
	}
	return nil
}

// curves converts between probabilities and logits.
type curves struct {
	chances [1 << 13]uint16 // by logit + 1<<12
	logits  [1 << 12]int16  // by the top 12 bits of a probability
}

var logistic = sync.OnceValue(func() *curves {
	const one, step = 1 << 30, 1069555701 // step is e^(-1/256)
	c, power := new(curves), uint64(one)
	for logit := range maxLogit + 1 {
		chance := min(certain*one/(one+power), certain-1)
		c.chances[1<<12+logit], c.chances[1<<12-logit] = uint16(chance), uint16(certain-chance)
		power = power * step / one
	}
	logit := -maxLogit
	for top := range c.logits {
		for int(c.chances[1<<12+logit]) < top<<4+8 {
			logit++
		}
		c.logits[top] = int16(logit)
	}
	return c
})

func (c *curves) logit(chance uint16) int32 { return int32(c.logits[chance>>4]) }

func (c *curves) chance(logit int32) int32 {
	return int32(c.chances[(1<<12+min(max(logit, -maxLogit), maxLogit))&(1<<13-1)])
}
