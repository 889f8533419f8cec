package cli

import (
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestInterruptedCompressLeavesNoPartialFile(t *testing.T) {
	noise := make([]byte, 8<<20) // PPMC takes seconds over this
	_, err := rand.NewChaCha8([32]byte{}).Read(noise)
	must(t, err)
	inFolder(t, map[string]string{"a": string(noise), "b": "dos"})
	var said strings.Builder
	cmd := process(t, "compress", "--method", "ppmc", "a", "b")
	cmd.Stderr = &said
	must(t, cmd.Start())
	for entries, start := []os.DirEntry(nil), time.Now(); len(entries) < 3 && time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
		entries, err = os.ReadDir(".") // the third is the draft
		must(t, err)
	}
	must(t, cmd.Process.Signal(os.Interrupt))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(said.String(), "interrupted") {
		t.Errorf("it ended with %v, and said %q", err, said.String())
	}
	folderHas(t, "a", "b")
}

func TestDecompressDoesNotWaitOnATerminal(t *testing.T) {
	terminal := openTerminal(t)
	ctsearchWith(t, func(c *console) { c.in = terminal }, "decompress").fails("not read from a terminal")
}

// Under another group, the same mode would let other users in.
func TestAFileThatStandsInForAnotherKeepsItsGroup(t *testing.T) {
	const group = 12345
	inLibrary(t)
	writeFiles(t, map[string]string{"a.txt": "mar", "s.cta": "older", "out/docs/a.txt": "older"})
	for _, path := range []string{"a.txt", "s.cta", "out/docs/a.txt"} {
		if err := os.Chown(path, -1, group); err != nil {
			t.Skip(err)
		}
		must(t, os.Chmod(path, 0o640))
	}
	ctsearch(t, "compress", "a.txt").succeeds()
	ctsearch(t, "decompress", "a.txt.ctz", "--keep").succeeds()
	ctsearch(t, "pack", "s.cts", "s.cta", "--force").succeeds()
	ctsearch(t, "extract", "s.cts", "out", "--force").succeeds()
	for _, path := range []string{"a.txt.ctz", "a.txt", "s.cta", "out/docs/a.txt"} {
		var info syscall.Stat_t
		if must(t, syscall.Stat(path, &info)); info.Mode&0o007 != 0 || info.Mode&0o070 != 0 && info.Gid != group {
			t.Errorf("%s has the mode %o and the group %d", path, info.Mode, info.Gid)
		}
	}
}
