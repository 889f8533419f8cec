package filename

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

func TestAssign(t *testing.T) {
	for _, test := range []struct{ ids, want []string }{
		{[]string{"a.txt", "es/año.txt", ".hidden", "a..b"}, []string{"a.txt", "es/año.txt", ".hidden", "a..b"}},
		{[]string{"/etc/a", "../../b", "c/./d//e/", "f\x00g"}, []string{"etc/a", "b", "c/d/e", "f_g"}},
		{[]string{"..", "/", "."}, []string{"_", "_~2", "_~3"}},
		{[]string{"../a", "a", "a~2"}, []string{"a~3", "a", "a~2"}},
		{[]string{"a", "a/b", "a/b/c"}, []string{"a~2", "a/b~2", "a/b/c"}},
		{[]string{strings.Repeat("a", 255)}, []string{strings.Repeat("a", 255)}},
	} {
		if got := Assign(test.ids, Disk{}); !slices.Equal(got, test.want) {
			t.Errorf("Assign(%q) = %q, want %q", test.ids, got, test.want)
		}
	}
}

func TestNamesDifferOnADiskThatFoldsThem(t *testing.T) {
	ids := []string{"A.txt", "a.txt", "a\u00f1o", "an\u0303o", "A\u00d1O", "D/x", "d/x", "d/y", "E", "e/z", "a.TXT~2"}
	for disk, want := range map[Disk][]string{
		{}:                         ids,
		{IgnoresComposition: true}: {"A.txt", "a.txt", "a\u00f1o", "an\u0303o~2", "A\u00d1O", "D/x", "d/x", "d/y", "E", "e/z", "a.TXT~2"},
		{true, true}:               {"A.txt", "a.txt~3", "a\u00f1o", "an\u0303o~2", "A\u00d1O~3", "D/x", "d/x~2", "d/y", "E~2", "e/z", "a.TXT~2"},
	} {
		if got := Assign(ids, disk); !slices.Equal(got, want) {
			t.Errorf("%+v: got %q, want %q", disk, got, want)
		}
	}
}

func TestProbeAgreesWithTheDisk(t *testing.T) {
	folder, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer folder.Close() //nolint:errcheck // only a folder
	names := Assign([]string{"B\u00e9", "b\u00e9", "be\u0301"}, Probe(folder))
	for _, name := range names {
		if err := folder.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if entries, err := fs.ReadDir(folder.FS(), "."); err != nil || len(entries) != len(names) {
		t.Errorf("%q left %v, %v", names, entries, err)
	}
}

func TestAnyIDsCanBeFilesOfOneFolder(t *testing.T) {
	elements := []string{
		"", ".", "..", "a", "a~2", "_", "\x00", strings.Repeat("a", 255), strings.Repeat("€", 90), strings.Repeat("€", 91),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		ids := make([]string, 20)
		for i := range ids {
			parts := make([]string, 1+random.IntN(3))
			for j := range parts {
				parts[j] = elements[random.IntN(len(elements))]
			}
			ids[i] = strings.Join(parts, "/")
		}
		names := Assign(ids, Disk{})
		for i, name := range names {
			if !fs.ValidPath(name) || name == "." || strings.Contains(name, "\x00") || slices.Index(names, name) != i {
				t.Fatalf("%q gets %q, which is not a file of its own below the folder", ids[i], name)
			}
			for part := name; part != "."; part = path.Dir(part) {
				if len(path.Base(part)) > 255 || slices.Contains(names, path.Dir(part)) {
					t.Fatalf("%q gets %q, which is too long or lies below a file", ids[i], name)
				}
			}
		}
	}
}
