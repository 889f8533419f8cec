// Package input lists the files of a run, and describes them so that another machine
// can read them.
package input

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Stdin is the path and the name of standard input.
const Stdin = "-"

// ObjectScheme starts the name of a file that is an object in a bucket.
const ObjectScheme = "s3://"

// IsObject reports whether a name is that of an object or a prefix. No cleaned path is.
func IsObject(name string) bool { return strings.HasPrefix(name, ObjectScheme) }

// IsURL reports whether a name starts with a scheme, such as https: or ark:, and so is no path.
func IsURL(name string) bool {
	scheme, rest, _ := strings.Cut(name, ":")
	return len(scheme) > 1 && strings.HasPrefix(rest, "/") && !strings.Contains(scheme, "/")
}

// File is a regular file, a pipe or an object, or some of a file's lines.
type File struct {
	// Path opens it. Name is what it and its documents are known by, and Below is the
	// part of that below the argument.
	Path, Name, Below string
	// Size, ModTime and Changed are those of its [Stamp]. A pipe has none.
	Size, ModTime, Changed int64
	Pipe                   bool
	// Included is false for an archive that is read only for the members that globs name.
	Included bool
	// Part, if set, is all that is meant of a JSON Lines file.
	Part *Part
	// Volume, if set, has all the files that it stands for.
	Volume *Volume
}

// Stamp tells versions of a file apart. Its times are in nanoseconds since 1970.
type Stamp struct {
	Size, ModTime int64
	// Changed is the time of the last change of status, which no program can set back.
	// It is 0 on Windows, and for an object a small hash of its version.
	Changed int64
}

// StampOf returns the stamp of a file on this machine.
func StampOf(info fs.FileInfo) Stamp {
	return Stamp{info.Size(), info.ModTime().UnixNano(), changed(info)}
}

// Stamp returns the file's, as it was listed.
func (f File) Stamp() Stamp { return Stamp{f.Size, f.ModTime, f.Changed} }

// Objects reads buckets.
type Objects interface {
	// List returns the Path and the stamp of the object at a URL, and of those below it.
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

// Cause drops the system call and the path from an error, for messages that
// name the file themselves.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
