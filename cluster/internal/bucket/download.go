package bucket

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/aws/aws-sdk-go-v2/aws"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
)

// download reads an object, and takes up where a connection broke.
type download struct {
	ctx    context.Context
	bucket *s3
	key    string
	offset int64
	etag   string
	body   io.ReadCloser // nil between connections
	dog    *watchdog
}

func (d *download) connect() error {
	request := &sdk.GetObjectInput{Bucket: &d.bucket.name, Key: new(d.bucket.prefix + d.key)}
	if d.offset > 0 {
		request.Range = new(fmt.Sprintf("bytes=%d-", d.offset))
	}
	dog := d.bucket.patience.watch(d.ctx)
	var object *sdk.GetObjectOutput
	err := d.bucket.ask(func(client *sdk.Client) (err error) {
		object, err = client.GetObject(dog, request)
		return err
	})
	dog.timer.Stop()
	if refusalOf(err).status == http.StatusRequestedRangeNotSatisfiable {
		d.body, d.dog = http.NoBody, dog // the offset is the end
		return nil
	}
	if err != nil {
		defer dog.stop()
		return dog.explain(err)
	}
	d.body, d.dog = object.Body, dog
	switch etag := aws.ToString(object.ETag); {
	case d.etag != "" && d.etag != etag:
		err = lasting("it changed while it was read")
	case d.offset > 0 && object.ContentRange == nil:
		err = lasting("the server does not send parts of objects")
	default:
		d.etag = etag
		return nil
	}
	_ = d.Close()
	return err
}

func (d *download) Read(buffer []byte) (n int, err error) {
	ended := false
	err = d.bucket.patience.repeat(d.ctx, func() (err error) {
		if d.body == nil {
			if err := d.connect(); err != nil {
				return err
			}
		}
		d.dog.feed()
		n, err = d.body.Read(buffer)
		d.dog.timer.Stop() // the caller may take its time
		d.offset += int64(n)
		if ended = errors.Is(err, io.EOF); err == nil || ended {
			return nil
		}
		err = d.dog.explain(err)
		_ = d.Close()
		if n > 0 {
			return nil
		}
		return err
	})
	if ended {
		return n, io.EOF
	}
	return n, d.bucket.failed(d.key, err)
}

func (d *download) Close() error {
	if d.body == nil {
		return nil
	}
	err := d.body.Close()
	d.dog.stop()
	d.body = nil
	return err
}
