package arith

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

type share struct{ from, to, total uint32 }

// published codes the shares a bit at a time, as the two papers do, and returns
// the bits that are settled.
func published(kind Kind, shares []share) (settled []byte) {
	outstanding := 0
	bitPlusFollow := func(bit byte) {
		settled = append(append(settled, bit), bytes.Repeat([]byte{1 - bit}, outstanding)...)
		outstanding = 0
	}
	low, width := uint64(0), map[Kind]uint64{Moffat: half, Witten: 2 * half}[kind]
	for _, s := range shares {
		from, to, total := uint64(s.from), uint64(s.to), uint64(s.total)
		switch r := width / total; {
		case kind == Witten:
			low, width = low+width*from/total, width*to/total-width*from/total
		case to < total:
			low, width = low+r*from, r*(to-from)
		default:
			low, width = low+r*from, width-r*from
		}
		for ; kind == Witten || width <= quarter; low, width = 2*low, 2*width {
			if low+width <= half {
				bitPlusFollow(0)
			} else if low >= half {
				bitPlusFollow(1)
				low -= half
			} else if low >= quarter && low+width <= half+quarter {
				outstanding++
				low -= quarter
			} else {
				break
			}
		}
	}
	return settled
}

func randomShares(random *rand.Rand) (shares []share) {
	for range random.IntN(200) {
		total := 1 + random.Uint32N(1<<random.IntN(31))
		from := random.Uint32N(total)
		shares = append(shares, share{from, from + 1 + random.Uint32N(total-from)>>random.IntN(31), total})
	}
	return shares
}

// straddling returns shares that keep the interval across the middle, so that
// hundreds of bits are outstanding: those that a decoder finds in 0100000….
func straddling(kind Kind) (shares []share) {
	d := NewDecoder(kind, bitio.NewReader([]byte{0x40}))
	for range 100 {
		target := d.Target(7)
		d.Consume(target, target+1, 7)
		shares = append(shares, share{target, target + 1, 7})
	}
	return append(shares, share{0, 1, 1000})
}

func TestCodersWriteThePublishedBitsAndReadThemBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []Kind{Moffat, Witten} {
		for shares, round := straddling(kind), 0; round < 500; shares, round = randomShares(random), round+1 {
			e := NewEncoder(kind, new(bitio.Writer))
			for _, s := range shares {
				e.Encode(s.from, s.to, s.total)
			}
			coded := e.Finish()
			in := bitio.NewReader(coded)
			for i, bit := range published(kind, shares) {
				if in.Read(1) != uint64(bit) {
					t.Fatalf("coder %d, round %d: bit %d differs", kind, round, i)
				}
			}
			d := NewDecoder(kind, bitio.NewReader(coded))
			for i, s := range shares {
				if target := d.Target(s.total); target < s.from || target >= s.to || d.Overrun() {
					t.Fatalf("coder %d, round %d, symbol %d: target %d for %v", kind, round, i, target, s)
				}
				d.Consume(s.from, s.to, s.total)
			}
		}
	}
}

func TestModelsGiveTheirSymbolsBack(t *testing.T) {
	type model interface {
		Encode(*Encoder, int)
		Decode(*Decoder) int
	}
	random := rand.New(rand.NewPCG(3, 4))
	for _, alphabet := range []int{1, 2, 3, 10, 256, 314} {
		symbols, counts := make([]int, 20000), make([]uint32, alphabet)
		for i := range symbols {
			symbols[i] = random.IntN(alphabet) & random.IntN(512)
			counts[symbols[i]]++
		}
		for name, newModel := range map[string]func() model{
			"static":   func() model { return NewStatic(counts) },
			"adaptive": func() model { return NewAdaptive(alphabet, 8, 1<<12) },
		} {
			e, m := NewEncoder(Moffat, new(bitio.Writer)), newModel()
			for _, symbol := range symbols {
				m.Encode(e, symbol)
			}
			d, m := NewDecoder(Moffat, bitio.NewReader(e.Finish())), newModel()
			for i, want := range symbols {
				if got := m.Decode(d); got != want {
					t.Fatalf("%s of %d: symbol %d is %d, want %d", name, alphabet, i, got, want)
				}
			}
		}
	}
}
