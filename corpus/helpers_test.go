package corpus

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// inTree moves the test into a new folder that holds the given files.
func inTree(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		must(t, os.MkdirAll(filepath.Dir(name), 0o755))
		must(t, os.WriteFile(name, []byte(content), 0o644))
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A result is all that a walk reported, with each Rest joined to its Text.
type result struct {
	documents []Document
	ids       []string
	texts     []string
	skips     []string
	warnings  []string
}

func walk(t *testing.T, o Options, paths ...string) (r result) {
	t.Helper()
	o.Skipped = func(s Skip) error {
		r.skips = append(r.skips, s.String())
		return nil
	}
	o.Warned = func(w Warning) { r.warnings = append(r.warnings, w.String()) }
	must(t, Walk(t.Context(), paths, o, func(d *Document) error {
		if len(d.Text) > headSize {
			t.Errorf("%s: Text has %d bytes", d.ID, len(d.Text))
		}
		text := bytes.NewBuffer(bytes.Clone(d.Text))
		if d.Rest != nil {
			if _, err := io.Copy(text, d.Rest); err != nil {
				return err
			}
		}
		r.documents, r.ids, r.texts = append(r.documents, *d), append(r.ids, d.ID), append(r.texts, text.String())
		return nil
	}))
	return r
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %.100q\nwant %.100q", got, want)
	}
}

func restore(t *testing.T, text, encoding string) string {
	t.Helper()
	var raw bytes.Buffer
	w, err := Restore(&raw, encoding)
	must(t, err)
	for piece := range slices.Chunk([]byte(text), 4099) {
		_, err := w.Write(piece)
		must(t, err)
	}
	must(t, w.Close())
	return raw.String()
}
