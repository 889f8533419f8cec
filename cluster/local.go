package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/scratch"
	"github.com/ctsearch/ctsearch/internal/cli"
)

const maxLocalNodes = 64

func localCommand(p cli.Program) *cobra.Command {
	l := local{cluster: &cluster{Program: p}, cacheSize: defaultCacheSize}
	indexing, serving := indexCommand(l.cluster), serveCommand(l.cluster)
	cmd := &cobra.Command{
		Use:   "local BUCKET [PATH...]",
		Short: "Run a whole cluster on this machine",
		Long: `Run a NATS server and some nodes in one process, index the paths, and then serve. It
takes the flags of index and serve. The caches go in a temporary folder, and only the
bucket remains afterwards.

It prints the URL of NATS, by which other commands on this machine can join. The URL
holds a new password, unless NATS_USER and NATS_PASSWORD say who is let in.`,
		Example: `  ctsearch-cluster local samples.bucket samples
  ctsearch-cluster local library.bucket books/ --nodes 2 --metadata catalogue.csv --metadata-key filename
  ctsearch-cluster local s3://library/main --addr 127.0.0.1:9000`,
		Args: cli.Arguments(1, -1), PreRunE: serving.PreRunE,
		RunE: func(cmd *cobra.Command, args []string) error {
			if l.nodes < 1 || l.nodes > maxLocalNodes {
				return fmt.Errorf("--nodes must be from 1 to %d", maxLocalNodes)
			}
			steps := []func() error{func() error { return serving.RunE(cmd, args[:1]) }}
			if len(args) > 1 || cmd.Flags().Changed("metadata") {
				if err := indexing.Args(cmd, args); err != nil {
					return err
				}
				steps = []func() error{func() error { return indexing.RunE(cmd, args) }, steps[0]}
			}
			ctx, stop := untilSignal(cmd.Context())
			defer stop()
			return l.run(ctx, args[0], func(ctx context.Context) error {
				cmd.SetContext(ctx)
				for _, step := range steps {
					if err := step(); err != nil || ctx.Err() != nil {
						return err
					}
				}
				return nil
			})
		},
	}
	cmd.Flags().IntVar(&l.nodes, "nodes", 3, "run `N` nodes")
	cmd.Flags().Var(&l.cacheSize, "cache-size", "let each node cache this much, such as 500MB")
	cmd.Flags().AddFlagSet(indexing.Flags())
	cmd.Flags().AddFlagSet(serving.Flags())
	return cmd
}

type local struct {
	*cluster
	nodes     int
	cacheSize byteSize
}

// run calls work once NATS and the nodes are up, and stops them after it.
func (l local) run(ctx context.Context, location string, work func(context.Context) error) error {
	return scratch.With(func(dir string) error {
		user, password, shown := os.Getenv("NATS_USER"), os.Getenv("NATS_PASSWORD"), ""
		if user == "" || password == "" {
			user, password = "local", rand.Text()
			shown = user + ":" + password + "@"
		}
		address, stopNATS, err := bus.Embed(user, password)
		if err != nil {
			return err
		}
		defer stopNATS()
		l.nats = bus.Options{URL: address, User: user, Password: password}

		// The nodes outlast a signal, to finish the requests under way, but their failure ends the work.
		running, stopNodes := context.WithCancel(context.WithoutCancel(ctx))
		nodes, running := errgroup.WithContext(running)
		ctx, stopWork := context.WithCancel(ctx)
		defer stopWork()
		context.AfterFunc(running, stopWork)
		started := make(chan string, l.nodes)
		for i := range l.nodes {
			n := node{l.cluster, filepath.Join(dir, "node"+strconv.Itoa(i+1)), l.cacheSize}
			nodes.Go(func() error {
				return n.run(running, location, func(id string) { started <- id })
			})
		}
		for range l.nodes {
			select {
			case <-started:
			case <-ctx.Done():
			}
		}
		if ctx.Err() == nil {
			// A flag would show the password in the list of processes.
			l.Say("%s running; other commands can join after export NATS_URL=nats://%s%s", cli.Counted(l.nodes, "node"), shown, address)
			err = work(ctx)
		}
		stopNodes()
		return cmp.Or(nodes.Wait(), err)
	})
}
