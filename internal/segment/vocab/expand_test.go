package vocab

import (
	"bytes"
	"math/rand"
	"testing"
)

func TestExpandAgreesWithItsTwin(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	slots := make([]byte, 200*slotSize+5)
	random.Read(slots)
	for at := slotSize - 1; at < 198*slotSize; at += slotSize {
		slots[at] |= inlineFlag
	}
	gaps, stopped := readGaps([]byte("\x00\x02, \x07.......\x01'")), 0
	for length := range 130 {
		for alignment := range 32 {
			symbols := make([]uint32, length)
			for i := range symbols {
				symbols[i] = uint32(random.Intn(202))
			}
			room, previous := symbolRoom*length, Gap(alignment%16)
			got, want := make([]byte, alignment+room+64), make([]byte, alignment+room+64)
			used, size, last := expand(got[alignment:][:room], slots, symbols, &gaps, previous)
			wantUsed, wantSize, wantLast := expandPortable(want[alignment:][:room], slots, symbols, &gaps, previous)
			if used != wantUsed || size != wantSize || last != wantLast || !bytes.Equal(got, want) {
				t.Fatalf("%v: got %d %d %d, want %d %d %d", symbols, used, size, last, wantUsed, wantSize, wantLast)
			}
			if used < length {
				stopped++
			}
		}
	}
	if stopped == 0 {
		t.Error("no run met a symbol without a slot")
	}
}
