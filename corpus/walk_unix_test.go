//go:build linux || darwin

package corpus

import (
	"os"
	"syscall"
	"testing"
)

func TestLinks(t *testing.T) {
	inTree(t, map[string]string{"d/real/a": "a", "outside/deep/b": "b", "outside/c": "c", "unrelated": ""})
	for link, target := range map[string]string{
		"d/alias": "real", "d/real/loop": "..", "d/up": "..", "d/self": "self", "d/broken": "gone",
		"d/file": "real/a", "d/out1": "../outside/deep", "d/out2": "../outside/deep", "outside/deep/back": "../../d",
	} {
		must(t, os.Symlink(target, link))
	}
	must(t, os.Symlink("../outside/c", "d/secret"))
	expect(t, walk(t, Options{}, "d").ids, "d/file", "d/real/a")
	expect(t, walk(t, Options{}, "d", "outside/c").ids, "d/file", "d/real/a", "d/secret")
	r := walk(t, Options{Follow: true, Exclude: []string{"secret"}}, "d")
	expect(t, r.ids, "d/file", "d/out1/b", "d/real/a")
	expect(t, r.skips, "d/broken: no such file or directory", "d/self: too many levels of symbolic links")
	expect(t, walk(t, Options{}, "d/alias/a", "d/real/a").ids, "d/alias/a")
	expect(t, walk(t, Options{Include: []string{"c"}}, "d/out1/..").texts, "c")
}

func TestFIFOIsReadOnlyWhenNamed(t *testing.T) {
	inTree(t, map[string]string{"a": ""})
	must(t, syscall.Mkfifo("fifo", 0o600))
	r := walk(t, Options{}, ".")
	expect(t, r.ids, "a")
	expect(t, r.skips, "fifo: not a regular file")

	written := make(chan error)
	go func() { written <- os.WriteFile("fifo", []byte("el a\xf1o"), 0) }()
	r = walk(t, Options{Unchanged: func(Source) bool { return true }}, ".", "fifo")
	must(t, <-written)
	expect(t, r.texts, "el año")
	expect(t, r.skips)
}

func TestNameThatIsNotUTF8(t *testing.T) {
	inTree(t, nil)
	if err := os.WriteFile("a\xf1o.txt", nil, 0o644); err != nil {
		t.Skipf("the file system refuses the name: %v", err)
	}
	expect(t, walk(t, Options{Include: []string{"*.txt"}}, ".").ids, "a\xf1o.txt")
}

func TestFileAndFolderThatCannotBeOpened(t *testing.T) {
	inTree(t, map[string]string{"a": "", "b/x": "", "c": ""})
	// Permissions would not stop a test run as root.
	r := walk(t, Options{
		Unchanged: func(s Source) bool { return s.Path == "a" && os.Remove("a") != nil },
		Ignore:    func(dir string) bool { return dir == "b" && os.RemoveAll("b") != nil },
	}, ".")
	expect(t, r.ids, "c")
	expect(t, r.skips, "a: no such file or directory", "b: no such file or directory")
}
