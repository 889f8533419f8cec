// Command ctsearch-cluster runs ctsearch on several machines, with the store in a bucket
// and the work spread over NATS.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/cli"
)

const programName = "ctsearch-cluster"

// version is the release. A build can set another with -ldflags "-X main.version=…".
var version = cli.Version

func main() {
	p := cli.NewProgram(programName, version, os.Stdin, os.Stdout, os.Stderr)
	os.Exit(p.Run(context.Background(), newRoot(p), os.Args[1:]))
}

func newRoot(p cli.Program) *cobra.Command {
	root := &cobra.Command{
		Use:   programName,
		Short: "Index and search on several machines",
		Long: `ctsearch-cluster keeps a store in a bucket, and has any number of nodes build and
search it. The processes find each other through a NATS server.

A BUCKET is a folder that every process sees, or s3://NAME/PREFIX. S3 is set up as for
Amazon's own tools: by a profile in ~/.aws, or by AWS_ACCESS_KEY_ID,
AWS_SECRET_ACCESS_KEY, and AWS_REGION or AWS_ENDPOINT_URL.

The exit status is 0 on success, and 2 on an error.`,
		Example: `  ctsearch-cluster local library.bucket books/ --nodes 3

  ctsearch-cluster node s3://library/main --nats nats://bus:4222 --cache /var/cache/ctsearch
  ctsearch-cluster index s3://library/main s3://library/books/ --nats nats://bus:4222
  ctsearch-cluster serve s3://library/main --nats nats://bus:4222`,
	}
	root.AddCommand(localCommand(p), nodeCommand(p), statusCommand(p), pushCommand(p), pullCommand(p))
	for _, command := range []func(*cluster) *cobra.Command{indexCommand, removeCommand, serveCommand} {
		c := &cluster{Program: p}
		root.AddCommand(c.withNATSFlags(command(c)))
	}
	return root
}

// untilSignal ends a context at the first signal to stop. A second one kills at once.
func untilSignal(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
