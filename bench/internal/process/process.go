// Package process runs other programs so that they stop with the benchmark and
// leave no files behind.
package process

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// Scratch is the temporary folder in which programs run.
type Scratch string

// Path returns the path of a name in the folder.
func (s Scratch) Path(name string) string { return filepath.Join(string(s), name) }

// Command returns a command that ends with ctx, and that keeps its own temporary
// files in the folder.
func (s Scratch) Command(ctx context.Context, argv ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Dir = string(s)
	cmd.Env = append(cmd.Environ(), "TMPDIR="+string(s))
	cmd.Stderr = new(bytes.Buffer)
	// A killed program's children may hold its pipes open.
	cmd.WaitDelay = 2 * time.Second
	return cmd
}

// Output runs a [Scratch.Command], and returns what it printed, trimmed.
func Output(cmd *exec.Cmd) (string, error) {
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), Explain(cmd, err)
}

// Explain adds to the error of a finished [Scratch.Command] its name and its messages.
func Explain(cmd *exec.Cmd, err error) error {
	if err == nil {
		return nil
	}
	if messages := strings.TrimSpace(fmt.Sprint(cmd.Stderr)); messages != "" {
		return fmt.Errorf("%s: %w: %s", filepath.Base(cmd.Path), err, messages)
	}
	if cmd.Err != nil {
		return fmt.Errorf("%s is not installed", cmd.Args[0])
	}
	return fmt.Errorf("%s: %w", filepath.Base(cmd.Path), err)
}

// Size returns the bytes of a file, or of all those below a folder.
func Size(path string) (total int64, err error) {
	err = filepath.Walk(path, func(_ string, info os.FileInfo, err error) error {
		if err == nil && info.Mode().IsRegular() {
			total += info.Size()
		}
		return err
	})
	return total, err
}
