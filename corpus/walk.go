package corpus

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ctsearch/ctsearch/internal/input"
)

// Walk calls visit for each document in the files and folders named by paths,
// where "-" is standard input. It takes the paths in order and a folder's
// entries sorted by name, and reads a file once however many of the paths lead to it.
// It does not check that ids are distinct.
//
// Bad options or a missing path are an error before anything is visited. Walk
// stops at the first error from ctx, visit or o.Skipped, and returns it as it is.
func Walk(ctx context.Context, paths []string, o Options, visit func(*Document) error) error {
	w, err := newWalker(ctx, o, visit)
	if err != nil {
		return err
	}
	listing := input.Listing{Scopes: make(map[string]input.Rules), Ignore: o.Ignore}
	for _, path := range paths {
		argument, err := input.NewArgument(path)
		if err != nil {
			return err
		}
		if input.IsObject(path) {
			return fmt.Errorf("%s: only a cluster reads objects in a bucket", path)
		}
		listing.Arguments, listing.Scopes[argument.Real] = append(listing.Arguments, argument), w.rules
	}
	entries, err := listing.All(ctx)
	shelving := listing.Shelving(func(beside input.Listing) []Entry {
		more, _ := beside.All(ctx) // its pages are then reported as missing
		return more
	})
	shelving.Open = openFile
	for _, entry := range w.gather(entries, shelving) {
		switch err = cmp.Or(err, ctx.Err()); {
		case err != nil:
			return err
		case entry.Err != nil:
			err = w.skip(entry.Name, 0, entry.Err)
		case entry.Passed != 0:
			w.passOver(entry.Name)
		case entry.Pipe || entry.Volume != nil || o.Unchanged == nil || !o.Unchanged(sourceOf(entry.File)):
			err = w.readFile(entry.File)
		}
	}
	return err
}

func (w *walker) passOver(name string) {
	if w.options.PassedOver != nil {
		w.options.PassedOver(name)
	}
}
