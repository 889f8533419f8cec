package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

func serveCommand(c *console, from stores) *cobra.Command {
	var address, tokenFile string
	var logs bool
	var options web.Options
	cmd := &cobra.Command{
		Use:   "serve STORE",
		Short: "Serve a web page and a JSON API",
		Long: `Serve a page for searching, concordances, reading and statistics, and the JSON API
behind it, which /api/openapi.json describes. The server only reads, and follows
the store as other commands update it. STORE may also be a folder of documents.

By default only this machine can connect. With any other address, whoever can
reach it can read every document, unless there is a --token-file. There is no TLS.

For monitors, /healthz tells whether the store can be read, and /metrics has
figures for Prometheus.`,
		Example: `  ctsearch serve library.cts
  ctsearch serve library.cts --addr :8080 --title 'Spanish novels' --token-file token`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Timeout <= 0 {
				return errors.New("--timeout must be more than 0, such as 30s")
			}
			if cmd.Flags().Changed("token-file") { // an empty name, as from an unset variable, must not open the store to all
				var err error
				if options.Token, err = web.ReadToken(tokenFile); err != nil {
					return fmt.Errorf("--token-file: %w", err)
				}
			}
			return from.serving(cmd.Context(), args[0], func(ix *index.Index) error {
				// A server lives long, and should not let its heap grow as a search does.
				setGCPercent(100)
				ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
				defer stop()
				context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
				listener, err := net.Listen("tcp", address)
				if err != nil {
					return fmt.Errorf("%w; choose another address with --addr", err)
				}
				c.announce(args[0], listener.Addr().(*net.TCPAddr), options.Token != "")
				say := func(line string) { c.say("%s", line) }
				options.Fixed = c.temporary
				options.Trouble = func(err error) { say(err.Error()) }
				if logs {
					options.Log = say
				}
				return web.Serve(ctx, listener, ix, options)
			})
		},
	}
	cmd.Flags().StringVar(&address, "addr", "127.0.0.1:8080", "listen on this `HOST:PORT`; port 0 picks a free one")
	cmd.Flags().StringArrayVar(&options.Hosts, "allow-host", nil, "answer to this host `NAME`, as behind a proxy; may be repeated")
	cmd.Flags().StringVar(&options.Title, "title", "", "call the site by this `TEXT`")
	cmd.Flags().StringVar(&tokenFile, "token-file", "", "ask for the token in this `FILE`, as a bearer token or a password")
	cmd.Flags().BoolVar(&logs, "log", false, "write a line for each request to standard error")
	cmd.Flags().DurationVar(&options.Timeout, "timeout", web.DefaultTimeout, "give up on a request after this `TIME`")
	return cmd
}

func (c *console) announce(store string, address *net.TCPAddr, guarded bool) {
	shown := address.String()
	if address.IP.IsUnspecified() {
		shown = fmt.Sprintf("localhost:%d", address.Port)
	}
	c.say("serving %s at http://%s/ (Ctrl-C stops it)", store, shown)
	switch {
	case address.IP.IsLoopback():
	case guarded:
		c.say("other machines can connect to port %d; without a proxy for TLS, the token crosses the network in clear", address.Port)
	default:
		c.say("other machines can read every document through port %d", address.Port)
	}
}
