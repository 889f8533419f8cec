package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/base/jsontext"
	"github.com/ctsearch/ctsearch/internal/coder/compare"
)

func compareCommand(c *console) *cobra.Command {
	var asJSON bool
	options := compare.Options{Starting: func(method string, number, total int) {
		c.stage(fmt.Sprintf("running %s: %d of %d", method, number, total))
	}}
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Compare all the compression methods on your own files",
		Long: `Compress and restore each FILE with every method of compress, and with gzip and
zstd. Show the size, the speed both ways and whether the result can be searched,
beside the order-0 entropy. The word codes run under each model, and their size is
also shown without the vocabulary. A FILE of - is standard input.`,
		Example: `  ctsearch compare novel.txt
  ctsearch compare --method scdc,bwt,ppmc,zstd --coder moffat --json *.txt`,
		Args: arguments(1, unlimited), ValidArgsFunction: anyPath,
		RunE: func(cmd *cobra.Command, paths []string) error {
			gap := ""
			return c.eachFile(cmd.Context(), paths, func(path string) error {
				var text []byte
				err := c.withInput(path, func(in io.Reader) (err error) {
					text, err = io.ReadAll(in)
					return err
				})
				if err != nil {
					return err
				}
				report, err := compare.Run(cmd.Context(), text, options)
				if c.endProgress(); err != nil {
					return err
				}
				if asJSON {
					return c.writeJSON(comparison{jsontext.AppendString(nil, path), report})
				}
				fmt.Fprintf(c.out, "%s%s: %s\n", gap, c.name(path), counted(report.Bytes, "byte"))
				c.printComparison(report)
				gap = "\n"
				return nil
			})
		},
	}
	cmd.Flags().Var(methodList{&options.Methods}, "method", "run only these, with commas between: methods of compress, gzip or zstd")
	// This fails only for a flag that is missing or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc("method", completeMethodList)
	variantFlags(cmd, &options.Model, &options.Coder)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON object for each file")
	return cmd
}

type comparison struct {
	File json.RawMessage `json:"file"`
	*compare.Report
}

// methodList is a flag that takes methods with commas between, and may be repeated.
type methodList struct{ names *[]string }

func (l methodList) String() string { return strings.Join(*l.names, ",") }
func (l methodList) Type() string   { return "NAMES" }

// GetSlice marks a flag that may be repeated.
func (l methodList) GetSlice() []string { return *l.names }

func (l methodList) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		if err := (choice{&name, compare.Methods()}).Set(name); err != nil {
			return err
		}
		*l.names = append(*l.names, name)
	}
	return nil
}

func completeMethodList(_ *cobra.Command, _ []string, typed string) (lists []string, _ cobra.ShellCompDirective) {
	chosen := typed[:strings.LastIndexByte(typed, ',')+1]
	for _, name := range compare.Methods() {
		lists = append(lists, chosen+name)
	}
	return slices.DeleteFunc(lists, func(list string) bool { return !strings.HasPrefix(list, typed) }), cobra.ShellCompDirectiveNoFileComp
}

func (c *console) printComparison(report *compare.Report) {
	row := func(method, variant, bytes, share, codeBytes, codeShare, compress, restore, searchable string) {
		line := fmt.Sprintf("%-17s%-14s%12s%8s%13s%8s%10s%9s  %s",
			method, variant, bytes, share, codeBytes, codeShare, compress, restore, searchable)
		fmt.Fprintln(c.out, strings.TrimRight(line, " "))
	}
	size := func(bytes int64) (count, share string) {
		if report.Bytes == 0 {
			return grouped(bytes), ""
		}
		return grouped(bytes), fmt.Sprintf("%.1f%%", percent(bytes, int64(report.Bytes)))
	}
	row("", "", "", "", "without", "", "compress", "restore", "")
	row("method", "variant", "bytes", "", "vocabulary", "", "MB/s", "MB/s", "searchable")
	bytes, share := size(int64(report.EntropyBytes))
	row("entropy", "order 0", bytes, share, "", "", "", "", "")
	for _, r := range report.Results {
		codeBytes, codeShare, searchable := "", "", "no"
		if r.CodeBytes != nil {
			codeBytes, codeShare = size(*r.CodeBytes)
		}
		if r.Searchable {
			searchable = "yes"
		}
		bytes, share := size(int64(r.Bytes))
		row(r.Method, cmp.Or(r.Model, r.Coder), bytes, share, codeBytes, codeShare,
			fmt.Sprintf("%.1f", r.CompressSpeed), fmt.Sprintf("%.1f", r.DecompressSpeed), searchable)
	}
}
