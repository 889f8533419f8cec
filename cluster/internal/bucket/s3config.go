package bucket

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	signer "github.com/aws/aws-sdk-go-v2/aws/signer/v4"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/feature/ec2/imds"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go/logging"
)

const (
	s3Scheme = "s3://"
	// firstRegion is asked if none is set. Amazon then names the right one.
	firstRegion = "us-east-1"
)

func openS3(ctx context.Context, location string) (Bucket, error) {
	name, prefix, _ := strings.Cut(strings.TrimPrefix(location, s3Scheme), "/")
	if !regexp.MustCompile(`^[[:alnum:]][\w.-]+[[:alnum:]]$`).MatchString(name) {
		return nil, fmt.Errorf("%s: %q is not the name of a bucket", location, name)
	}
	if prefix = strings.Trim(prefix, "/"); prefix != "" {
		prefix += "/"
	}
	client, err := newClient(ctx)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", location, err)
	}
	s := &s3{location: location, name: name, prefix: prefix, patience: usualPatience}
	s.client.Store(client)
	return s, nil
}

// newClient follows the AWS_* variables and the profiles, as Amazon's own tools do.
func newClient(ctx context.Context) (*sdk.Client, error) {
	options := []func(*config.LoadOptions) error{config.WithLogger(logging.Nop{}), config.WithDefaultRegion(firstRegion)}
	if os.Getenv("AWS_EC2_METADATA_DISABLED") == "" { // an instance's role is not tried on the off chance
		options = append(options, config.WithEC2IMDSClientEnableState(imds.ClientDisabled))
	}
	loaded, err := config.LoadDefaultConfig(ctx, options...)
	if err != nil {
		return nil, fmt.Errorf("reading the AWS configuration: %w", err)
	}
	if _, err := loaded.Credentials.Retrieve(ctx); err != nil {
		return nil, fmt.Errorf("no credentials: set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, "+
			"or AWS_EC2_METADATA_DISABLED=false for an instance's role: %w", err)
	}
	client := sdk.NewFromConfig(loaded, func(o *sdk.Options) {
		o.UsePathStyle = o.BaseEndpoint != nil              // other servers seldom have a host name for each bucket
		o.Retryer, o.RetryMaxAttempts = aws.NopRetryer{}, 0 // patience repeats requests, and notices stalls too
		// Every server checks the MD5 that a write carries, and not all know the SDK's checksums.
		o.RequestChecksumCalculation, o.ResponseChecksumValidation = aws.RequestChecksumCalculationWhenRequired, aws.ResponseChecksumValidationWhenRequired
	})
	if endpoint := client.Options().BaseEndpoint; endpoint != nil {
		if address, err := url.Parse(*endpoint); err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
			return nil, errors.New("AWS_ENDPOINT_URL, or the profile's endpoint_url, must be http://HOST:PORT or https://HOST:PORT")
		}
	}
	return client, nil
}

// unsignedBody lets a write be read only once.
var unsignedBody = sdk.WithAPIOptions(signer.SwapComputePayloadSHA256ForUnsignedPayloadMiddleware)
