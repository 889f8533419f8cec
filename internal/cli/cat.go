package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

// partWriter writes one document, or the part of it that was asked for.
type partWriter func(ix *index.Index, ctx context.Context, w io.Writer, id string) error

func catCommand(c *console) *cobra.Command {
	var byteRange, lineRange string
	cmd := &cobra.Command{
		Use:   "cat STORE [ID...]",
		Short: "Print documents, or a part of them, as UTF-8",
		Long: `Print documents as UTF-8, or every document if no ID is given. With --bytes or
--lines only that part of each is decoded.`,
		Example: `  ctsearch cat library.cts books/regenta.txt
  ctsearch cat library.cts books/regenta.txt --lines 120:125
  ctsearch cat library.cts books/regenta.txt --bytes 48210:200`,
		Args: arguments(1, unlimited), ValidArgsFunction: completeIDs,
		RunE: func(cmd *cobra.Command, args []string) error {
			part, err := choosePart(byteRange, lineRange)
			if err != nil {
				return err
			}
			return c.reading(args[0], func(ix *index.Index) error {
				if !c.terminal {
					return cat(cmd.Context(), ix, c.out, args[1:], part)
				}
				safe := &display.Writer{To: c.out}
				return cmp.Or(cat(cmd.Context(), ix, safe, args[1:], part), safe.Close())
			})
		},
	}
	cmd.Flags().StringVar(&byteRange, "bytes", "", "print `OFFSET:LENGTH`, in bytes from 0; without LENGTH, to the end")
	cmd.Flags().StringVar(&lineRange, "lines", "", "print lines `FIRST:LAST`, from 1; without LAST, to the end; N alone is one line")
	return cmd
}

func cat(ctx context.Context, ix *index.Index, w io.Writer, ids []string, part partWriter) error {
	switch {
	case len(ids) == 0 && part == nil:
		return ix.WriteAll(ctx, w)
	case len(ids) == 0:
		return ix.Documents(ctx, func(d index.Document) error { return part(ix, ctx, w, d.ID) })
	case part == nil:
		part = (*index.Index).WriteText
	}
	for _, id := range ids {
		if err := part(ix, ctx, w, id); err != nil {
			return err
		}
	}
	return nil
}

// choosePart returns nil for whole documents.
func choosePart(byteRange, lineRange string) (partWriter, error) {
	switch {
	case byteRange != "" && lineRange != "":
		return nil, errors.New("give either --bytes or --lines")
	case byteRange != "":
		offset, length, ok := parseRange(byteRange, "0")
		if !ok {
			return nil, fmt.Errorf("--bytes %s: expected OFFSET:LENGTH, such as 1000:200", byteRange)
		}
		return func(ix *index.Index, ctx context.Context, w io.Writer, id string) error {
			return ix.WriteBytes(ctx, w, id, offset, length)
		}, nil
	case lineRange != "":
		span := lineRange
		if !strings.Contains(span, ":") {
			span += ":" + span
		}
		first, last, ok := parseRange(span, "1")
		if !ok || first < 1 || last < first {
			return nil, fmt.Errorf("--lines %s: expected FIRST:LAST, counted from 1, such as 10:20", lineRange)
		}
		return func(ix *index.Index, ctx context.Context, w io.Writer, id string) error {
			return ix.WriteLines(ctx, w, id, first, last)
		}, nil
	}
	return nil, nil
}

// parseRange reads "A:B". A missing A is start, and a missing B has no end.
func parseRange(text, start string) (first, second int, ok bool) {
	before, after, found := strings.Cut(text, ":")
	first, firstErr := parseNatural(cmp.Or(before, start))
	second, secondErr := parseNatural(cmp.Or(after, fmt.Sprint(math.MaxInt)))
	return first, second, found && firstErr == nil && secondErr == nil
}
