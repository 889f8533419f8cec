package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/nats-io/nats.go"
	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/internal/cli"
)

// cluster is how one command reaches the other processes.
type cluster struct {
	cli.Program
	nats bus.Options
}

const natsHelp = `

NATS takes a user and password, or a token, from the URL or from NATS_USER,
NATS_PASSWORD and NATS_TOKEN. A URL that starts with tls:// insists on TLS.`

// withNATSFlags has no variable as a flag's default, since the help would print a password.
func (c *cluster) withNATSFlags(cmd *cobra.Command) *cobra.Command {
	o := &c.nats
	settings := []struct {
		value                 *string
		flag, variable, usage string
	}{
		{&o.URL, "nats", "NATS_URL", "the NATS server's `URL`, or several with commas between"},
		{&o.Credentials, "nats-creds", "NATS_CREDS", "log in to NATS with this credentials `FILE`"},
		{&o.NKey, "nats-nkey", "NATS_NKEY", "log in to NATS with the seed in this `FILE`"},
		{&o.CA, "nats-ca", "NATS_CA", "trust the authorities in this PEM `FILE`"},
		{&o.Certificate, "nats-cert", "NATS_CERT", "show NATS the certificate in this PEM `FILE`"},
		{&o.Key, "nats-key", "NATS_KEY", "the PEM `FILE` with that certificate's key"},
	}
	for _, s := range settings {
		cmd.Flags().StringVar(s.value, s.flag, "", fmt.Sprintf("%s (default: $%s)", s.usage, s.variable))
	}
	cmd.Long += natsHelp
	check := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if check != nil {
			if err := check(cmd, args); err != nil {
				return err
			}
		}
		for _, s := range settings {
			*s.value = cmp.Or(*s.value, os.Getenv(s.variable))
		}
		o.User, o.Password, o.Token = os.Getenv("NATS_USER"), os.Getenv("NATS_PASSWORD"), os.Getenv("NATS_TOKEN")
		if o.URL == "" {
			return errors.New("name the NATS server with --nats URL or NATS_URL, such as " + nats.DefaultURL)
		}
		return nil
	}
	return cmd
}

func (c *cluster) trouble(err error) { c.Say("%v", err) }

// opener is ledger.Open or ledger.OpenExisting.
type opener func(ctx context.Context, location string) (*ledger.Ledger, error)

// joined runs work as a member of the cluster that a bucket belongs to.
func (c *cluster) joined(ctx context.Context, open opener, location string, work func(*bus.Bus, *ledger.Ledger) error) error {
	l, err := open(ctx, location)
	if err != nil {
		return err
	}
	if err := l.CannotDelete(); err != nil {
		c.trouble(err)
	}
	options := c.nats
	options.Release, options.Trouble = version, c.trouble
	b, err := bus.Connect(ctx, options, l.ID())
	if err != nil {
		return err
	}
	defer b.Close()
	return work(b, l)
}
