package engine

import (
	_ "embed"
	"os"

	"github.com/ctsearch/ctsearch/bench/internal/process"
)

//go:embed fts5_worker.py
var fts5Source []byte

// installFTS5 returns the command line of the FTS5 worker.
func installFTS5(scratch process.Scratch) ([]string, error) {
	script := scratch.Path("fts5_worker.py")
	return []string{"python3", "-X", "utf8", script}, os.WriteFile(script, fts5Source, 0o600)
}
