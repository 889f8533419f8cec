package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/coder"
)

func compressCommand(c *console) *cobra.Command {
	options := coder.Options{Method: "ppmc", Model: coder.Words.Variants()[0], Coder: coder.Arithmetic.Variants()[0]}
	f := fileFilter{console: c, toStdout: c.out}
	f.convert = func(ctx context.Context, out io.Writer, in io.Reader) error {
		_, err := coder.Compress(ctx, out, in, options)
		return err
	}
	f.outputName = func(path string) (string, error) {
		if strings.HasSuffix(path, compressedSuffix) && !f.force {
			return "", fmt.Errorf("already ends in %s; --force compresses it again", compressedSuffix)
		}
		return path + compressedSuffix, nil
	}
	cmd := &cobra.Command{
		Use:   "compress [FILE...]",
		Short: "Compress files with a word code or a classical method",
		Long: `Replace each FILE with FILE.ctz, which keeps its permissions and its time. Without
a FILE, or for -, compress standard input to standard output.

Methods:
  scdc, etdc, tagged, plain                        word codes, with their vocabulary
  huffman, shannon-fano, adaptive-huffman          prefix codes over bytes
  arith-static, arith-semistatic, arith-adaptive   order-0 arithmetic coding
  lzw, lzss, lzari, lzhuf, lzp                     dictionaries and matches
  bwt, ppmc                                        block sorting and contexts: the smallest`,
		Example: `  ctsearch compress --keep novel.txt
  ctsearch compress --method etdc < novel.txt > novel.txt.ctz
  ctsearch compress --method arith-adaptive --coder witten *.txt`,
		ValidArgsFunction: anyPath,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if c.terminal && !f.force && (f.stdout || readsStdin(paths)) {
				return errors.New("compressed bytes are not written to a terminal; redirect them, or give --force")
			}
			return f.run(cmd.Context(), paths)
		},
	}
	var methods []string
	for _, method := range coder.Methods() {
		methods = append(methods, method.Name)
	}
	choiceFlag(cmd, &options.Method, "method", "", methods...)
	cmd.Flags().Lookup("method").Usage = "the method of compression"
	variantFlags(cmd, &options.Model, &options.Coder)
	f.register(cmd, "write to a terminal")
	return cmd
}

func variantFlags(cmd *cobra.Command, model, arithmetic *string) {
	choiceFlag(cmd, model, "model", "the symbols of a word code", coder.Words.Variants()...)
	choiceFlag(cmd, arithmetic, "coder", "the arithmetic coder", coder.Arithmetic.Variants()...)
}
