package cli

import (
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/internal/coder"
)

var refrain = strings.Repeat("Los niños cantaban en el río.\n", 50)

func compressedText(t *testing.T, text string, flags ...string) string {
	t.Helper()
	return ctsearchWith(t, input(text), append([]string{"compress"}, flags...)...).succeeds().out
}

func folderHas(t *testing.T, want ...string) map[string]string {
	t.Helper()
	files := readFiles(t, ".")
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
		t.Fatalf("the folder has %q, want %q", got, want)
	}
	return files
}

func TestCompressFiltersWithEveryMethod(t *testing.T) {
	seen := map[string]bool{}
	for _, method := range coder.Methods() {
		ctsearch(t, "compress", "--help").shows(" " + method.Name)
		for _, flags := range [][]string{{"-"}, {"--coder", "witten", "--model", "segmented"}} {
			stream := compressedText(t, refrain, append(flags, "--method", method.Name)...)
			ctsearchWith(t, input(stream), "decompress").succeeds().prints(refrain).saysNothing()
			seen[stream] = true
		}
	}
	if want := 17 + 4 + 7; len(seen) != want { // the word codes and the arithmetic methods have variants
		t.Errorf("%d streams differ, want %d", len(seen), want)
	}
	ctsearchWith(t, input(compressedText(t, "")), "decompress").succeeds().prints("")
}

func TestCompressReplacesFilesAndKeepsTheirModeAndTime(t *testing.T) {
	inFolder(t, map[string]string{"a.txt": refrain, "sub/b": ""})
	then := time.Date(2003, 5, 6, 7, 8, 9, 0, time.UTC)
	must(t, os.Chmod("a.txt", 0o600))
	must(t, os.Chtimes("a.txt", then, then))
	ctsearch(t, "compress", "a.txt", "sub/b").succeeds().prints("").saysNothing()
	folderHas(t, "a.txt.ctz", "sub/b.ctz")
	ctsearch(t, "decompress", "a.txt.ctz", "sub/b.ctz").succeeds().prints("").saysNothing()
	if files := folderHas(t, "a.txt", "sub/b"); files["a.txt"] != refrain || files["sub/b"] != "" {
		t.Errorf("got %q", files)
	}
	info, err := os.Stat("a.txt")
	must(t, err)
	if !info.ModTime().Equal(then) || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("a.txt has mode %v and time %v", info.Mode(), info.ModTime())
	}
}

func TestCompressKeepsSourcesAndOverwritesOnlyOnRequest(t *testing.T) {
	inFolder(t, map[string]string{"a": "uno ", "b": "dos"})
	both := ctsearch(t, "compress", "-c", "a", "b").succeeds().out
	folderHas(t, "a", "b")
	ctsearch(t, "compress", "-k", "a").succeeds()
	writeFiles(t, map[string]string{"a": "nuevo", "both": both})
	ctsearch(t, "compress", "a").fails("a.ctz exists; --force replaces it")
	ctsearch(t, "decompress", "a.ctz").fails("a exists; --force replaces it")
	ctsearch(t, "decompress", "--stdout", "both", "a.ctz").succeeds().prints("uno dosuno ")
	if files := folderHas(t, "a", "a.ctz", "b", "both"); files["a"] != "nuevo" {
		t.Errorf("a has %q", files["a"])
	}
	ctsearch(t, "decompress", "-kf", "a.ctz").succeeds()
	ctsearch(t, "compress", "--force", "a.ctz").succeeds()
	if files := folderHas(t, "a", "a.ctz.ctz", "b", "both"); files["a"] != "uno " {
		t.Errorf("a has %q", files["a"])
	}
}

func TestCompressMistakesChangeNothing(t *testing.T) {
	good := compressedText(t, refrain)
	inFolder(t, map[string]string{
		"good.ctz": good, "sub/.ctz": good, "text.ctz": refrain, "empty.ctz": "", "cut.ctz": good[:len(good)-1],
		"more.ctz": good + "x", "flipped.ctz": good[:20] + string([]byte{good[20] ^ 1}) + good[21:], "later.ctz": good[:4] + "\x02" + good[5:],
	})
	before := readFiles(t, ".")
	for line, cause := range map[string]string{
		"compress --method zip":       "choose from scdc, etdc",
		"compress --coder range":      "choose from moffat, witten",
		"compress missing":            "ctsearch: missing: ",
		"compress sub":                "sub: is not a plain file",
		"compress good.ctz":           "good.ctz: already ends in .ctz",
		"decompress":                  "standard input: truncated",
		"decompress sub/.ctz":         "sub/.ctz: not named NAME.ctz",
		"decompress text.ctz":         "text.ctz: not in the format",
		"decompress empty.ctz":        "empty.ctz: truncated",
		"decompress cut.ctz":          "cut.ctz: truncated",
		"decompress more.ctz":         "more.ctz: trailing garbage",
		"decompress flipped.ctz":      "flipped.ctz: damaged",
		"decompress -c flipped.ctz":   "flipped.ctz: damaged",
		"decompress later.ctz":        "later.ctz: needs a newer version",
		"compare":                     "usage: ctsearch compare FILE...",
		"compare missing":             "ctsearch: missing: ",
		"compare good.ctz --method x": "choose from scdc",
	} {
		ctsearch(t, strings.Fields(line)...).fails(cause)
	}
	if !maps.Equal(readFiles(t, "."), before) {
		t.Error("a command that failed changed some file")
	}
}

func TestCompressGoesOnAfterABadFile(t *testing.T) {
	inFolder(t, map[string]string{"a": "uno", "b": "dos", "bad.ctz": "tres"})
	ctsearch(t, "compress", "a", "missing", "b").fails("missing")
	ctsearch(t, "decompress", "a.ctz", "bad.ctz", "b.ctz").fails("bad.ctz")
	folderHas(t, "a", "b", "bad.ctz")
}

func TestCompressFollowsALinkOnlyOnRequest(t *testing.T) {
	inFolder(t, map[string]string{"a": "uno"})
	if err := os.Symlink("a", "link"); err != nil {
		t.Skip(err)
	}
	ctsearch(t, "compress", "link").fails("link: is a link")
	ctsearch(t, "compress", "-f", "link").succeeds()
	folderHas(t, "a", "link.ctz")
	ctsearch(t, "decompress", "-c", "link.ctz").succeeds().prints("uno")
}

func TestCompressSparesATerminal(t *testing.T) {
	inFolder(t, map[string]string{"a": "\x1b[2J\n"})
	ctsearchWith(t, onTerminal, "compress").fails("not written to a terminal")
	ctsearchWith(t, onTerminal, "compress", "-c", "a").fails("not written to a terminal")
	ctsearchWith(t, onTerminal, "compress", "-cf", "a").succeeds().shows("CTZ")
	ctsearchWith(t, onTerminal, "compress", "a").succeeds().prints("")
	ctsearchWith(t, onTerminal, "decompress", "-c", "a.ctz").succeeds().prints(`\x1b[2J` + "\n")
}

// meddler runs when a progress line is shown, which is in the midst of a file.
type meddler func()

func (m meddler) Write(line []byte) (int, error) {
	m()
	return len(line), nil
}

func TestCompressKeepsASourceThatChangesMeanwhile(t *testing.T) {
	inFolder(t, map[string]string{"log": "uno"})
	ctsearchWith(t, func(c *console) {
		c.showsProgress, c.messages = true, meddler(func() { writeFiles(t, map[string]string{"log": "uno dos"}) })
	}, "compress", "log").exits(2)
	folderHas(t, "log", "log.ctz")
}

func TestCompressCompletion(t *testing.T) {
	for typed, want := range map[string]string{
		"compress ":                lines(":0"),
		"compress --coder ":        lines("moffat", "witten", ":4"),
		"decompress ":              lines("ctz", ":8"),
		"compare --method bwt,lzs": lines("bwt,lzss", ":4"),
	} {
		ctsearch(t, strings.Split("__completeNoDesc "+typed, " ")...).succeeds().prints(want)
	}
}
