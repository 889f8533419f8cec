// Package input describes the files of a run, so that one machine can list them and
// others read them.
package input

import (
	"context"
	"io"
	"os"
	"strings"
)

// ObjectScheme starts the name of a file that is an object in a bucket.
const ObjectScheme = "s3://"

// IsObject reports whether a name is that of an object or a prefix. No cleaned path is.
func IsObject(name string) bool { return strings.HasPrefix(name, ObjectScheme) }

// File is a regular file or an object, or some of its lines.
type File struct {
	// Path is absolute, or an object's URL. Name is what it and its documents are known
	// by, and Below is the part of that below the argument.
	Path, Name, Below string
	Size, ModTime     int64
	// Included is false for an archive that is read only for the members that globs name.
	Included bool
	// Part, if set, is all that is meant of a JSON Lines file.
	Part *Part
}

// Objects reads buckets.
type Objects interface {
	// List returns the Path, Size and ModTime of the object at a URL, and of those below it.
	List(ctx context.Context, url string) ([]File, error)
	// Get reads an object from an offset on.
	Get(ctx context.Context, url string, offset int64) (io.ReadCloser, error)
}

// UnreadableError is from Objects.Get, for an object that is archived, forbidden or gone
// while others can be read. A run skips it, as it does a file that does not open.
type UnreadableError struct {
	Path  string
	Cause error
}

func (e *UnreadableError) Error() string { return e.Path + ": " + e.Cause.Error() }

// Open reads the file from an offset on.
func (f File) Open(ctx context.Context, objects Objects, offset int64) (io.ReadCloser, error) {
	if IsObject(f.Path) {
		return objects.Get(ctx, f.Path, offset)
	}
	file, err := os.Open(f.Path)
	if err != nil {
		return nil, err
	}
	if _, err := file.Seek(offset, io.SeekStart); err != nil {
		_ = file.Close() // it was not even read
		return nil, err
	}
	return file, nil
}
