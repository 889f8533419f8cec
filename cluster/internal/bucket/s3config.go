package bucket

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"
)

const s3Scheme = "s3://"

func openS3(location string) (Bucket, error) {
	name, prefix, _ := strings.Cut(strings.TrimPrefix(location, s3Scheme), "/")
	if err := s3utils.CheckValidBucketName(name); err != nil {
		return nil, fmt.Errorf("%s: %w", location, err)
	}
	if prefix = strings.Trim(prefix, "/"); prefix != "" {
		prefix += "/"
	}
	client, err := newClient()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", location, err)
	}
	return &s3{client: client, location: location, name: name, prefix: prefix, patience: usualPatience}, nil
}

// newClient follows the AWS_* variables.
func newClient() (*minio.Core, error) {
	options := &minio.Options{
		Secure: true, Region: cmp.Or(os.Getenv("AWS_REGION"), os.Getenv("AWS_DEFAULT_REGION")),
		MaxRetries: 1, // patience repeats requests, and notices stalls too
	}
	sources := []credentials.Provider{&credentials.EnvAWS{}, &credentials.FileAWSCredentials{}}
	hasRole := wantsRole()
	if hasRole {
		sources = append(sources, &credentials.IAM{})
	}
	options.Creds = credentials.NewChainCredentials(sources)

	endpoint := cmp.Or(os.Getenv("AWS_ENDPOINT_URL_S3"), os.Getenv("AWS_ENDPOINT_URL"))
	if endpoint == "" {
		if !hasRole {
			if keys, err := options.Creds.GetWithContext(nil); err != nil || keys.AccessKeyID == "" {
				return nil, errors.New("no credentials: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and AWS_ENDPOINT_URL for a server other than Amazon's")
			}
		}
		return minio.NewCore("s3.amazonaws.com", options)
	}
	address, err := url.Parse(endpoint)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" || strings.Trim(address.Path, "/") != "" {
		return nil, errors.New("AWS_ENDPOINT_URL must be http://HOST:PORT or https://HOST:PORT")
	}
	options.Secure, options.Region = address.Scheme == "https", cmp.Or(options.Region, "us-east-1")
	return minio.NewCore(address.Host, options)
}

// wantsRole reports whether the environment says to ask for a role's credentials. An
// instance's metadata service is not tried on the off chance.
func wantsRole() bool {
	return strings.EqualFold(os.Getenv("AWS_EC2_METADATA_DISABLED"), "false") || cmp.Or(os.Getenv("AWS_WEB_IDENTITY_TOKEN_FILE"),
		os.Getenv("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI"), os.Getenv("AWS_CONTAINER_CREDENTIALS_FULL_URI")) != ""
}
