package bitio

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestBitsGoMostSignificantFirst(t *testing.T) {
	var w Writer
	w.Write(0b101, 3)
	w.WriteNumber(0) // 1
	w.WriteNumber(4) // 00101
	if got, want := w.Finish(), []byte{0b101_1_0010, 0b1_0000000}; !bytes.Equal(got, want) {
		t.Errorf("got %08b, want %08b", got, want)
	}
}

func TestValuesOfEveryWidthComeBack(t *testing.T) {
	each := func(do func(value uint64, width uint, number int)) {
		random := rand.New(rand.NewPCG(1, 1))
		for range 5000 {
			width := random.UintN(MaxWidth + 1)
			do(random.Uint64N(1<<width), width, random.IntN(1<<31-1)>>random.IntN(32))
		}
	}
	var w Writer
	each(func(value uint64, width uint, number int) {
		w.Write(value, width)
		w.WriteNumber(number)
	})
	r := NewReader(w.Finish())
	each(func(value uint64, width uint, number int) {
		if gotValue, gotNumber := r.Read(width), r.ReadNumber(); gotValue != value || gotNumber != number {
			t.Fatalf("got %d and %d, want %d and %d", gotValue, gotNumber, value, number)
		}
	})
	if r.Overrun() || r.Left() >= 8 {
		t.Errorf("%d bits are left", r.Left())
	}
}

func TestZerosFollowTheEnd(t *testing.T) {
	r := NewReader([]byte{0xff})
	if got := r.Read(12); got != 0xff0 || !r.Overrun() {
		t.Errorf("got %#x, overrun %t", got, r.Overrun())
	}
	if got := r.ReadNumber(); got != 0 {
		t.Errorf("the number past the end is %d", got)
	}
}
