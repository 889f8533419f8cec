package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

// Program is the console of another command, whose stores are not folders on this machine.
type Program struct{ c *console }

// Opener reaches the stores of a Program.
type Opener interface {
	// Write runs work with the store's writer. The store must exist, unless create is set.
	Write(ctx context.Context, location string, create bool, options index.Options, work func(*index.Writer) error) error
	// Read runs work with its index.
	Read(ctx context.Context, location string, work func(*index.Index) error) error
	// Size describes its last commit.
	Size(ctx context.Context, location string) (Size, error)
}

// Size is how much a store holds.
type Size struct {
	Documents  int   `json:"documents"`
	TextBytes  int64 `json:"text_bytes"`
	StoreBytes int64 `json:"store_bytes"`
}

// NewProgram returns a program whose messages start with its name.
func NewProgram(name, version string, in io.Reader, out, messages io.Writer) Program {
	c := newConsole(in, out, messages)
	c.program, c.version = name, version
	return Program{c}
}

// Run runs one command line and returns the exit status.
func (p Program) Run(ctx context.Context, root *cobra.Command, args []string) int {
	p.c.adopt(root)
	return execute(ctx, p.c, root, args)
}

// IndexCommand returns ctsearch's index for other stores. The caller rewrites its help.
func (p Program) IndexCommand(o Opener) *cobra.Command { return indexCommand(p.c, opened{p.c, o}) }

// RemoveCommand is IndexCommand for rm.
func (p Program) RemoveCommand(o Opener) *cobra.Command {
	cmd := rmCommand(p.c, opened{p.c, o})
	cmd.ValidArgsFunction = folders(1)
	return cmd
}

// ServeCommand is IndexCommand for serve.
func (p Program) ServeCommand(o Opener) *cobra.Command {
	return p.c.withWhere(serveCommand(p.c, opened{p.c, o}))
}

// Say prints a line on standard error. Calls may overlap.
func (p Program) Say(format string, args ...any) { p.c.say(format, args...) }

// WriteJSON prints a value on one line of standard output.
func (p Program) WriteJSON(value any) error { return p.c.writeJSON(value) }

// Interruptible lets work clear up after Ctrl-C, and then returns an error that tells the outcome.
func (p Program) Interruptible(ctx context.Context, outcome string, work func(context.Context) error) error {
	return p.c.interruptible(ctx, outcome, work)
}

// Arguments answers a wrong number of them with the usage line.
func Arguments(least, most int) cobra.PositionalArgs { return arguments(least, most) }

// Counted returns "1 file" or "2,500 files".
func Counted(count int, noun string) string { return counted(count, noun) }

// ByteSize returns a size in decimal units, such as "52.1 MB".
func ByteSize(size int64) string { return byteSize(size) }

// opened is the stores that an Opener reaches.
type opened struct {
	c *console
	Opener
}

func (o opened) writing(ctx context.Context, location string, options index.Options, work func(context.Context, *index.Writer) error) error {
	return o.write(ctx, location, true, options, work)
}

func (o opened) updating(ctx context.Context, location string, options index.Options, work func(context.Context, *index.Writer) error) error {
	return o.write(ctx, location, false, options, work)
}

func (o opened) write(ctx context.Context, location string, create bool, options index.Options, work func(context.Context, *index.Writer) error) error {
	return o.c.interruptible(ctx, "the store holds its last commit", func(ctx context.Context) error {
		return o.Write(ctx, location, create, options, func(w *index.Writer) error { return work(ctx, w) })
	})
}

func (o opened) serving(ctx context.Context, location string, work func(*index.Index) error) error {
	return o.Read(ctx, location, func(ix *index.Index) error { return withinBudget(ix, o.c.inSubcorpus(work)) })
}

// reportSize does not fail a run that has committed because a distant store is now out of reach.
func (o opened) reportSize(ctx context.Context, location string) error {
	if size, err := o.Size(ctx, location); err != nil {
		o.c.say("warning: the run is committed, but the store's size is unknown: %v", err)
	} else {
		o.c.sayHolds(location, size.Documents, size.TextBytes, size.StoreBytes)
	}
	return nil
}
