package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/jobs"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/cluster/internal/search"
	"github.com/ctsearch/ctsearch/internal/cli"
)

const (
	defaultCacheSize = 10_000_000_000
	// A node keeps these beside its cached segments.
	idName      = "node.id"
	scratchName = "node.scratch"
)

func nodeCommand(p cli.Program) *cobra.Command {
	n := node{cluster: &cluster{Program: p}, cacheSize: defaultCacheSize}
	cmd := &cobra.Command{
		Use:   "node BUCKET --cache DIR",
		Short: "Build and search a share of the segments",
		Long: `Build and search a share of the segments, until a signal. Nodes may join and leave at
any time, and keep nothing that matters: the cache can be deleted while its node is down.

Each node needs a --cache of its own. It builds there too, so leave room beyond
--cache-size. It uses every core, unless GOMAXPROCS says how many.`,
		Example: `  ctsearch-cluster node s3://library/main --nats nats://bus:4222 --cache /var/cache/ctsearch --cache-size 200GB`,
		Args:    cli.Arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if n.dir == "" {
				return errors.New("name a folder for this node's cache with --cache DIR")
			}
			ctx, stop := untilSignal(cmd.Context())
			defer stop()
			return n.run(ctx, args[0], func(id string) { p.Say("node %s works for %s (Ctrl-C stops it)", id, args[0]) })
		},
	}
	cmd.Flags().StringVar(&n.dir, "cache", "", "keep copies of segments in this `DIR`")
	cmd.Flags().Var(&n.cacheSize, "cache-size", "keep this much there, such as 500MB or 2TB")
	return n.withNATSFlags(cmd)
}

type node struct {
	*cluster
	dir       string
	cacheSize byteSize
}

// run returns nil when ctx ends.
func (n node) run(ctx context.Context, location string, started func(id string)) error {
	err := n.joined(ctx, ledger.Open, location, func(b *bus.Bus, l *ledger.Ledger) error {
		segments, err := cache.Open(n.dir, int64(n.cacheSize), l)
		if err != nil {
			return err
		}
		return cmp.Or(n.work(ctx, b, l, segments, started), segments.Close())
	})
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// work has the folder to itself, by the cache's lock.
func (n node) work(ctx context.Context, b *bus.Bus, l *ledger.Ledger, segments *cache.Cache, started func(id string)) error {
	id, err := nodeID(filepath.Join(n.dir, idName))
	if err != nil {
		return err
	}
	scratch := filepath.Join(n.dir, scratchName)
	if err := cmp.Or(os.RemoveAll(scratch), os.Mkdir(scratch, 0o700)); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // or else the next start does
	roster, err := b.Watch(ctx)
	if err != nil {
		return err
	}
	host, _ := os.Hostname() // it is only shown
	duties, ctx := errgroup.WithContext(ctx)
	duties.Go(func() error { return search.Serve(ctx, b, l, segments, roster, id, n.trouble) })
	duties.Go(func() error { return jobs.Work(ctx, b, l, segments, id, scratch, n.trouble) })
	duties.Go(func() error {
		return b.Announce(ctx, func() bus.Node {
			self := bus.Node{ID: id, Host: host}
			self.Segments, self.CacheBytes, self.CacheLimit = segments.Usage()
			return self
		})
	})
	started(id)
	return duties.Wait()
}

var validID = regexp.MustCompile(`^[a-z0-9-]{1,64}$`)

// nodeID is kept with the cache, so that a node which restarts gets the segments that it has.
func nodeID(path string) (string, error) {
	kept, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	if id := strings.TrimSpace(string(kept)); validID.MatchString(id) {
		return id, nil
	}
	id := strings.ToLower(rand.Text()[:10])
	return id, os.WriteFile(path, []byte(id+"\n"), 0o666)
}

// byteSize is a flag that takes a size with a unit.
type byteSize int64

func (s *byteSize) String() string { return cli.ByteSize(int64(*s)) }
func (s *byteSize) Type() string   { return "SIZE" }

func (s *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 {
		return errors.New("expected a size above 0, such as 500MB or 2TB")
	}
	*s = byteSize(size)
	return nil
}
