package cli

import (
	"os"
	"testing"
)

func TestRepair(t *testing.T) {
	inLibrary(t)
	whole := ctsearch(t, "cat", "s.cts").out
	data, err := os.ReadFile("s.cts/000001.segment")
	must(t, err)
	data[len(data)/2] ^= 1
	must(t, os.WriteFile("s.cts/000001.segment", data, 0o666))
	ctsearch(t, "verify", "s.cts").exits(2).says("try: ctsearch verify --repair s.cts")
	ctsearch(t, "verify", "s.cts", "--repair").succeeds().says("mended").prints("s.cts is sound: 3 documents\n")
	ctsearch(t, "cat", "s.cts").prints(whole)

	ctsearchWith(t, input("alta mar"), "index", "s.cts", "-").succeeds()
	must(t, os.Remove("s.cts/000002.segment"))
	ctsearch(t, "search", "s.cts", "mar").fails("the file is missing; try: ctsearch verify --repair s.cts")
	ctsearch(t, "verify", "s.cts", "--repair").exits(2).says("usable again with 1 document, but has lost documents that cannot be named")
	ctsearch(t, "index", "s.cts", "docs").succeeds().says("3 documents added")

	must(t, os.Truncate("s.cts/ctsearch.manifest", 10))
	ctsearch(t, "verify", "s.cts", "--repair").fails("cannot be repaired")
}
