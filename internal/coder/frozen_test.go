package coder

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/coder/arith"
)

// The frozen files were written by release 0.1.0, and are never written again.
// A new method or variant adds a file: text.txt, compressed with it.
func TestFrozenFilesOpen(t *testing.T) {
	text := readFile(t, frozenFolder, "text.txt")
	files, err := filepath.Glob(filepath.Join(frozenFolder, "*.ctz"))
	if err != nil || len(files) != len(allVariants()) {
		t.Fatalf("found %d files for %d variants: %v", len(files), len(allVariants()), err)
	}
	for _, v := range allVariants() {
		stream := readFile(t, frozenFolder, v.name+".ctz")
		if stream[headerSize-2] != v.method || stream[headerSize-1] != v.number || len(stream) >= len(text) {
			t.Errorf("the file for %s was not coded with it", v.name)
		}
		checkStream(t, stream, text)
	}
}

// Small files never halve their counts or fill their tables, so a long text pins
// those rules. A checksum may change only if the old bytes still decode.
func TestLongTextsKeepTheirCodes(t *testing.T) {
	if testing.Short() || raceDetector {
		t.Skip("the text is long")
	}
	text := babble(1_100_000)
	for method, want := range map[string]uint32{
		"adaptive-huffman": 0x3fe12c99, "arith-static": 0x1245a21f, "arith-adaptive": 0xb5c5282b,
		"lzw": 0x140d8a51, "lzari": 0x86b37f73, "lzhuf": 0xfe6eb280,
		"lzp": 0x7e93f604, "bwt": 0x8765eda2, "ppmc": 0x3904c7b1,
	} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			number, _, err := Options{Method: method}.numbers()
			if got := crc.Update(0, checkCodec(t, Methods()[number].codec(0), method, text)); err != nil || got != want {
				t.Errorf("%s has checksum %#08x, want %#08x: %v", method, got, want, err)
			}
		})
	}
}

func TestPPMStartsAfreshAtAFixedSize(t *testing.T) {
	nearlyFull := func() *ppm {
		m := newPPM(4)
		m.successors = make([]successor, 4<<20-5000, 5<<20)
		return m
	}
	text, m := babble(5000), nearlyFull()
	coded := encodeBytes(newEncoder(arith.Moffat), m, text)
	if got := crc.Update(0, coded); len(m.successors) > 50_000 || got != 0x7bafb94f {
		t.Errorf("the tree has %d successors, and the code has checksum %#08x", len(m.successors), got)
	}
	if !bytes.Equal(decodeBytes(newDecoder(arith.Moffat, coded), nearlyFull(), nil, len(text)), text) {
		t.Error("the text did not come back")
	}
}
