package store

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// commitNoise adds a segment with size random bytes to the store in dir.
func commitNoise(dir string, size int) error {
	w, err := OpenWriter(dir)
	if err != nil {
		return err
	}
	s, err := w.CreateSegment()
	if err != nil {
		return errors.Join(err, w.Close())
	}
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it cannot fail
	putErr := s.Put("any", Content{"noise", data})
	info, err := s.Finish()
	return errors.Join(putErr, err, w.Commit(Manifest{Segments: append(w.Manifest().Segments, info)}), w.Close())
}

func firstSegment(t *testing.T, dir string) (path string, info SegmentInfo, data []byte) {
	t.Helper()
	manifest, err := ReadManifest(dir)
	must(t, err)
	info = manifest.Segments[0]
	path = filepath.Join(dir, info.fileName())
	data, err = os.ReadFile(path)
	must(t, err)
	return path, info, data
}

func TestARunOfPagesAsLongAsTheParityIsRestored(t *testing.T) {
	dir := t.TempDir()
	must(t, commitNoise(dir, 5<<20))
	_, info, sound := firstSegment(t, dir)
	run := len(info.Stripes) * pageSize
	if len(info.Stripes) != 3 {
		t.Fatalf("%d stripes", len(info.Stripes))
	}
	for name, spoil := range map[string]func([]byte) []byte{
		"the start":  func(data []byte) []byte { clear(data[:run]); return data },
		"the middle": func(data []byte) []byte { clear(data[700*pageSize:][:run]); return data },
		"a cut":      func(data []byte) []byte { return data[:len(data)-run] },
		"a tail":     func(data []byte) []byte { return append(data, "more"...) },
	} {
		path, _, _ := firstSegment(t, dir)
		must(t, os.WriteFile(path, spoil(slices.Clone(sound)), 0o666))
		mended, err := Mend(t.Context(), dir)
		must(t, err)
		if _, _, data := firstSegment(t, dir); !bytes.Equal(data, sound) || !slices.Equal(mended, []string{path}) {
			t.Fatalf("%s: not restored; mended %q", name, mended)
		}
	}
}

func TestEitherCopyOfTheManifestServes(t *testing.T) {
	for version := 1; version <= FormatVersion; version++ {
		dir := t.TempDir()
		sound, err := (&Manifest{Generation: 7, version: version}).MarshalBinary()
		must(t, err)
		var spoilt [][]byte
		for at := range sound {
			if sound[at] != '\n' || sound[at-1] != '\n' || at == pageSize || at%500 == 0 {
				spoilt = append(spoilt, slices.Clone(sound))
				spoilt[len(spoilt)-1][at] ^= 1 << (at % 8)
			}
		}
		if version > 1 {
			spoilt = append(spoilt, sound[:pageSize], slices.Concat(make([]byte, pageSize), sound[pageSize:]))
		}
		for _, data := range spoilt {
			must(t, os.WriteFile(filepath.Join(dir, manifestName), data, 0o666))
			if manifest, err := ReadManifest(dir); err != nil || manifest.Generation != 7 || !errors.Is(VerifyManifest(dir), ErrDamaged) {
				t.Fatalf("%q: %+v, %v", data, manifest, err)
			}
		}
	}
}
