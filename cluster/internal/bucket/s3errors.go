package bucket

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go"
	transport "github.com/aws/smithy-go/transport/http"
)

// refusal is an error that a server has sent, without the SDK's wrapping.
type refusal struct {
	operation, code, message string
	status                   int
}

func (r refusal) Error() string { return fmt.Sprintf("%s: %s (%s)", r.operation, r.message, r.code) }

// Is leaves out of ErrDenied the bad credentials for which the status is the same.
func (r refusal) Is(target error) bool {
	switch r.code {
	case "NoSuchKey", "NotFound":
		return target == ErrNotFound
	case "AccessDenied", "Forbidden", "InvalidObjectState", "InvalidRequest": // the last two: archived, or under a customer's key
		return target == ErrDenied
	}
	return target == ErrDenied && strings.HasPrefix(r.code, "KMS.") && !mayPass(r)
}

func refusalOf(err error) refusal {
	r, _ := errors.AsType[refusal](err)
	return r
}

// lasting is a failure that another attempt would meet too.
type lasting string

func (l lasting) Error() string { return string(l) }

func mayPass(err error) bool {
	if _, ok := errors.AsType[lasting](err); ok {
		return false
	}
	r := refusalOf(err)
	switch r.code {
	case "": // the network
		return true
	case "RequestTimeout", "BadDigest", "IncompleteBody", "ConditionalRequestConflict", "KMS.ThrottlingException":
		return true
	}
	return r.status >= 500 && r.status != http.StatusNotImplemented || r.status == http.StatusTooManyRequests || r.status == http.StatusRequestTimeout
}

// ask makes a request, and follows a server that names another region for the bucket.
func (s *s3) ask(request func(*sdk.Client) error) error {
	client := s.client.Load()
	err := request(client)
	operation, _ := errors.AsType[*smithy.OperationError](err)
	reply, _ := errors.AsType[*transport.ResponseError](err)
	said, ok := errors.AsType[smithy.APIError](err)
	if !ok || reply == nil || operation == nil {
		return err
	}
	if region := reply.Response.Header.Get("X-Amz-Bucket-Region"); region != "" && region != client.Options().Region {
		s.client.Store(sdk.New(client.Options(), func(o *sdk.Options) { o.Region = region }))
		return fmt.Errorf("the bucket is in %s", region) // for the next attempt
	}
	return refusal{operation.OperationName, said.ErrorCode(), said.ErrorMessage(), reply.HTTPStatusCode()}
}

func (s *s3) failed(key string, err error) error {
	switch r := refusalOf(err); {
	case r.code == "NoSuchBucket":
		return fmt.Errorf("%s: the server has no bucket %q; create it first", s, s.name)
	case errors.Is(err, ErrNotFound):
		err = ErrNotFound
	case r.status == http.StatusNotModified:
		return ErrUnchanged
	}
	return named(s, key, err)
}
