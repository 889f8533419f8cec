package jobs

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/input"
)

// objects reads input from any bucket. It is for one goroutine.
type objects struct {
	own     string // the cluster's location, which is no input
	buckets map[string]bucket.Bucket
}

func newObjects(l *ledger.Ledger) *objects {
	return &objects{own: strings.TrimSuffix(l.String(), "/") + "/", buckets: make(map[string]bucket.Bucket)}
}

// locate takes a URL apart.
func (o *objects) locate(ctx context.Context, url string) (in bucket.Bucket, key string, err error) {
	name, key, _ := strings.Cut(strings.TrimPrefix(url, input.ObjectScheme), "/")
	if o.buckets[name] == nil {
		if in, err = bucket.Open(ctx, input.ObjectScheme+name); err != nil {
			return nil, "", err
		}
		o.buckets[name] = in
	}
	return o.buckets[name], key, nil
}

// List asks only for what lies below the URL as a folder, since a policy may allow no more, and
// for the object of that name. Either may be denied if the other is there.
func (o *objects) List(ctx context.Context, url string) (files []input.File, err error) {
	in, key, err := o.locate(ctx, url)
	if err != nil {
		return nil, err
	}
	take := func(object bucket.Object) {
		if path := bucket.Name(in, object.Key); !strings.HasPrefix(path, o.own) {
			version := crc.Update(0, []byte(strings.Trim(object.Version, `"`)))
			files = append(files, input.File{Path: path, Size: object.Size, ModTime: object.Time.UnixNano(), Changed: int64(version)})
		}
	}
	prefix := key
	if key != "" {
		switch object, err := in.Stat(ctx, key); {
		case err == nil:
			take(object)
		case !isWithheld(err):
			return nil, err
		}
		prefix += "/"
	}
	isObject := len(files) == 1
	for object, err := range in.List(ctx, prefix) {
		if err == nil {
			take(object)
		} else if !isObject || len(files) > 1 || !errors.Is(err, bucket.ErrDenied) {
			return nil, err
		}
	}
	return files, nil
}

// isWithheld tells trouble with one object from trouble with the server or the credentials.
func isWithheld(err error) bool {
	return errors.Is(err, bucket.ErrDenied) || errors.Is(err, bucket.ErrNotFound)
}

func (o *objects) Get(ctx context.Context, url string, offset int64) (io.ReadCloser, error) {
	in, key, err := o.locate(ctx, url)
	if err != nil {
		return nil, err
	}
	object, err := in.Get(ctx, key, offset)
	if isWithheld(err) {
		err = &input.UnreadableError{Path: url, Cause: errors.Unwrap(err)}
	}
	return object, err
}
