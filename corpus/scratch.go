package corpus

import (
	"fmt"
	"os"

	"github.com/ctsearch/ctsearch/internal/input"
)

// A scratch is a temporary file that only this process reads.
type scratch struct {
	*os.File
	unlinked bool
}

func newScratch() (*scratch, error) {
	file, err := createTemporary()
	if err != nil {
		return nil, err
	}
	// Where the system allows this, not even a kill leaves the file behind.
	return &scratch{file, os.Remove(file.Name()) == nil}, nil
}

func (s *scratch) discard() {
	_ = s.Close()
	if !s.unlinked {
		_ = os.Remove(s.Name())
	}
}

func createTemporary() (*os.File, error) {
	file, err := os.CreateTemp("", "ctsearch-input-")
	if err != nil {
		return nil, fmt.Errorf("no temporary file can be made in %s: %w", os.TempDir(), input.Cause(err))
	}
	return file, nil
}
