package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

// module writes a module whose public package has an alias of a type in an internal folder.
func module(t *testing.T, edits ...string) string {
	t.Helper()
	edit, files := strings.NewReplacer(edits...).Replace, fstest.MapFS{}
	for name, text := range map[string]string{
		"CHANGELOG.md":      "# Changelog\n## 2.0\nLATER\n## 1.0\nEARLIER\n",
		"go.mod":            "module example.com/m\ngo 1.26",
		"public/p.go":       `package p; import "example.com/m/internal/old"; type Fault = q.Error; func Open() {}`,
		"internal/old/q.go": `package q; type Error struct{ Offset int }; func (Error) Cure() {}; func Parse() {}`,
	} {
		files[edit(name)] = &fstest.MapFile{Data: []byte(edit(text))}
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, files); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestOnlyIncompatibleChangesThatAreNotNamedFail(t *testing.T) {
	release := filepath.Join(t.TempDir(), "1.0")
	if err := run([]string{"freeze", module(t), release}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		want  string
		edits []string
	}{
		{"", nil},
		{"", []string{"/old", "/moved", "Parse", "Read", "Offset int", "Offset, Line int"}},
		{"Open: removed", []string{"Open", "open"}},
		{"Open: changed", []string{"Open()", "Open(int)"}},
		{"public: removed", []string{"public/", "other/"}},
		{"Fault: removed", []string{"Fault", "Mistake"}},
		{"Fault.Offset: removed", []string{"Offset", "Place"}},
		{"Fault.Offset: changed", []string{"/old", "/moved", "Offset int", "Offset int64"}},
		{"Cure: removed", []string{"/old", "/moved", "(Error)", "(*Error)"}},
		{"", []string{"Open", "open", "LATER", "`Open` is gone"}},
		{"", []string{"Offset", "Place", "Cure", "Help", "LATER", "`p.Fault.Offset` and `Fault.Cure`"}},
		{"", []string{"public/", "other/", "LATER", "`example.com/m/public`"}},
		{"Open: removed", []string{"Open", "open", "LATER", "Open, `OpenAll` and `other.Open`"}},
		{"Open: removed", []string{"Open", "open", "EARLIER", "`Open` is new"}},
		{"Cure: removed", []string{"Offset", "Place", "Cure", "Help", "LATER", "`Fault` loses `Fault.Offset`"}},
		{"no heading for 1.0", []string{"## 1.0", "## 0.9"}},
	} {
		err := run([]string{"check", module(t, c.edits...), release})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.edits, err, c.want)
		}
	}
}
