package wordcodec

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var kinds = []Kind{SCDC, ETDC, Tagged, Plain}

func zipf(symbols int, exponent float64) []uint64 {
	frequencies := make([]uint64, symbols)
	for i := range frequencies {
		frequencies[i] = 1 + uint64(1e9/math.Pow(float64(i+1), exponent))
	}
	return frequencies
}

func mustBuild(t testing.TB, kind Kind, frequencies []uint64) *Code {
	t.Helper()
	code, err := Build(kind, frequencies)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func textSize(code *Code, frequencies []uint64) (size uint64) {
	var buf [MaxLen]byte
	for rank, frequency := range frequencies {
		size += frequency * uint64(len(code.Append(buf[:0], uint32(rank))))
	}
	return size
}

// randomRank picks every code length alike.
func randomRank(rng *rand.Rand, code *Code) uint32 {
	for {
		if i := rng.IntN(MaxLen); code.counts[i] > 0 {
			return code.firstRank[i] + rng.Uint32N(code.counts[i])
		}
	}
}

// testCodes returns built codes of many sizes, and described ones that use every length.
func testCodes(t *testing.T) []*Code {
	codes := []*Code{
		newDense(SCDC, 250, 60000), newDense(SCDC, 1, 70000),
		newHuffman(Tagged, [MaxLen]uint64{100, 3000, 20000, 40000}),
		newHuffman(Plain, [MaxLen]uint64{255, 255, 255, 256}),
		newHuffman(Plain, [MaxLen]uint64{0, 300, 0, 300}),
	}
	for _, kind := range kinds {
		for _, symbols := range []int{0, 1, 2, 128, 129, 256, 257, 511, 512, 70000} {
			code := mustBuild(t, kind, zipf(symbols, 1))
			if code.Len() != symbols || code.Kind() != kind {
				t.Fatalf("%v for %d symbols came out as %+v", kind, symbols, code)
			}
			codes = append(codes, code)
		}
	}
	return codes
}

func TestPublishedETDCValues(t *testing.T) {
	code := mustBuild(t, ETDC, zipf(16514, 1))
	// The published table counts ranks from 1.
	for rank, want := range map[uint32]string{
		1: "\x80", 128: "\xFF", 129: "\x00\x80", 16512: "\x7F\xFF", 16513: "\x00\x00\x80",
	} {
		if got := code.Append(nil, rank-1); string(got) != want {
			t.Errorf("rank %d is %x, want %x", rank, got, want)
		}
	}
}

func TestStoredFormat(t *testing.T) {
	for description, codes := range map[string]map[uint32]string{
		"\x00\xB8\x01\xA0\x9C\x01": {0: "\x48", 183: "\xFF", 184: "\x00\x48", 13431: "\x47\xFF", 13432: "\x00\x00\x48"},
		"\x02\x7E\x81\x01\x02\x00": {0: "\x80", 125: "\xFD", 126: "\xFE\x00", 254: "\xFF\x00", 256: "\xFF\x01\x01"},
		"\x03\x02\x81\x02\x00\x01": {1: "\x01", 2: "\x02\x00", 258: "\x03\x00", 259: "\x03\x01\x00\x00"},
	} {
		code, err := Parse([]byte(description))
		if err != nil {
			t.Fatalf("%x: %v", description, err)
		}
		for rank, want := range codes {
			if got := code.Append(nil, rank); string(got) != want {
				t.Errorf("%v: rank %d is %x, want %x", code.Kind(), rank, got, want)
			}
		}
	}
}

func TestEveryRankRoundTripsInOrder(t *testing.T) {
	for _, built := range testCodes(t) {
		description, _ := built.AppendBinary(nil)
		code, err := Parse(description)
		if err != nil || *code != *built {
			t.Fatalf("%+v was parsed as %+v, %v", built, code, err)
		}
		var text, previous []byte
		var counts [MaxLen]int
		ranks := []uint32{99}
		for rank := range uint32(code.Len()) {
			start := len(text)
			text, ranks = code.Append(text, rank), append(ranks, rank)
			current := text[start:]
			counts[len(current)-1]++
			if len(current) < len(previous) || len(current) == len(previous) && bytes.Compare(current, previous) <= 0 {
				t.Fatalf("%+v: %x follows %x", code, current, previous)
			}
			if got, next := code.Decode(text, start); got != rank || next != len(text) {
				t.Fatalf("%+v: %x decodes as %d, want %d", code, current, got, rank)
			}
			if code.Synchronizing() && code.Previous(text, len(text)) != start {
				t.Fatalf("%+v: Previous misses the start of %x", code, current)
			}
			previous = current
		}
		if counts != code.Counts() {
			t.Errorf("%+v: lengths are %v", code, counts)
		}
		if !slices.Equal(code.DecodeAll([]uint32{99}, text), ranks) {
			t.Errorf("%+v: DecodeAll differs", code)
		}
		if extra := code.Append(nil, uint32(code.Len())); extra != nil {
			t.Errorf("%+v: an unknown rank has the code %x", code, extra)
		}
		if len(previous) > 1 && !slices.Equal(code.DecodeAll([]uint32{99}, text[:len(text)-1]), ranks[:len(ranks)-1]) {
			t.Errorf("%+v: DecodeAll does not drop a truncated code", code)
		}
	}
}

func TestDecodeAcceptsOnlyRealCodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, code := range testCodes(t) {
		for range 3000 {
			text := make([]byte, 1+rng.IntN(7))
			for i := range text {
				text[i] = byte(rng.Uint32()) >> rng.IntN(3) * byte(1-2*rng.IntN(2))
			}
			rank, next := code.Decode(text, 0)
			valid := rank < uint32(code.Len())
			if next < 1 || next > len(text) || valid && !bytes.Equal(code.Append(nil, rank), text[:next]) {
				t.Fatalf("%+v: %x decodes as %d, ending at %d", code, text, rank, next)
			}
			if ranks := code.DecodeAll(nil, text); valid && ranks[0] != rank {
				t.Fatalf("%+v: %x decodes as %v, want %d first", code, text, ranks, rank)
			}
		}
	}
}

func TestSCDCPicksTheBestStoppers(t *testing.T) {
	for _, exponent := range []float64{0, 0.7, 1, 2.5} {
		frequencies := zipf(20000, exponent)
		got := textSize(mustBuild(t, SCDC, frequencies), frequencies)
		for stoppers := uint32(1); stoppers <= 256; stoppers++ {
			if other := newDense(SCDC, stoppers, 20000); other != nil && textSize(other, frequencies) < got {
				t.Errorf("exponent %v: s=%d beats the chosen code", exponent, stoppers)
			}
		}
	}
}

// optimalSize is the textbook Huffman cost: pad with empty symbols, then merge the
// lightest again and again.
func optimalSize(frequencies []uint64, degree int) (size uint64) {
	weights := slices.Clone(frequencies)
	for len(weights) < degree || (len(weights)-1)%(degree-1) != 0 {
		weights = append(weights, 0)
	}
	for len(weights) > 1 {
		slices.Sort(weights)
		var sum uint64
		for _, weight := range weights[:degree] {
			sum += weight
		}
		size, weights = size+sum, append(weights[degree:], sum)
	}
	return size
}

func TestHuffmanIsOptimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for kind, degree := range map[Kind]int{Tagged: 128, Plain: 256} {
		for _, symbols := range []int{1, degree, degree + 1, 2*degree - 1, 2 * degree, 1000, 5000, 20000} {
			frequencies := zipf(symbols, 1.5*rng.Float64())
			got := textSize(mustBuild(t, kind, frequencies), frequencies)
			if want := optimalSize(frequencies, degree); got != want {
				t.Errorf("%v, %d symbols: %d bytes, want %d", kind, symbols, got, want)
			}
		}
	}
}

func TestHuffmanLimitsLength(t *testing.T) {
	for kind, degree := range map[Kind]int{Tagged: 128, Plain: 256} {
		var frequencies []uint64 // each tier outweighs all below it: six levels, unlimited
		for tier := 5; tier >= 0; tier-- {
			frequencies = append(frequencies, slices.Repeat([]uint64{1 << (9 * tier)}, degree-1)...)
		}
		code := mustBuild(t, kind, frequencies)
		got, optimal := textSize(code, frequencies), optimalSize(frequencies, degree)
		if code.Len() != len(frequencies) || got <= optimal || got > optimal+optimal/1000 {
			t.Errorf("%v: %d symbols in %d bytes, against %d unlimited", kind, code.Len(), got, optimal)
		}
	}
}

func TestBuildTakesExtremeFrequencies(t *testing.T) {
	for _, kind := range kinds {
		for _, frequency := range []uint64{0, math.MaxUint64} {
			if code := mustBuild(t, kind, slices.Repeat([]uint64{frequency}, 40000)); code.Len() != 40000 {
				t.Errorf("%v with frequency %d has %d symbols", kind, frequency, code.Len())
			}
		}
	}
}

func TestBuildRejectsBadInput(t *testing.T) {
	if _, err := Build(SCDC, []uint64{1, 2}); err == nil {
		t.Error("ascending frequencies were accepted")
	}
	if _, err := Build(Plain+1, nil); err == nil {
		t.Error("an unknown kind was accepted")
	}
}

func TestParseRejectsMalformed(t *testing.T) {
	for name, data := range map[string]string{
		"empty":             "",
		"unknown kind":      "\x04\x01\x01",
		"missing field":     "\x00\x01",
		"cut varint":        "\x00\x01\x80",
		"trailing field":    "\x03\x01\x00\x00\x00\x00",
		"no stoppers":       "\x00\x00\x00",
		"257 stoppers":      "\x00\x81\x02\x01",
		"etdc with s=1":     "\x01\x01\x01",
		"over capacity":     "\x00\x80\x02\x81\x02",
		"not a prefix code": "\x02\x80\x01\x01\x00\x00",
		"too many symbols":  "\x03\x00\x00\x00\x80\x80\x80\x80\x08",
	} {
		if code, err := Parse([]byte(data)); err == nil {
			t.Errorf("%s: parsed as %+v", name, code)
		}
	}
}

func TestParseKind(t *testing.T) {
	for i, name := range []string{"scdc", "etdc", "tagged", "plain"} {
		if got, err := ParseKind(name); err != nil || got != kinds[i] || got.String() != name {
			t.Errorf("ParseKind(%q) = %v, %v", name, got, err)
		}
	}
	if _, err := ParseKind("gzip"); err == nil {
		t.Error("an unknown name was accepted")
	}
}

func BenchmarkBuild(b *testing.B) {
	frequencies := zipf(2_000_000, 1.2)
	for _, kind := range kinds {
		b.Run(kind.String(), func(b *testing.B) {
			for b.Loop() {
				mustBuild(b, kind, frequencies)
			}
		})
	}
}
