package crc

import (
	"crypto/subtle"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(size int, seed byte) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data) // it cannot fail
	return data
}

func TestEveryFlippedBitIsLocated(t *testing.T) {
	data := noise(100, 1)
	for bit := range 8 * len(data) {
		changed := slices.Clone(data)
		changed[bit/8] ^= 1 << (bit % 8)
		for at, mask := range FlippedBits(Update(7, changed)^Update(7, data), int64(len(data))) {
			changed[at] ^= mask
		}
		if !slices.Equal(changed, data) {
			t.Fatalf("bit %d was not put back", bit)
		}
	}
}

func TestEveryChangedBlockIsLocated(t *testing.T) {
	const size, count = 64, 20
	data, change := noise(size*count, 2), noise(size, 3)
	for want := range int64(count) {
		changed := slices.Clone(data)
		subtle.XORBytes(changed[want*size:], changed[want*size:], change)
		syndrome := Update(0, changed) ^ Update(0, data)
		if block, found := ChangedBlock(syndrome, change, count); !found || block != want {
			t.Errorf("block %d: got %d, %v", want, block, found)
		}
		if block, found := ChangedBlock(syndrome, noise(size, 4), count); found {
			t.Errorf("another change was put in block %d", block)
		}
	}
}
