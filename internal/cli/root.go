// Package cli is the command line of ctsearch: its flags, messages and exit statuses.
// The cluster's command shares part of it, through Program.
package cli

import (
	"context"
	"errors"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// Version is the release.
const Version = "0.3.0"

const (
	exitNothingFound = 1
	exitError        = 2
)

var (
	// errNothingFound ends a single query without results.
	errNothingFound = errors.New("nothing found")
	// errReported ends a command that has already printed what went wrong.
	errReported = errors.New("failed")
)

// Main runs the process's command line, and returns the exit status.
func Main(version string) int {
	// A search's heap is a few tables that last until it ends, so collecting
	// early only costs time.
	setGCPercent(400)
	widenPipe(os.Stdout)
	c := newConsole(os.Stdin, os.Stdout, os.Stderr)
	c.version = version
	return run(context.Background(), c, os.Args[1:])
}

// tuneForWriting keeps a build's heap close to what is in use. It has few
// pointers, so collecting often is cheap. Each core brings tables of its own.
func tuneForWriting() {
	setGCPercent(40)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(300+50*runtime.GOMAXPROCS(0)) << 20)
	}
}

// setGCPercent tunes the collector, unless the user has.
func setGCPercent(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// run runs one command line and returns the exit status.
func run(ctx context.Context, c *console, args []string) int {
	return execute(ctx, c, newRoot(c), args)
}

func execute(ctx context.Context, c *console, root *cobra.Command, args []string) int {
	root.SetArgs(args)
	err := refuseRepeatedFlag(root, args)
	if err == nil {
		err = root.ExecuteContext(ctx)
	}
	if flushErr := c.out.Flush(); flushErr != nil && (err == nil || errors.Is(err, errNothingFound)) {
		err = flushErr
	}
	switch {
	case err == nil, isClosedPipe(err):
		return 0
	case errors.Is(err, errNothingFound):
		return exitNothingFound
	case !errors.Is(err, errReported):
		c.say("%v", err)
	}
	return exitError
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)) {
		return true
	}
	return errors.Is(err, syscall.EPIPE)
}

func newRoot(c *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "ctsearch",
		Short: "Search text that stays compressed",
		Long: `ctsearch keeps a collection of text in a store that is about a third of its size,
searches the compressed bytes, and gives any part of the text back.

The exit status is 0 on success, 1 when a query finds nothing, and 2 on an error.`,
		Example: `  ctsearch index library.cts books/
  ctsearch search library.cts '"molinos de viento"'
  ctsearch grep library.cts 'stem:cantar'
  ctsearch extract library.cts restored/`,
	}
	c.adopt(root)
	root.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp)
	root.AddCommand(completionCommand(c))
	where := c.withWhere
	addGroup(root, "Search:", where(searchCommand(c)), where(grepCommand(c)), where(serveCommand(c, c)))
	addGroup(root, "Study the language:", append(listCommands(c), where(kwicCommand(c)), where(wordsCommand(c)), stemCommand(c), where(statsCommand(c)))...)
	addGroup(root, "Read:", where(catCommand(c)), where(extractCommand(c)), where(lsCommand(c)), where(fieldsCommand(c)))
	addGroup(root, "Keep a store:", indexCommand(c, c), rmCommand(c, c), compactCommand(c), where(verifyCommand(c)))
	addGroup(root, "Archive and compress:", where(packCommand(c)), unpackCommand(c), compressCommand(c), decompressCommand(c), compareCommand(c))
	return root
}

// adopt gives a program's root command its streams, and its answers to a wrong command line.
func (c *console) adopt(root *cobra.Command) {
	root.Version, root.SilenceErrors, root.SilenceUsage = c.version, true, true
	root.Args, root.SuggestionsMinimumDistance = noCommand, 2
	root.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	root.SetIn(c.in)
	root.SetOut(c.out)
	root.SetErr(c.messages)
	root.SetFlagErrorFunc(flagError)
	root.SetHelpCommand(helpCommand())
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}
