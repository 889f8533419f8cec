package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/internal/cli"
	"github.com/ctsearch/ctsearch/store"
)

func pushCommand(p cli.Program) *cobra.Command {
	return &cobra.Command{
		Use:   "push STORE BUCKET",
		Short: "Copy a store to a bucket",
		Long: `Copy a store's last commit to a new or empty bucket, without rebuilding it. It needs
neither NATS nor a node. Pushing the same commit again mends damaged objects.`,
		Example: `  ctsearch-cluster push library.cts s3://library/main`,
		Args:    cli.Arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			manifest, err := store.ReadManifest(args[0]) // before a bucket is made for nothing
			if err != nil {
				return err
			}
			err = p.Interruptible(cmd.Context(), "push again to finish", func(ctx context.Context) error {
				l, err := ledger.Open(ctx, args[1])
				if err != nil {
					return err
				}
				if err := l.CannotDelete(); err != nil {
					p.Say("%v", err)
				}
				return l.Push(ctx, args[0])
			})
			if err == nil {
				sayCopied(p, manifest, args[1])
			}
			return err
		},
	}
}

func pullCommand(p cli.Program) *cobra.Command {
	return &cobra.Command{
		Use:   "pull BUCKET STORE",
		Short: "Copy a bucket to a new store",
		Long: `Copy a bucket's last commit to a new store, without rebuilding it. Every command of
ctsearch works on that store. It needs neither NATS nor a node.`,
		Example: `  ctsearch-cluster pull s3://library/main library.cts`,
		Args:    cli.Arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := p.Interruptible(cmd.Context(), "no store was made", func(ctx context.Context) error {
				l, err := ledger.OpenExisting(ctx, args[0])
				if err != nil {
					return err
				}
				return l.Pull(ctx, args[1])
			})
			if err != nil {
				return err
			}
			manifest, err := store.ReadManifest(args[1])
			if err == nil {
				sayCopied(p, manifest, args[1])
			}
			return err
		},
	}
}

func sayCopied(p cli.Program, manifest *store.Manifest, to string) {
	p.Say("%s, %s, copied to %s", cli.Counted(len(manifest.Segments), "segment"), cli.ByteSize(manifest.StoredSize()), to)
}
