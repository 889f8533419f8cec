package bucket

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/base64"
	"errors"
	"io"
	"iter"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"

	"github.com/aws/aws-sdk-go-v2/aws"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
)

// s3 is the objects under a prefix on a server.
type s3 struct {
	client                 atomic.Pointer[sdk.Client]
	location, name, prefix string
	patience               patience
}

func (s *s3) String() string { return s.location }

// do repeats a request, each time under a watchdog.
func (s *s3) do(ctx context.Context, request func(*watchdog, *sdk.Client) error) error {
	return s.patience.repeat(ctx, func() error {
		w := s.patience.watch(ctx)
		defer w.stop()
		return w.explain(s.ask(func(client *sdk.Client) error { return request(w, client) }))
	})
}

func (s *s3) Get(ctx context.Context, key string, offset int64) (io.ReadCloser, error) {
	d := &download{ctx: ctx, bucket: s, key: key, offset: offset}
	if err := s.patience.repeat(ctx, d.connect); err != nil {
		return nil, s.failed(key, err)
	}
	return d, nil
}

func (s *s3) Load(ctx context.Context, key string, known Version) (data []byte, version Version, err error) {
	request := &sdk.GetObjectInput{Bucket: &s.name, Key: new(s.prefix + key)}
	if known != "" {
		request.IfNoneMatch = new(string(known))
	}
	err = s.do(ctx, func(w *watchdog, client *sdk.Client) error {
		object, err := client.GetObject(w, request)
		if err != nil {
			return err
		}
		defer func() { _ = object.Body.Close() }() // it was only read
		version = Version(aws.ToString(object.ETag))
		data, err = io.ReadAll(watched{object.Body, w})
		return err
	})
	switch {
	case err == nil && known != "" && version == known:
		return nil, known, ErrUnchanged
	case known == "" && errors.Is(err, ErrDenied) && s.lacks(ctx, key):
		err = ErrNotFound
	}
	return data, version, s.failed(key, err)
}

// lacks asks a listing. To a user who may list only some prefixes, a server may deny what is merely missing.
func (s *s3) lacks(ctx context.Context, key string) bool {
	for object, err := range s.List(ctx, key[:strings.LastIndex(key, "/")+1]) {
		if err != nil || object.Key >= key { // they come in order
			return err == nil && object.Key != key
		}
	}
	return true
}

func (s *s3) Stat(ctx context.Context, key string) (object Object, err error) {
	err = s.do(ctx, func(w *watchdog, client *sdk.Client) error {
		head, err := client.HeadObject(w, &sdk.HeadObjectInput{Bucket: &s.name, Key: new(s.prefix + key)})
		if err == nil {
			object = Object{key, aws.ToInt64(head.ContentLength), aws.ToTime(head.LastModified), aws.ToString(head.ETag)}
		}
		return err
	})
	return object, s.failed(key, err)
}

func (s *s3) Put(ctx context.Context, key string, data io.ReaderAt, size int64) error {
	_, err := s.put(ctx, key, data, size, sdk.PutObjectInput{})
	return s.failed(key, err)
}

func (s *s3) Replace(ctx context.Context, key string, data []byte, old Version) (Version, error) {
	request := sdk.PutObjectInput{IfMatch: new(string(old))}
	if old == "" {
		request = sdk.PutObjectInput{IfNoneMatch: new("*")}
	}
	version, err := s.put(ctx, key, bytes.NewReader(data), int64(len(data)), request)
	if refusalOf(err).status == http.StatusPreconditionFailed || errors.Is(err, ErrNotFound) {
		err = ErrConflict
	}
	return version, s.failed(key, err)
}

// put sends a digest too, so that the server refuses what was damaged on the way.
func (s *s3) put(ctx context.Context, key string, data io.ReaderAt, size int64, request sdk.PutObjectInput) (version Version, err error) {
	hash := md5.New()
	if _, err := io.Copy(hash, io.NewSectionReader(data, 0, size)); err != nil {
		return "", err
	}
	request.Bucket, request.Key, request.ContentLength = &s.name, new(s.prefix+key), &size
	request.ContentMD5 = new(base64.StdEncoding.EncodeToString(hash.Sum(nil)))
	err = s.do(ctx, func(w *watchdog, client *sdk.Client) error {
		request.Body = watched{io.NewSectionReader(data, 0, size), w}
		written, err := client.PutObject(w, &request, unsignedBody)
		if err == nil {
			version = Version(aws.ToString(written.ETag))
		}
		return err
	})
	return version, err
}

func (s *s3) List(ctx context.Context, prefix string) iter.Seq2[Object, error] {
	return func(yield func(Object, error) bool) {
		// XML cannot hold every key, so they are escaped.
		request := &sdk.ListObjectsV2Input{Bucket: &s.name, Prefix: new(s.prefix + prefix), EncodingType: types.EncodingTypeUrl}
		for more := true; more; {
			objects, next, err := s.listPage(ctx, request)
			if err != nil {
				yield(Object{}, s.failed(prefix, err))
				return
			}
			for _, object := range objects {
				if !yield(object, nil) {
					return
				}
			}
			request.ContinuationToken, more = &next, next != ""
		}
	}
}

func (s *s3) listPage(ctx context.Context, request *sdk.ListObjectsV2Input) (objects []Object, next string, err error) {
	var page *sdk.ListObjectsV2Output
	err = s.do(ctx, func(w *watchdog, client *sdk.Client) (err error) {
		// The SDK takes an empty or foreign reply for an empty listing, by which a run would prune.
		if page, err = client.ListObjectsV2(w, request); err == nil && (page.IsTruncated == nil || *page.IsTruncated && aws.ToString(page.NextContinuationToken) == "") {
			return errors.New("the server's listing is incomplete")
		}
		return err
	})
	if err != nil {
		return nil, "", err
	}
	for _, entry := range page.Contents {
		key := aws.ToString(entry.Key)
		if page.EncodingType == types.EncodingTypeUrl {
			if key, err = url.QueryUnescape(key); err != nil {
				return nil, "", err
			}
		}
		if isFolder := strings.HasSuffix(key, "/"); !isFolder {
			objects = append(objects, Object{strings.TrimPrefix(key, s.prefix), aws.ToInt64(entry.Size), aws.ToTime(entry.LastModified), aws.ToString(entry.ETag)})
		}
	}
	if *page.IsTruncated {
		next = *page.NextContinuationToken
	}
	return objects, next, nil
}

func (s *s3) Delete(ctx context.Context, key string) error {
	err := s.do(ctx, func(w *watchdog, client *sdk.Client) error {
		_, err := client.DeleteObject(w, &sdk.DeleteObjectInput{Bucket: &s.name, Key: new(s.prefix + key)})
		return err
	})
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return s.failed(key, err)
}
