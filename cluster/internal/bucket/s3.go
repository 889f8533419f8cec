package bucket

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"strings"

	"github.com/minio/minio-go/v7"
)

// s3 is the objects under a prefix on a server.
type s3 struct {
	client                 *minio.Core
	location, name, prefix string
	patience               patience
}

func (s *s3) String() string { return s.location }

func statusOf(err error) int { return minio.ToErrorResponse(err).StatusCode }

func (s *s3) failed(key string, err error) error {
	switch reply := minio.ToErrorResponse(err); {
	case reply.Code == minio.NoSuchBucket:
		return fmt.Errorf("%s: the server has no bucket %q; create it first", s, s.name)
	case reply.Code == minio.NoSuchKey:
		err = ErrNotFound
	case reply.StatusCode == http.StatusNotModified:
		return ErrUnchanged
	}
	return named(s, key, err)
}

func (s *s3) Get(ctx context.Context, key string, offset int64) (io.ReadCloser, error) {
	d := &download{ctx: ctx, bucket: s, key: key, offset: offset}
	if err := s.patience.repeat(ctx, d.connect); err != nil {
		return nil, s.failed(key, err)
	}
	return d, nil
}

func (s *s3) Load(ctx context.Context, key string, known Version) (data []byte, version Version, err error) {
	err = s.patience.do(ctx, func(w *watchdog) error {
		var options minio.GetObjectOptions
		if known != "" {
			options.Set("If-None-Match", `"`+string(known)+`"`)
		}
		body, info, _, err := s.client.GetObject(w, s.name, s.prefix+key, options)
		if err != nil {
			return err
		}
		defer func() { _ = body.Close() }() // it was only read
		version = Version(info.ETag)
		data, err = io.ReadAll(watched{body, w})
		return err
	})
	if err == nil && known != "" && version == known {
		return nil, known, ErrUnchanged
	}
	return data, version, s.failed(key, err)
}

func (s *s3) Stat(ctx context.Context, key string) (object Object, err error) {
	err = s.patience.do(ctx, func(w *watchdog) error {
		info, err := s.client.StatObject(w, s.name, s.prefix+key, minio.StatObjectOptions{})
		object = Object{key, info.Size, info.LastModified}
		return err
	})
	return object, s.failed(key, err)
}

func (s *s3) Put(ctx context.Context, key string, data io.ReaderAt, size int64) error {
	_, err := s.put(ctx, key, data, size, minio.PutObjectOptions{})
	return s.failed(key, err)
}

func (s *s3) Replace(ctx context.Context, key string, data []byte, old Version) (Version, error) {
	var options minio.PutObjectOptions
	if old == "" {
		options.SetMatchETagExcept("*")
	} else {
		options.SetMatchETag(string(old))
	}
	version, err := s.put(ctx, key, bytes.NewReader(data), int64(len(data)), options)
	if statusOf(err) == http.StatusPreconditionFailed || minio.ToErrorResponse(err).Code == minio.NoSuchKey {
		err = ErrConflict
	}
	return version, s.failed(key, err)
}

// put sends a digest too, so that the server refuses what was damaged on the way.
func (s *s3) put(ctx context.Context, key string, data io.ReaderAt, size int64, options minio.PutObjectOptions) (version Version, err error) {
	hash := md5.New()
	if _, err := io.Copy(hash, io.NewSectionReader(data, 0, size)); err != nil {
		return "", err
	}
	digest := base64.StdEncoding.EncodeToString(hash.Sum(nil))
	options.DisableContentSha256 = true
	err = s.patience.do(ctx, func(w *watchdog) error {
		info, err := s.client.PutObject(w, s.name, s.prefix+key, watched{io.NewSectionReader(data, 0, size), w}, size, digest, "", options)
		version = Version(info.ETag)
		return err
	})
	return version, err
}

func (s *s3) List(ctx context.Context, prefix string) iter.Seq2[Object, error] {
	return func(yield func(Object, error) bool) {
		options := minio.ListObjectsOptions{Prefix: s.prefix + prefix, Recursive: true}
		err := s.patience.do(ctx, func(w *watchdog) error {
			for info := range s.client.ListObjectsIter(w, s.name, options) {
				if info.Err != nil {
					return info.Err
				}
				w.timer.Stop() // the caller may take its time
				options.StartAfter = info.Key
				isFolder := strings.HasSuffix(info.Key, "/")
				if !isFolder && !yield(Object{strings.TrimPrefix(info.Key, s.prefix), info.Size, info.LastModified}, nil) {
					return nil
				}
				w.feed()
			}
			return w.Err() // a cancelled listing just ends
		})
		if err != nil {
			yield(Object{}, s.failed(prefix, err))
		}
	}
}

func (s *s3) Delete(ctx context.Context, key string) error {
	err := s.failed(key, s.patience.do(ctx, func(w *watchdog) error {
		return s.client.RemoveObject(w, s.name, s.prefix+key, minio.RemoveObjectOptions{})
	}))
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}
