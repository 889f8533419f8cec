package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/jobs"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/cluster/internal/search"
	"github.com/ctsearch/ctsearch/internal/cli"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

type status struct {
	Bucket string `json:"bucket"`
	// Generation counts the commits.
	Generation uint64 `json:"generation"`
	cli.Size
	Nodes    []bus.Node      `json:"nodes"`
	Segments []segmentStatus `json:"segments"`
	Jobs     struct {
		Waiting int `json:"waiting"`
		Running int `json:"running"`
	} `json:"jobs"`
}

type segmentStatus struct {
	Number uint64 `json:"number"`
	Key    string `json:"key"`
	cli.Size
	Owners []string `json:"owners"`
}

func statusCommand(p cli.Program) *cobra.Command {
	c := &cluster{Program: p}
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "status BUCKET",
		Short: "Show the nodes, segments and jobs",
		Long: `Show the nodes that are alive, the segments of the last commit, and the writers'
jobs. A segment's first owner searches it, and its second stands by with a copy.`,
		Example: `  ctsearch-cluster status s3://library/main --nats nats://bus:4222
  ctsearch-cluster status s3://library/main --nats nats://bus:4222 --json`,
		Args: cli.Arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.joined(cmd.Context(), ledger.OpenExisting, args[0], func(b *bus.Bus, l *ledger.Ledger) error {
				s, err := survey(cmd.Context(), b, l)
				switch {
				case err != nil:
					return err
				case asJSON:
					return p.WriteJSON(s)
				}
				return s.write(cmd.OutOrStdout())
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return c.withNATSFlags(cmd)
}

func survey(ctx context.Context, b *bus.Bus, l *ledger.Ledger) (*status, error) {
	roster, err := b.Watch(ctx)
	if err != nil {
		return nil, err
	}
	held, err := measure(ctx, l)
	if err != nil {
		return nil, err
	}
	s := &status{Bucket: l.String(), Generation: held.manifest.Generation, Size: held.total, Segments: []segmentStatus{}}
	if s.Jobs.Waiting, s.Jobs.Running, err = jobs.Count(ctx, b); err != nil {
		return nil, err
	}
	s.Nodes = roster.Nodes()
	for i, nodes := range search.Place(held.manifest.Segments, s.Nodes) {
		info, owners := held.manifest.Segments[i], append([]string{}, nodes[:min(len(nodes), search.Copies)]...)
		s.Segments = append(s.Segments, segmentStatus{info.Number, ledger.Key(info), held.segments[i], owners})
	}
	return s, nil
}

func (s *status) write(to io.Writer) error {
	w := tabwriter.NewWriter(to, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s holds %s, %s of text, in %s, after %s\n", display.Name(s.Bucket, false),
		cli.Counted(s.Documents, "document"), cli.ByteSize(s.TextBytes), cli.ByteSize(s.StoreBytes), cli.Counted(int(s.Generation), "commit"))
	fmt.Fprintf(w, "%s, %s, %s waiting and %d running\n",
		cli.Counted(len(s.Nodes), "node"), cli.Counted(len(s.Segments), "segment"), cli.Counted(s.Jobs.Waiting, "job"), s.Jobs.Running)
	if len(s.Nodes) > 0 {
		fmt.Fprintln(w, "\nNODE\tHOST\tSEGMENTS\tCACHE")
	}
	for _, n := range s.Nodes {
		fmt.Fprintf(w, "%s\t%s\t%d\t%s of %s\n",
			display.Name(n.ID, false), display.Name(n.Host, false), n.Segments, cli.ByteSize(n.CacheBytes), cli.ByteSize(n.CacheLimit))
	}
	if len(s.Segments) > 0 {
		fmt.Fprintln(w, "\nSEGMENT\tKEY\tDOCUMENTS\tSIZE\tOWNERS")
	}
	for _, segment := range s.Segments {
		owners := "none"
		if len(segment.Owners) > 0 {
			owners = display.Name(strings.Join(segment.Owners, ", "), false)
		}
		fmt.Fprintf(w, "%d\t%s\t%d\t%s\t%s\n", segment.Number, segment.Key, segment.Documents, cli.ByteSize(segment.StoreBytes), owners)
	}
	return w.Flush()
}
