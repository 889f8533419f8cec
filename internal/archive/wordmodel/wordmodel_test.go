package wordmodel

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomBytes(seed uint64, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(seed)}).Read(data)
	return data
}

func roundTrip(t testing.TB, c *Coder, plain []byte) (textSize int) {
	t.Helper()
	ctx := context.Background()
	coded, err := c.EncodeText(ctx, []byte("kept"), plain)
	if err != nil {
		t.Fatal(err)
	}
	got, err := c.DecodeText(ctx, []byte("kept"), coded[4:], len(plain))
	if err != nil || string(got) != "kept"+string(plain) {
		t.Fatalf("as text, %.60q came back as %.60q, %v", plain, got, err)
	}
	plain, textSize = plain[:min(len(plain), 20_000)], len(coded)-4
	if coded, err = c.EncodeBytes(ctx, nil, plain); err == nil {
		got, err = c.DecodeBytes(ctx, nil, coded, len(plain))
	}
	if err != nil || !bytes.Equal(got, plain) {
		t.Fatalf("as bytes, %.60q came back as %.60q, %v", plain, got, err)
	}
	return textSize
}

func TestAnyBytesComeBack(t *testing.T) {
	var c Coder
	for _, text := range []string{
		"", " ", "a", "A", "a ", " a", "a a", "a  a", "Casa casa CASA Él él", "\xff\xfe", "東京都に行く ไปโรงเรียน",
		strings.Repeat("x", 70) + " " + strings.Repeat("x", 200) + " y", "a" + strings.Repeat(" ", 129) + "b",
		strings.Repeat("\n", 700_000), string(randomBytes(1, 50_000)),
		// A very long word, with a letter astride 256 KiB.
		"é " + strings.Repeat("x", 256<<10-1) + "éx é",
	} {
		roundTrip(t, &c, []byte(text))
	}
	random := rand.New(rand.NewPCG(7, 7))
	parts := []string{"la", "La", "casa", "ñu", " ", " ", " ", ", ", "\r\n", "\xc3", "東", "l·l", "\u00ad", "9"}
	for range 300 {
		var text []byte
		for range random.IntN(40) {
			text = append(text, parts[random.IntN(len(parts))]...)
		}
		roundTrip(t, &c, text)
	}
}

// Each word here allows two others next, so the text has one bit a word.
func TestComesNearTheEntropyOfAMarkovSource(t *testing.T) {
	const words = 100_000
	random, state := rand.New(rand.NewPCG(1, 2)), 0
	var text []byte
	for range words {
		state = (2*state + random.IntN(2)) % 64
		text = append(text, 'a'+byte(state/8), 'a'+byte(state%8), ' ')
	}
	if perWord := 8 * float64(roundTrip(t, new(Coder), text)) / words; perWord < 1 || perWord > 1.1 {
		t.Errorf("%.3f bits a word, want just over 1", perWord)
	}
}

func TestACopyCostsLittle(t *testing.T) {
	var text []byte
	for _, b := range randomBytes(2, 30_000) {
		text = append(text, 'a'+b%16, ' ')
	}
	once, twice := roundTrip(t, new(Coder), text), roundTrip(t, new(Coder), bytes.Repeat(text, 2))
	if twice > once+once/20 {
		t.Errorf("%d bytes once and %d twice", once, twice)
	}
}

func TestCurvesAreLogistic(t *testing.T) {
	for logit := int32(-maxLogit); logit <= maxLogit; logit++ {
		got, want := logistic().chance(logit), certain/(1+math.Exp(-float64(logit)/256))
		if math.Abs(float64(got)-want) > 1.01 || got < 1 || got >= certain {
			t.Fatalf("logit %d has chance %d, want %.1f", logit, got, want)
		}
	}
}

func TestWrongSizesAreInvalid(t *testing.T) {
	var c Coder
	text := []byte("En un lugar de la costa vivía un faro")
	coded, _ := c.EncodeText(t.Context(), nil, text)
	for name, try := range map[string]struct {
		data []byte
		size int
	}{
		"short data": {coded[:len(coded)-1], len(text)}, "long data": {append(coded[:len(coded):len(coded)], 0), len(text)},
		"small size": {coded, len(text) - 1}, "no size": {coded, 0}, "huge size": {coded, MaxSize}, "no data": {nil, 5},
	} {
		if _, err := c.DecodeText(t.Context(), nil, try.data, try.size); !errors.Is(err, ErrInvalid) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := new(Coder).EncodeText(ctx, nil, bytes.Repeat([]byte("a b "), 100_000)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func FuzzCoder(f *testing.F) {
	var c Coder
	for _, text := range []string{"a", "La casa, la Casa y 東京\n\n"} {
		coded, _ := c.EncodeText(f.Context(), nil, []byte(text))
		f.Add(coded, uint16(len(text)))
	}
	f.Fuzz(func(t *testing.T, data []byte, size uint16) {
		for _, decode := range []func(context.Context, []byte, []byte, int) ([]byte, error){c.DecodeText, c.DecodeBytes} {
			if got, err := decode(t.Context(), nil, data, int(size%4096)); err == nil && len(got) != int(size%4096) {
				t.Fatalf("decoded %d bytes, want %d", len(got), size%4096)
			}
		}
		roundTrip(t, &c, data)
	})
}

// The frozen archives are too small to fill the tables or to have a common word.
// If this sum changes, archives that are out there no longer decode.
func TestPredictionsAreThoseOfFormatOne(t *testing.T) {
	var text []byte
	for state := uint32(1); len(text) < 4<<20+1; {
		state = state*1664525 + 1013904223
		rank := state >> 20 >> (state >> 8 % 13)
		text = fmt.Appendf(text, "%cnterminablemente%d%s", "Ii"[min(rank%7, 1)], rank, []string{", ", " ", " "}[state>>12%3])
	}
	var c Coder
	coded, err := c.EncodeText(t.Context(), nil, text)
	if err == nil {
		coded, err = c.EncodeBytes(t.Context(), coded, text[:70_000])
	}
	if sum := crc32.ChecksumIEEE(coded); err != nil || sum != 0x5d8c2c8b {
		t.Errorf("%d bytes with sum %#x, %v", len(coded), sum, err)
	}
}
