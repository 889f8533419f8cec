package cli

import (
	"cmp"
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
	var door entrance
	var scans scanFlags
	var logs bool
	var options web.Options
	cmd := &cobra.Command{
		Use:   "serve STORE",
		Short: "Serve a web page and a JSON API",
		Long: `Serve a page for searching, concordances, reading and statistics, and the JSON API
behind it, which /api/openapi.json describes. The server only reads, and follows
the store as other commands update it. STORE may also be a folder of documents.

By default only this machine can connect. Any other address needs --token-file, or
--public to let whoever reaches it read every document. There is no TLS.

A scanned volume has a IIIF manifest at /iiif/ID/manifest, with a search service.
Its local page images are served only with --images.

For monitors, /healthz tells whether the store can be read, and /metrics has
figures for Prometheus.`,
		Example: `  ctsearch serve library.cts
  ctsearch serve library.cts --addr :8080 --title 'Spanish novels' --token-file token`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		PreRunE: func(cmd *cobra.Command, _ []string) error {
			if options.Timeout <= 0 {
				return errors.New("--timeout must be more than 0, such as 30s")
			}
			return cmp.Or(door.check(cmd, &options), scans.check(cmd, &options))
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return from.serving(cmd.Context(), args[0], func(ix *index.Index) error {
				// A filter that cannot isolate must stop the server now, and not each request.
				if ix = ix.Isolate(); ix.Isolated() {
					if _, err := ix.Count(cmd.Context(), index.AllDocuments, index.QueryOptions{}); errors.Is(err, index.ErrOption) {
						return err
					}
				}
				// A server lives long, and should not let its heap grow as a search does.
				setGCPercent(100)
				ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
				defer stop()
				context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
				listener, err := door.listen()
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
	cmd.Flags().StringVar(&door.address, "addr", "127.0.0.1:8080", "listen on this `HOST:PORT`; port 0 picks a free one")
	cmd.Flags().BoolVar(&door.public, "public", false, "let other machines read every document without a token")
	cmd.Flags().StringArrayVar(&options.Hosts, "allow-host", nil, "answer to this host `NAME`, as behind a proxy; may be repeated")
	cmd.Flags().StringVar(&scans.images, "images", "", "serve the page images that the store records below this `DIR`")
	cmd.Flags().StringArrayVar(&scans.origins, "allow-origin", nil, "let a IIIF viewer at this `URL` use the volumes, or any with *; may be repeated")
	cmd.Flags().StringVar(&scans.url, "base-url", "", "the page's `URL` behind a proxy, for the links of IIIF")
	cmd.Flags().StringVar(&options.Title, "title", "", "call the site by this `TEXT`")
	cmd.Flags().StringVar(&door.tokenFile, "token-file", "", "ask for the token in this `FILE`, as a bearer token or a password")
	cmd.Flags().BoolVar(&logs, "log", false, "write a line for each request to standard error")
	cmd.Flags().DurationVar(&options.Timeout, "timeout", web.DefaultTimeout, "give up on a request after this `TIME`")
	c.variantsFlag(cmd)
	return cmd
}

// scanFlags say how scanned volumes are published.
type scanFlags struct {
	images, url string
	origins     []string
}

func (f *scanFlags) check(cmd *cobra.Command, options *web.Options) (err error) {
	if cmd.Flags().Changed("images") {
		if options.Images, err = web.ImageFolder(f.images); err != nil {
			return fmt.Errorf("--images: %w", err)
		}
	}
	if cmd.Flags().Changed("base-url") {
		if options.URL, err = web.ParseURL(f.url); err != nil {
			return fmt.Errorf("--base-url: %w", err)
		}
	}
	options.Origins = make([]string, len(f.origins))
	for i, typed := range f.origins {
		if options.Origins[i], err = web.ParseOrigin(typed); err != nil {
			return fmt.Errorf("--allow-origin: %w", err)
		}
	}
	return nil
}

// entrance is where a server listens, and who may come in.
type entrance struct {
	address, tokenFile string
	public             bool
	checked            *net.TCPAddr // a name is resolved once, so that it cannot lead elsewhere later
}

// check reads the token, and refuses an address that would open the store to others by accident.
func (e *entrance) check(cmd *cobra.Command, options *web.Options) (err error) {
	if cmd.Flags().Changed("token-file") { // an empty name, as from an unset variable, must not open the store to all
		if e.public {
			return errors.New("give either --token-file or --public")
		}
		if options.Token, err = web.ReadToken(e.tokenFile); err != nil {
			return fmt.Errorf("--token-file: %w", err)
		}
	}
	address, err := net.ResolveTCPAddr("tcp", e.address)
	if err != nil {
		return fmt.Errorf("--addr: %w", err)
	}
	if !address.IP.IsLoopback() && options.Token == "" && !e.public {
		return fmt.Errorf("at %q other machines could read every document; give --token-file FILE, or --public if that is meant", e.address)
	}
	e.checked = address
	return nil
}

func (e *entrance) listen() (net.Listener, error) {
	if e.checked == nil { // which would stand for every address
		return nil, errors.New("the address has not been checked")
	}
	return net.ListenTCP("tcp", e.checked)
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
