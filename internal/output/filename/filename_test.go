package filename

import (
	"io/fs"
	"math/rand/v2"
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
		if got := Assign(test.ids); !slices.Equal(got, test.want) {
			t.Errorf("Assign(%q) = %q, want %q", test.ids, got, test.want)
		}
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
		names := Assign(ids)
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
