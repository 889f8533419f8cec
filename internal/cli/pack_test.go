package cli

import (
	"maps"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/store"
)

func TestPackAndUnpack(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "pack", "s.cts", "s.cta").succeeds().prints("").says("s.cta holds 3 documents")
	ctsearch(t, "verify", "s.cta").succeeds().prints("s.cta is sound: 3 documents\n")
	ctsearch(t, "unpack", "s.cta", "t.cts").succeeds().says("t.cts holds 3 documents")
	for _, command := range [][]string{{"ls", "--json"}, {"cat"}, {"search", "mar OR stem:cantar", "--json"}} {
		on := func(store string) outcome {
			return ctsearch(t, slices.Insert(slices.Clone(command), 1, store)...).succeeds()
		}
		on("t.cts").prints(on("s.cts").out)
	}
	ctsearch(t, "index", "t.cts", "docs", "--lang", "es").succeeds().says("3 unchanged")

	piped := ctsearch(t, "pack", "t.cts", "-").succeeds().prints(readFiles(t, ".")["s.cta"]).out
	ctsearchWith(t, input(piped), "unpack", "-", "u.cts").succeeds().says("3 documents")
	ctsearchWith(t, input(piped[:50]), "verify", "-").fails("standard input is damaged: it is cut short")
	ctsearchWith(t, onTerminal, "pack", "s.cts", "-").fails("not for a terminal")
}

func TestPackAndUnpackReplaceOnlyByForce(t *testing.T) {
	inLibrary(t)
	writeFiles(t, map[string]string{"s.cta": "mine", "more/d.txt": "otro texto"})
	ctsearch(t, "index", "t.cts", "more").succeeds()
	before := readFiles(t, ".")
	ctsearch(t, "pack", "s.cts", "s.cta").fails("s.cta exists; --force replaces it")
	ctsearch(t, "pack", "s.cts", "docs", "--force").fails("left alone")
	ctsearch(t, "pack", "docs", "d.cta").fails("docs: not a ctsearch store")
	ctsearch(t, "unpack", "s.cta", "t.cts", "--force").fails("s.cta: not a ctsearch archive")
	ctsearch(t, "unpack", "s.cts", "s.cta").fails("the archive comes first")
	ctsearch(t, "unpack", "none.cta", "u.cts").fails("none.cta: no such file")
	if !maps.Equal(before, readFiles(t, ".")) {
		t.Error("a refused command changed some file")
	}

	ctsearch(t, "pack", "s.cts", "s.cta", "--force").succeeds()
	ctsearch(t, "unpack", "s.cta", "docs", "--force").fails("not empty, so it is left alone")
	ctsearch(t, "unpack", "s.cta", "t.cts").fails("t.cts has documents already")
	ctsearch(t, "cat", "t.cts").prints("otro texto")
	must(t, os.Truncate("t.cts/000001.segment", 100))
	ctsearch(t, "unpack", "s.cta", "t.cts", "--force").succeeds()
	ctsearch(t, "verify", "t.cts").succeeds().shows("3 documents")
}

func TestUnpackSavesWhatADamagedArchiveHolds(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "pack", "s.cts", "s.cta").succeeds()
	flipped := []byte(readFiles(t, ".")["s.cta"])
	flipped[len(flipped)/2] ^= 8
	writeFiles(t, map[string]string{"s.cta": string(flipped)})
	ctsearch(t, "verify", "s.cta").fails("unpack to a new store")
	ctsearch(t, "unpack", "s.cta", "s.cts", "--force").fails("nothing was unpacked")
	ctsearch(t, "unpack", "s.cta", "t.cts").exits(2).says("seems flipped").says("every document was saved")
	ctsearch(t, "cat", "t.cts").prints(ctsearch(t, "cat", "s.cts").out)
}

func TestAnArchiveWithNoSoundPieceChangesNothing(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "pack", "s.cts", "s.cta").succeeds()
	whole := readFiles(t, ".")["s.cta"]
	writeFiles(t, map[string]string{"s.cta": whole[:len(whole)/2]})
	before := readFiles(t, ".")
	ctsearch(t, "unpack", "s.cta", "t.cts").fails("s.cta is damaged: it is cut short")
	ctsearch(t, "unpack", "s.cta", "s.cts", "--force").fails("s.cta is damaged")
	if _, err := os.Stat("t.cts"); err == nil || !maps.Equal(before, readFiles(t, ".")) {
		t.Error("something was left or changed")
	}
}

func TestPackChoosesItsFileWithCare(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "pack", "s.cts", "s.cts/ctsearch.manifest", "--force").fails("is inside a store")
	must(t, os.WriteFile("private.cta", nil, 0o600))
	if os.Symlink("private.cta", "link.cta") != nil || runtime.GOOS == "windows" {
		t.Skip("needs links and permissions")
	}
	ctsearch(t, "pack", "s.cts", "link.cta", "--force").succeeds()
	ctsearch(t, "verify", "private.cta").succeeds()
	if info, err := os.Stat("private.cta"); err != nil || info.Mode() != 0o600 {
		t.Errorf("the archive is now %v, %v", info.Mode(), err)
	}
	ctsearch(t, "search", "link.cta", "mar").fails("link.cta is an archive; first run: ctsearch unpack link.cta STORE")
	ctsearch(t, "unpack", "link.cta", "-").fails("a store is a folder")
}

func TestTheNameOfAFileGoesWithItsLastDocument(t *testing.T) {
	inFolder(t, map[string]string{
		"in/gone.jsonl": `{"id":"a","text":"uno"}`, "in/kept.jsonl": lines(`{"id":"b","text":"dos"}`, `{"id":"c","text":"tres"}`),
	})
	ctsearch(t, "index", "s.cts", "in").succeeds()
	ctsearch(t, "rm", "s.cts", "a", "b").succeeds()
	ctsearch(t, "pack", "s.cts", "s.cta").succeeds()
	ctsearch(t, "unpack", "s.cta", "t.cts").succeeds()
	ctsearch(t, "compact", "s.cts").succeeds()
	for _, dir := range []string{"s.cts", "t.cts"} {
		manifest, err := store.ReadManifest(dir)
		if must(t, err); len(manifest.Incomplete) != 1 || string(manifest.Incomplete[0]) != "in/kept.jsonl" {
			t.Errorf("%s names %q", dir, manifest.Incomplete)
		}
		ctsearch(t, "index", dir, "in").succeeds().says("2 documents added")
	}
}
