// Package bus connects a cluster's processes through NATS, which carries
// presence and calls, and stores nothing.
package bus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	dialTimeout   = 5 * time.Second
	reconnectWait = 100 * time.Millisecond
	// pingInterval finds a server that has vanished without closing its connections.
	pingInterval = 2 * time.Second
)

// Options say where NATS is, and how to be let in.
type Options struct {
	// URL is one server's, or several with commas between. Each may hold a user and password, or a token.
	URL                   string
	User, Password, Token string
	// Credentials and NKey name a credentials file and a file with a seed.
	Credentials, NKey string
	// CA, Certificate and Key name PEM files.
	CA, Certificate, Key string
	// Release is that of this program.
	Release string
	// Trouble, if set, hears of a lost connection and of the server's complaints.
	Trouble func(error)
}

// Bus is a connection, and the names that keep one cluster apart from others on the same servers.
type Bus struct {
	Conn    *nats.Conn
	Release string
	cluster string
}

// Connect fails if no server lets it in. Once connected, it reconnects for ever.
func Connect(ctx context.Context, o Options, clusterID string) (*Bus, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	servers, err := withoutSecrets(o.URL)
	if err != nil {
		return nil, err
	}
	options, err := o.access()
	if err != nil {
		return nil, fmt.Errorf("NATS at %s: %w", servers, err)
	}
	report := func(err error) {
		if err != nil && o.Trouble != nil {
			o.Trouble(fmt.Errorf("NATS at %s: %w", servers, err))
		}
	}
	b := &Bus{Release: o.Release, cluster: clusterID}
	b.Conn, err = nats.Connect(o.URL, append(options,
		nats.Name("ctsearch-cluster"), nats.Timeout(dialTimeout), nats.PingInterval(pingInterval), nats.MaxPingsOutstanding(3),
		nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(), nats.ReconnectWait(reconnectWait), nats.ReconnectJitter(reconnectWait, reconnectWait),
		nats.NoCallbacksAfterClientClose(), nats.CustomInboxPrefix(b.Subject("inbox")),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { report(err) }),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				report(fmt.Errorf("connection lost, and trying again: %w", err))
			}
		}))...)
	if err != nil {
		return nil, fmt.Errorf("NATS at %s: %w", servers, err)
	}
	return b, nil
}

func (o Options) access() (options []nats.Option, err error) {
	if o.User != "" {
		options = append(options, nats.UserInfo(o.User, o.Password))
	}
	if o.Token != "" {
		options = append(options, nats.Token(o.Token))
	}
	if o.Credentials != "" {
		options = append(options, nats.UserCredentials(o.Credentials))
	}
	if o.NKey != "" {
		option, err := nats.NkeyOptionFromSeed(o.NKey)
		if err != nil {
			return nil, err
		}
		options = append(options, option)
	}
	if o.CA != "" {
		options = append(options, nats.RootCAs(o.CA))
	}
	if (o.Certificate == "") != (o.Key == "") {
		return nil, errors.New("a client certificate and its key go together")
	}
	if o.Certificate != "" {
		options = append(options, nats.ClientCert(o.Certificate, o.Key))
	}
	return options, nil
}

// withoutSecrets returns the servers' addresses as they may be printed. It refuses
// what it cannot take apart, since the errors of a parser or dialler would quote it.
func withoutSecrets(urls string) (string, error) {
	var servers []string
	for server := range strings.SplitSeq(urls, ",") {
		if server = strings.TrimSpace(server); !strings.Contains(server, "://") {
			server = "nats://" + server
		}
		parsed, err := url.Parse(server)
		if err != nil || parsed.Hostname() == "" || strings.Contains(server, "@") && parsed.User == nil ||
			strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") {
			return "", errors.New("the URL of NATS is not like nats://USER:PASSWORD@HOST:PORT; write a password's punctuation as %2F and so on")
		}
		host := parsed.Host
		if !strings.HasPrefix(parsed.Scheme, "ws") {
			host = net.JoinHostPort(parsed.Hostname(), cmp.Or(parsed.Port(), "4222"))
		}
		servers = append(servers, parsed.Scheme+"://"+host)
	}
	return strings.Join(servers, ","), nil
}

// Subject returns a subject of this cluster.
func (b *Bus) Subject(parts ...string) string {
	return "ctsearch." + b.cluster + "." + strings.Join(parts, ".")
}

// Listen delivers a subject's messages in order, until stop is called.
func (b *Bus) Listen(subject string, deliver nats.MsgHandler) (stop func(), err error) {
	subscription, err := b.Conn.Subscribe(subject, deliver)
	if err != nil {
		return nil, fmt.Errorf("subscribing to %s: %w", subject, err)
	}
	return func() { _ = subscription.Unsubscribe() }, nil // it fails only once the connection is closed
}

// Close sends what is pending, if the server is there, and disconnects.
func (b *Bus) Close() { b.Conn.Close() }
