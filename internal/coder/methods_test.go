package coder

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/coder/arith"
	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

func TestEveryMethodRestoresHardInputs(t *testing.T) {
	fibonacci, before := []byte("a"), []byte("b")
	for len(fibonacci) < scaled(100_000) {
		fibonacci, before = slices.Concat(fibonacci, before), fibonacci
	}
	inputs := map[string][]byte{
		"one byte":     {'x'},
		"one zero":     {0},
		"equal bytes":  bytes.Repeat([]byte{'a'}, scaled(700_000)),
		"random bytes": randomBytes(scaled(50_000)),
		"periodic":     bytes.Repeat([]byte("ab ab."), scaled(20_000)),
		"Fibonacci":    fibonacci,
	}
	eachVariant(t, func(t *testing.T, v variant) {
		checkStream(t, compressed(t, nil, v.Options, blockSize), nil)
		for name, text := range inputs {
			checkCodec(t, v.codec(), name, text)
		}
		for _, text := range [][]byte{inputs["one byte"], inputs["periodic"], randomBytes(5000)} {
			stream := compressed(t, text, v.Options, blockSize)
			if checkStream(t, stream, text); len(stream) > len(text)+32 {
				t.Errorf("%d bytes grew to %d", len(text), len(stream))
			}
		}
	})
}

func TestEveryMethodRestoresCalgary(t *testing.T) {
	folder := calgary(t)
	files, err := os.ReadDir(folder)
	if err != nil || len(files) != 14 {
		t.Fatalf("found %d files, want 14: %v", len(files), err)
	}
	eachVariant(t, func(t *testing.T, v variant) {
		for _, file := range files {
			text := readFile(t, folder, file.Name())
			if v.number > 0 { // variants differ in little from their method's default
				text = text[:min(len(text), 20_000)]
			}
			checkCodec(t, v.codec(), file.Name(), text[:scaled(len(text))])
		}
		text := readFile(t, folder, "paper5")
		checkStream(t, compressed(t, text, v.Options, blockSize), text)
	})
}

func TestArithmeticCodersComeNearTheEntropy(t *testing.T) {
	text := readFile(t, calgary(t), "book1")
	var entropyBits float64
	var header bitio.Writer
	for b := range 256 {
		count := bytes.Count(text, []byte{byte(b)})
		if header.WriteNumber(count); count > 0 {
			entropyBits += float64(count) * math.Log2(float64(len(text))/float64(count))
		}
	}
	headerBytes := len(header.Finish())
	for number, name := range Arithmetic.Variants() {
		coded := checkCodec(t, arithSemistatic{arith.Kind(number)}, name, text)
		excess := 8*float64(len(coded)-headerBytes)/entropyBits - 1
		if t.Logf("%s is %.4f%% above the entropy", name, 100*excess); math.Abs(excess) > 0.005 {
			t.Errorf("%s is not within 0.5%%", name)
		}
	}
}

// The sizes are those of Lorenzo Iglesias's thesis, without the vocabulary.
func TestWordCodesHaveThePublishedSizes(t *testing.T) {
	for file, sizes := range map[string]map[string]float64{
		"book1":  {"plain": 239_474, "etdc": 249_233, "tagged": 267_738},
		"paper1": {"plain": 16_686, "etdc": 18_106, "tagged": 18_384},
	} {
		text := readFile(t, calgary(t), file)
		for method, want := range sizes {
			got, err := Compress(t.Context(), new(bytes.Buffer), bytes.NewReader(text), Options{Method: method})
			if err != nil || math.Abs(float64(got)/want-1) > 0.003 {
				t.Errorf("%s of %s takes %d bytes, want %v: %v", method, file, got, want, err)
			}
		}
	}
}

func TestLZWGivesTheKnownCodes(t *testing.T) {
	for letters, want := range map[string][]int{
		"ABACABA": {0, 1, 0, 2, 4, 0},
		"ABABABA": {0, 1, 4, 6}, // the last code is used before the decoder has it
	} {
		text := []byte(strings.Map(func(r rune) rune { return r - 'A' }, letters))
		var codes []int
		lzwEncode(text, 4, func(code int, _ uint) { codes = append(codes, code) })
		if !slices.Equal(codes, want) {
			t.Errorf("%s gives %v, want %v", letters, codes, want)
		}
		got := lzwDecode(nil, len(text), 4, func(uint) (code int, ok bool) {
			code, want = want[0], want[1:]
			return code, true
		})
		if !bytes.Equal(got, text) {
			t.Errorf("%s came back as %v", letters, got)
		}
	}
}

func TestLZWCodesWidenAndThenStartAfresh(t *testing.T) {
	var widths []uint
	lzwEncode(randomBytes(90_000), 256, func(_ int, width uint) { widths = append(widths, width) })
	if got, want := slices.Compact(widths)[:11], []uint{8, 9, 10, 11, 12, 13, 14, 15, 16, 8, 9}; !slices.Equal(got, want) {
		t.Errorf("the widths are %v, want %v", got, want)
	}
}

func TestMatchesReachJustAcrossTheWindow(t *testing.T) {
	const phrase = "a phrase that comes twice"
	for distance, want := range map[int]bool{windowSize: true, windowSize + 1: false} {
		text := phrase + strings.Repeat("-", distance-len(phrase)) + phrase
		all := slices.Collect(matches([]byte(text), longestCodedMatch))
		if last := all[len(all)-1]; (last.length == len(phrase) && last.distance == distance) != want {
			t.Errorf("at distance %d the last match is %+v", distance, last)
		}
	}
}

func TestTransformHasTheKnownValue(t *testing.T) {
	last, rows := transform([]byte("SALABADANZA"))
	if string(last) != "LBSDZAAAAAN" || !slices.Equal(rows, []int{9}) {
		t.Errorf("got %s at rows %v", last, rows)
	}
	if got := untransform([]byte("LBSDZAAAAAN"), []int{9}); string(got) != "SALABADANZA" {
		t.Errorf("it came back as %s", got)
	}
}

func TestTransformAgreesWithSortingTheRotations(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for range scaled(10_000) {
		text, alphabet := make([]byte, 1+random.IntN(60)), 1+random.IntN(4)
		for i := range text {
			text[i] = 'a' + byte(random.IntN(alphabet))
		}
		text = bytes.Repeat(text, 1+random.IntN(3))
		var rotations []string
		for i := range text {
			rotations = append(rotations, string(text[i:])+string(text[:i]))
		}
		slices.Sort(rotations)
		var want []byte
		for _, rotation := range rotations {
			want = append(want, rotation[len(text)-1])
		}
		last, rows := transform(text)
		if !bytes.Equal(last, want) || rotations[rows[0]] != string(text) || !bytes.Equal(untransform(last, rows), text) {
			t.Fatalf("%s is transformed wrongly", text)
		}
	}
}

// Work that is quadratic in these would take hours.
func TestLongRepeatsAreSortedQuickly(t *testing.T) {
	size := scaled(2 * laneSize)
	for name, text := range map[string][]byte{
		"a run with an end":   append(bytes.Repeat([]byte{'b'}, size), 'a'),
		"a period":            bytes.Repeat([]byte("abc"), size/3+1),
		"a period, cut short": bytes.Repeat([]byte("ab"), size/2)[1:],
		"two equal halves":    append(bytes.Repeat(babble(size/2), 2), 0),
	} {
		if last, rows := transform(text); !bytes.Equal(untransform(last, rows), text) {
			t.Errorf("%s did not come back", name)
		}
	}
}

func TestUnknownOptionsAreErrors(t *testing.T) {
	for _, options := range []Options{{}, {Method: "zip"}, {Method: "bwt", Coder: "range"}, {Method: "etdc", Model: "pairs"}} {
		if _, err := Compress(t.Context(), new(bytes.Buffer), strings.NewReader("a"), options); err == nil {
			t.Errorf("%+v is accepted", options)
		}
	}
}
