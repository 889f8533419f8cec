package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestIndexUpdatesAStore(t *testing.T) {
	inLibrary(t)
	writeFiles(t, map[string]string{"docs/b.txt": "otra cosa", "docs/d.txt": "alta mar", "docs/e.bin": strings.Repeat("\x00\x01\x02", 100)})
	must(t, os.Remove("docs/c.txt"))
	ctsearch(t, "index", "s.cts", "./docs/").succeeds().prints("").
		says("skipped docs/e.bin: binary data").says("1 document added, 1 replaced, 1 unchanged, 1 skipped").says("holds 4 documents")
	ctsearch(t, "index", "s.cts", "docs", "--prune").succeeds().says("3 unchanged, 1 removed")
	ctsearch(t, "grep", "s.cts", "-l", "mar OR casa").prints(lines("docs/a.txt", "docs/d.txt"))
}

func TestIndexFlagsChooseWhatIsRead(t *testing.T) {
	inFolder(t, map[string]string{
		"in/a.jsonl": lines(`{"url":"first","body":"mar"}`), "in/b.txt": "mar", "in/drafts/c.jsonl": lines(`{"url":"draft","body":"mar"}`),
	})
	ctsearch(t, strings.Fields("index s.cts in --include *.jsonl --exclude drafts --id-field url --text-field body --lang gl")...).succeeds()
	ctsearch(t, "ls", "s.cts").prints("first\t3\t1\tgl\tjsonl\tutf-8\textracted-text\n")
}

func TestProgressIsErasedBeforeAMessage(t *testing.T) {
	inFolder(t, library)
	ctsearchWith(t, func(c *console) { c.showsProgress = true }, "index", "s.cts", "docs").succeeds().
		says("writing the store\r\x1b[Kctsearch: 3 documents added\n")
}

func TestRemoveAndCompact(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "rm", "s.cts", "docs/b.txt", "docs/b.txt").succeeds().says("1 document removed")
	ctsearch(t, "stats", "s.cts").shows("1 deleted document")
	ctsearch(t, "compact", "s.cts", "--codec", "etdc").succeeds().says("holds 2 documents")
	ctsearch(t, "stats", "s.cts", "--json").shows(`"deleted":0,"codec":"etdc"`)
	ctsearch(t, "cat", "s.cts").prints(library["docs/a.txt"] + library["docs/c.txt"])
}

func TestDamageIsReportedAndTheRestSaved(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "verify", "s.cts").succeeds().prints("s.cts is sound: 3 documents\n")
	segments, err := filepath.Glob("s.cts/*.segment")
	must(t, err)
	ctsearchWith(t, input("alta mar"), "index", "s.cts", "-").succeeds()
	must(t, os.Truncate(segments[0], 100))

	ctsearch(t, "search", "s.cts", "mar").fails("damaged")
	ctsearch(t, "verify", "s.cts").exits(2).says(filepath.Base(segments[0])).says("extract can save 1 whole document")
	ctsearch(t, "extract", "s.cts", "out").exits(2).says("damaged")
	if got := readFiles(t, "out"); len(got) != 1 || got["-"] != "alta mar" {
		t.Errorf("got %q", got)
	}
}

func TestRemoveAFolderAndReadAgain(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "index", "s.cts", "docs", "--force").succeeds().says("3 replaced")
	ctsearch(t, "rm", "-r", "s.cts", "docs", "doc").fails(`below "doc"; nothing was removed`)
	ctsearch(t, "rm", "-r", "s.cts", "docs/").succeeds().says("3 documents removed")
}

func TestAClashIsRefusedWithTheCure(t *testing.T) {
	inLibrary(t)
	writeFiles(t, map[string]string{"other/docs/a.txt": "otra cosa"})
	t.Chdir("other")
	ctsearch(t, "index", "../s.cts", "docs").fails("index the second by a longer path")
}

func TestPruneSparesAStoreOfFormat1(t *testing.T) {
	frozen, err := filepath.Abs("../../testdata/frozen/v1/scdc-spaceless.cts")
	must(t, err)
	inFolder(t, library)
	must(t, os.CopyFS("s.cts", os.DirFS(frozen)))
	ctsearch(t, "index", "s.cts", ".", "--prune").succeeds().
		says("not pruned: es-latin-1.txt").says("147 documents not pruned").says("holds 150 documents")
}
