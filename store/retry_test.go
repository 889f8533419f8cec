package store

import (
	"errors"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
)

func TestARenameThatWindowsRefusesIsTriedAgain(t *testing.T) {
	actual := system
	defer func() { system = actual }()
	const diskFull, always = syscall.Errno(112), 1 << 20
	for _, c := range []struct {
		isWindows       bool
		code            syscall.Errno
		refusals        int
		waits, succeeds bool
	}{
		{true, windowsAccessDenied, 5, true, true},
		{true, windowsSharingViolation, 5, true, true},
		{true, windowsSharingViolation, always, true, false},
		{true, diskFull, 1, false, false},
		{false, windowsAccessDenied, 1, false, false},
	} {
		dir, left := t.TempDir(), c.refusals
		must(t, commitNoise(dir, 1))
		var waited time.Duration
		system.isWindows, system.sleep = c.isWindows, func(pause time.Duration) { waited += pause }
		restore := failpoint.Set(func(step string) error {
			if step != "rename manifest" || left == 0 {
				return nil
			}
			left--
			return &os.LinkError{Op: "rename", Err: c.code}
		})
		err := commitNoise(dir, 1)
		restore()
		manifest, readErr := ReadManifest(dir)
		must(t, readErr)
		if errors.Is(err, c.code) == c.succeeds || (len(manifest.Segments) == 2) != c.succeeds || (waited > 0) != c.waits || waited > 2*patience {
			t.Errorf("%+v: %v after %v, with %d segments", c, err, waited, len(manifest.Segments))
		}
	}
}
