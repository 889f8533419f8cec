package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/coder"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

func decompressCommand(c *console) *cobra.Command {
	f := fileFilter{console: c, toStdout: c.out, convert: coder.Decompress, outputName: restoredName}
	cmd := &cobra.Command{
		Use:   "decompress [FILE...]",
		Short: "Restore what compress wrote",
		Long: `Replace each FILE.ctz with FILE, which keeps its permissions and its time. Without
a FILE, or for -, decompress standard input to standard output. The file says which
method made it. A damaged FILE.ctz is left as it is, and gives no FILE.`,
		Example: `  ctsearch decompress novel.txt.ctz
  ctsearch decompress --stdout novel.txt.ctz | less`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return []string{compressedSuffix[1:]}, cobra.ShellCompDirectiveFilterFileExt
		},
		RunE: func(cmd *cobra.Command, paths []string) error {
			if isTerminal(c.in) && !f.force && readsStdin(paths) {
				return errors.New("compressed bytes are not read from a terminal; name a file, or give --force")
			}
			if !c.terminal {
				return f.run(cmd.Context(), paths)
			}
			shown := &display.Writer{To: c.out}
			f.toStdout = shown
			return cmp.Or(f.run(cmd.Context(), paths), shown.Close())
		},
	}
	f.register(cmd, "read from a terminal")
	return cmd
}

func restoredName(path string) (string, error) {
	name, ok := strings.CutSuffix(path, compressedSuffix)
	if !ok || name == "" || os.IsPathSeparator(name[len(name)-1]) {
		return "", fmt.Errorf("not named NAME%s; --stdout reads it all the same", compressedSuffix)
	}
	return name, nil
}
