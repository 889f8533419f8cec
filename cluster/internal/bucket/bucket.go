// Package bucket keeps objects by key, on an S3 server or in a folder.
package bucket

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"time"
)

var (
	// ErrNotFound means that no object has the key.
	ErrNotFound = errors.New("no such object")
	// ErrDenied means that a server knows the user, and withholds this object or listing.
	ErrDenied = errors.New("denied")
	// ErrConflict means that an object is not at the version that a write expected.
	ErrConflict = errors.New("another writer changed it first")
	// ErrUnchanged means that an object is still at the version that the reader has.
	ErrUnchanged = errors.New("unchanged")
)

// Scratch starts the keys of objects that are needed only for a moment.
const Scratch = "ctsearch-scratch/"

// Version names one content of an object. The empty one stands for no object.
type Version string

// Object is an entry of a listing.
type Object struct {
	Key  string
	Size int64
	Time time.Time
	// Version, unless "", changes with the contents. Time is only to the second.
	Version string
}

// Bucket is safe for concurrent use, by several processes too. An object appears whole
// or not at all. Keys have "/", and errors name the object.
type Bucket interface {
	// Get reads an object from offset to its end.
	Get(ctx context.Context, key string, offset int64) (io.ReadCloser, error)
	// Load reads a small object, or returns ErrUnchanged if it is at the known version.
	Load(ctx context.Context, key string, known Version) ([]byte, Version, error)
	// Stat describes an object.
	Stat(ctx context.Context, key string) (Object, error)
	// Put writes an object.
	Put(ctx context.Context, key string, data io.ReaderAt, size int64) error
	// Replace writes an object only if it is at the old version. If a reply is lost, the
	// write may have happened in spite of an error, even of ErrConflict.
	Replace(ctx context.Context, key string, data []byte, old Version) (Version, error)
	// List yields the objects whose keys start with prefix, and ends at an error.
	List(ctx context.Context, prefix string) iter.Seq2[Object, error]
	// Delete removes an object, if it is there.
	Delete(ctx context.Context, key string) error
	// String returns the location.
	String() string
}

// Open returns the bucket at s3://name/prefix, or in a folder. It touches neither.
func Open(ctx context.Context, location string) (Bucket, error) {
	switch {
	case strings.HasPrefix(location, s3Scheme):
		return openS3(ctx, location)
	case location == "" || strings.Contains(location, "://"):
		return nil, fmt.Errorf("%q is not a bucket: give s3://name/prefix or a folder", location)
	}
	return folder(location), nil
}

// Name returns the full name of an object, for messages.
func Name(b Bucket, key string) string { return strings.TrimSuffix(b.String(), "/") + "/" + key }

func named(b Bucket, key string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", Name(b, key), err)
}
