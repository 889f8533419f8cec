package jobs

import (
	"context"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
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

func (o *objects) List(ctx context.Context, url string) (files []input.File, err error) {
	in, prefix, err := o.locate(ctx, url)
	if err != nil {
		return nil, err
	}
	for object, err := range in.List(ctx, prefix) {
		if err != nil {
			return nil, err
		}
		path := bucket.Name(in, object.Key)
		if (path == url || strings.HasPrefix(path, url+"/")) && !strings.HasPrefix(path, o.own) {
			files = append(files, input.File{Path: path, Size: object.Size, ModTime: object.Time.UnixNano()})
		}
	}
	return files, nil
}

func (o *objects) Get(ctx context.Context, url string, offset int64) (io.ReadCloser, error) {
	in, key, err := o.locate(ctx, url)
	if err != nil {
		return nil, err
	}
	return in.Get(ctx, key, offset)
}
