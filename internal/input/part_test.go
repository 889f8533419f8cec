package input

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPartsHaveEachLineOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	path := filepath.Join(t.TempDir(), "lines")
	for range 200 {
		var text, joined strings.Builder
		for range 1 + random.IntN(30) {
			text.WriteString([]string{"\n", "a", "ñ", "€"}[random.IntN(4)])
		}
		if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
			t.Fatal(err)
		}
		file, lines, size := File{Path: path, Size: int64(text.Len())}, 0, 1+random.Int64N(8)
		for from := int64(0); from < file.Size; from += size {
			file.Part = &Part{From: from, To: min(from+size, file.Size)}
			part, err := file.Survey(t.Context(), nil)
			if file.Part, lines = &part, lines+part.Lines; err == nil {
				err = file.ReadPart(t.Context(), nil, func(r io.Reader) error { _, err := io.Copy(&joined, r); return err })
			}
			if err != nil || !part.IsUTF8 || part.To < file.Size && !strings.HasSuffix(joined.String(), "\n") {
				t.Fatalf("%q from %d: got %+v and %v", text.String(), from, part, err)
			}
		}
		if joined.String() != text.String() || lines != strings.Count(text.String(), "\n") {
			t.Fatalf("%q in parts of %d gave %q and %d lines", text.String(), size, joined.String(), lines)
		}
	}
}

func TestChangedPartIsRefused(t *testing.T) {
	file := File{Path: filepath.Join(t.TempDir(), "lines"), Size: 4, Part: &Part{To: 4}}
	written := os.WriteFile(file.Path, []byte("a\nb\n"), 0o666)
	part, err := file.Survey(t.Context(), nil)
	if err := errors.Join(written, err, os.WriteFile(file.Path, []byte("a\nc\n"), 0o666)); err != nil {
		t.Fatal(err)
	}
	file.Part = &part
	if err := file.ReadPart(t.Context(), nil, func(r io.Reader) error { _, err := io.ReadAll(r); return err }); !errors.Is(err, ErrChanged) {
		t.Errorf("got %v, want %v", err, ErrChanged)
	}
}
