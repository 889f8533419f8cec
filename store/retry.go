package store

import (
	"errors"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// Windows refuses to replace a file that is open, as the manifest briefly is in a
// reader or a virus scanner, and to open one that is being replaced.
const (
	windowsAccessDenied     syscall.Errno = 5
	windowsSharingViolation syscall.Errno = 32

	patience = 2 * time.Second
)

// system is replaced in tests.
var system = struct {
	isWindows bool
	sleep     func(time.Duration)
}{runtime.GOOS == "windows", time.Sleep}

// retry repeats a step for as long as it fails in a way that passes on Windows.
func retry(step func() error) error {
	passing := []syscall.Errno{windowsAccessDenied, windowsSharingViolation}
	// Pauses grow by chance, so that two processes do not keep meeting.
	for waited, pause := time.Duration(0), time.Millisecond; ; waited, pause = waited+pause, pause+rand.N(pause) {
		err := step()
		if code, _ := errors.AsType[syscall.Errno](err); !system.isWindows || !slices.Contains(passing, code) || waited >= patience {
			return err
		}
		pause = min(pause, patience/20)
		system.sleep(pause)
	}
}

func readFile(path string) (data []byte, err error) {
	err = retry(func() (err error) {
		data, err = os.ReadFile(path)
		return err
	})
	return data, err
}
