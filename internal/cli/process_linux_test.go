package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

const asCommand = "CTSEARCH_TEST_AS_COMMAND"

// TestMain lets the test binary stand in for ctsearch where signals need a process.
func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		os.Exit(Main(Version))
	}
	m.Run()
}

func process(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = append(os.Environ(), asCommand+"=1")
	return cmd
}

func TestClosedPipeEndsTheProcessQuietly(t *testing.T) {
	inLibrary(t)
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	reader, writer, err := os.Pipe()
	must(t, errors.Join(err, reader.Close()))
	for path, notes := range map[string]int{"s.cts": 0, "docs": 1} {
		var messages strings.Builder
		cmd := process(t, "grep", path, "mar")
		cmd.Stdout, cmd.Stderr = writer, &messages
		err := cmd.Run()
		if cmd.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGPIPE || strings.Count(messages.String(), "\n") != notes {
			t.Errorf("on %s it ended with %v, and said %q", path, err, messages.String())
		}
	}
	must(t, writer.Close())
	if left := readFiles(t, scratch); len(left) > 0 {
		t.Errorf("%d files of the temporary store are left", len(left))
	}
}

func TestInterruptedIndexKeepsTheLastCommit(t *testing.T) {
	inLibrary(t)
	writeFiles(t, map[string]string{"new.txt": "alta mar", "x.bin": strings.Repeat("\x00\x01\x02", 100)})
	cmd := process(t, "index", "s.cts", "new.txt", "x.bin", "-")
	_, err := cmd.StdinPipe() // never closed, so the run cannot finish
	must(t, err)
	stderr, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	messages := bufio.NewReader(stderr)
	_, err = messages.ReadString('\n') // the skip shows that it is at work
	must(t, errors.Join(err, cmd.Process.Signal(os.Interrupt)))
	said, err := io.ReadAll(messages)
	must(t, err)
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(said), "interrupted") {
		t.Errorf("it ended with %v, and said %q", err, said)
	}
	ctsearch(t, "verify", "s.cts").succeeds().shows("3 documents")
}

func openTerminal(t *testing.T) *os.File {
	t.Helper()
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	number, err := unix.IoctlGetUint32(int(master.Fd()), unix.TIOCGPTN)
	must(t, errors.Join(err, unix.IoctlSetPointerInt(int(master.Fd()), unix.TIOCSPTLCK, 0)))
	terminal, err := os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	t.Cleanup(func() { must(t, errors.Join(terminal.Close(), master.Close())) })
	return terminal
}

func TestColourNeedsAWillingTerminal(t *testing.T) {
	terminal := openTerminal(t)
	for _, test := range []struct {
		stream           io.Writer
		term, noColour   string
		colour, progress bool
	}{
		{terminal, "xterm", "", true, true},
		{terminal, "xterm", "1", false, true},
		{terminal, "dumb", "", false, false},
		{io.Discard, "xterm", "", false, false},
	} {
		t.Setenv("TERM", test.term)
		t.Setenv("NO_COLOR", test.noColour)
		if c := newConsole(nil, test.stream, test.stream); c.colour != test.colour || c.showsProgress != test.progress {
			t.Errorf("%+v: colour %t, progress %t", test, c.colour, c.showsProgress)
		}
	}
}
