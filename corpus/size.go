package corpus

import (
	"context"
	"os"
	"slices"
)

// Size returns the bytes in the files that [Walk] would come to, without opening
// them. It is 0 if that cannot be known, as with a pipe. Of the functions in o,
// only Ignore is called.
func Size(ctx context.Context, paths []string, o Options) (size int64) {
	if slices.ContainsFunc(paths, isPipe) {
		return 0
	}
	listing := Options{Include: o.Include, Exclude: o.Exclude, Ignore: o.Ignore, Unchanged: func(file Source) bool {
		size += file.Size
		return true
	}}
	if Walk(ctx, paths, listing, func(*Document) error { return nil }) != nil {
		return 0
	}
	return size
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == stdinPath || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}
