package coder

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const frozenFolder = "../../testdata/compressed"

// variant is one way to run a method.
type variant struct {
	Options
	name           string
	method, number byte
}

func (v variant) codec() codec { return Methods()[v.method].codec(v.number) }

func allVariants() (all []variant) {
	for i, method := range Methods() {
		for number, name := range method.Family.Variants() {
			all = append(all, variant{Options{method.Name, name, name}, strings.TrimSuffix(method.Name+"."+name, "."), byte(i), byte(number)})
		}
	}
	return all
}

func eachVariant(t *testing.T, test func(t *testing.T, v variant)) {
	for _, v := range allVariants() {
		t.Run(v.name, func(t *testing.T) {
			t.Parallel()
			test(t, v)
		})
	}
}

func readFile(t testing.TB, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func calgary(t *testing.T) string {
	t.Helper()
	root := os.Getenv("CTSEARCH_CORPUS")
	if root == "" {
		t.Skip("CTSEARCH_CORPUS does not name the folder of unpacked corpora")
	}
	return filepath.Join(root, "calgary")
}

// scaled returns less for a short run.
func scaled(size int) int {
	if testing.Short() || raceDetector {
		return size / 50
	}
	return size
}

func randomBytes(size int) []byte {
	text := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(text) // it never fails
	return text
}

// babble returns words of which a few are common and many are rare. It is the
// same in every release of Go.
func babble(size int) (text []byte) {
	for random := rand.NewPCG(7, 7); len(text) < size; text = append(text, ' ') {
		draw := random.Uint64()
		word := (draw>>48>>(draw%16) + 1) * 0x9e3779b97f4a7c15
		for range 1 + bits.OnesCount8(uint8(word)) {
			text, word = append(text, "aaeeioulnrstcdm,"[word>>60]), word<<4
		}
	}
	return text[:size]
}

func compressed(t testing.TB, text []byte, options Options, block int) []byte {
	t.Helper()
	var out bytes.Buffer
	if _, err := compressBlocks(t.Context(), &out, bytes.NewReader(text), options, block); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decompressed(t testing.TB, stream []byte) ([]byte, error) {
	var out bytes.Buffer
	err := Decompress(t.Context(), &out, bytes.NewReader(stream))
	return out.Bytes(), err
}

func checkStream(t testing.TB, stream, want []byte) {
	t.Helper()
	if got, err := decompressed(t, stream); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%d bytes came back as %d others: %v", len(want), len(got), err)
	}
}

// checkCodec goes round the container, which would store what the codec expands.
func checkCodec(t testing.TB, c codec, name string, text []byte) (coded []byte) {
	t.Helper()
	coded, err := c.encode(text)
	if err != nil || !bytes.Equal(c.decode(coded, len(text)), text) {
		t.Errorf("%s did not come back: %v", name, err)
	}
	return coded
}
