package coder

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// checkDecoder gives a decoder bytes that no checksum has screened.
func checkDecoder(t *testing.T, v variant, coded []byte, size int) {
	if text := v.codec().decode(coded, size); len(text) > 4*size+lzwTableSize {
		t.Errorf("%s made %d bytes for a block of %d", v.name, len(text), size)
	}
}

func TestDecodersSurviveMalformedBlocks(t *testing.T) {
	text := readFile(t, frozenFolder, "text.txt")
	eachVariant(t, func(t *testing.T, v variant) {
		random, coded := rand.New(rand.NewPCG(10, 11)), checkCodec(t, v.codec(), v.name, text)
		for range 10 + scaled(200) {
			changed := slices.Clone(coded)
			changed[random.IntN(len(changed))] = byte(random.Uint32())
			checkDecoder(t, v, changed, len(text))
			checkDecoder(t, v, coded[:random.IntN(len(coded))], 1+random.IntN(2*len(text)))
		}
		for _, noise := range [][]byte{nil, make([]byte, 2000), bytes.Repeat([]byte{0xff}, 2000), randomBytes(2000)} {
			checkDecoder(t, v, noise, 20_000)
		}
	})
}

// FuzzDecoders also takes its bytes for a text, which must come back.
func FuzzDecoders(f *testing.F) {
	variants, text := allVariants(), readFile(f, frozenFolder, "text.txt")[:300]
	for i, v := range variants {
		f.Add(uint8(i), uint16(len(text)-1), checkCodec(f, v.codec(), v.name, text))
	}
	f.Fuzz(func(t *testing.T, choice uint8, size uint16, data []byte) {
		v := variants[int(choice)%len(variants)]
		if checkDecoder(t, v, data, int(size)+1); len(data) > 0 {
			checkCodec(t, v.codec(), v.name, data)
		}
	})
}

func FuzzContainer(f *testing.F) {
	text := bytes.Repeat([]byte("la mar "), 30)
	for _, method := range []string{"etdc", "lzss", "bwt"} {
		f.Add(compressed(f, text, Options{Method: method}, 150))
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		// The fuzzer cannot forge a seal, so only parts of the seeds' text can come out.
		if got, err := decompressed(t, stream); len(bytes.Trim(got, "la mr")) > 0 {
			t.Errorf("got %q and %v", got, err)
		}
	})
}
