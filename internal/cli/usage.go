package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// unlimited is the most arguments of a command that takes any number.
const unlimited = -1

// arguments answers a wrong number of them, or an empty first one, with the usage line.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most != unlimited && len(args) > most || len(args) > 0 && args[0] == "" {
			return usageError(cmd)
		}
		return nil
	}
}

func usageError(cmd *cobra.Command) error {
	return fmt.Errorf("usage: %s %s; see %s --help", cmd.Root().Name(), cmd.Use, cmd.CommandPath())
}

// noCommand refuses the arguments that are left when none names a command.
func noCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("unknown command %q; see %s --help", args[0], root.Name())
}

func flagError(cmd *cobra.Command, err error) error {
	unknown, _ := errors.AsType[*pflag.NotExistError](err)
	switch {
	case !cmd.HasParent() && cmd.Flags().NArg() > 0: // the flag may be right and the command mistyped
		return noCommand(cmd, cmd.Flags().Args())
	case strings.Contains(cmd.Use, "QUERY") && unknown != nil && unknown.GetSpecifiedShortnames() != "":
		return fmt.Errorf("%w; see %s --help, or put -- before a query with a -word", err, cmd.CommandPath())
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// refuseRepeatedFlag keeps a flag's second value from dropping its first. A flag may be
// repeated if it is a list, or a switch that says the same again.
func refuseRepeatedFlag(root *cobra.Command, args []string) (refusal error) {
	cmd, rest, err := root.Find(args)
	if err != nil {
		return nil //nolint:nilerr // running the command reports it
	}
	cmd.InitDefaultHelpFlag()
	given := map[*pflag.Flag]string{}
	_ = cmd.Flags().ParseAll(rest, func(flag *pflag.Flag, value string) error { // and so it does any other fault
		_, isList := flag.Value.(interface{ GetSlice() []string })
		if first, again := given[flag]; again && !isList && (flag.NoOptDefVal == "" || value != first) {
			refusal = fmt.Errorf("--%s takes one value, and was given %q and %q", flag.Name, first, value)
		}
		given[flag] = value
		return refusal
	})
	return refusal
}

// helpCommand replaces cobra's, which takes an unknown command for a success.
func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND]",
		Short: "Show a command's flags and examples",
		Args:  arguments(0, 1), ValidArgsFunction: completeCommands,
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, err := cmd.Root().Find(args)
			if err != nil || len(rest) > 0 {
				return noCommand(cmd.Root(), args)
			}
			topic.InitDefaultHelpFlag()
			topic.InitDefaultVersionFlag()
			return topic.Help()
		},
	}
}
