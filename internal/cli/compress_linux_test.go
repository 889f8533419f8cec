package cli

import (
	"math/rand/v2"
	"os"
	"strings"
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
