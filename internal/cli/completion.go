package cli

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

func completionCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "completion bash|zsh|fish|powershell",
		Short: "Print a script that completes commands, flags and ids",
		Long: `Print a script that completes commands, flags and ids. Load it from the shell's
start-up file. Bash needs the bash-completion package, and zsh needs compinit.`,
		Example: `  source <(ctsearch completion bash)
  source <(ctsearch completion zsh)
  ctsearch completion fish | source
  ctsearch completion powershell | Out-String | Invoke-Expression`,
		Args: arguments(1, 1), ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(c.out, true)
			case "zsh":
				return root.GenZshCompletion(c.out)
			case "fish":
				return root.GenFishCompletion(c.out, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(c.out)
			}
			return usageError(cmd)
		},
	}
}

func anyPath(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveDefault
}

// folders completes that many arguments with folders, and no other.
func folders(count int) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) < count {
			return nil, cobra.ShellCompDirectiveFilterDirs
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
}

func completeCommands(cmd *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	for _, other := range cmd.Root().Commands() {
		if len(args) == 0 && other.IsAvailableCommand() && strings.HasPrefix(other.Name(), typed) {
			names = append(names, cobra.CompletionWithDesc(other.Name(), other.Short))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeIDs completes the arguments after a store with its documents' ids.
func completeIDs(cmd *cobra.Command, args []string, typed string) (ids []string, _ cobra.ShellCompDirective) {
	const enough = 1000
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveFilterDirs
	}
	// Whatever stops the listing, the shell gets the ids found so far.
	_ = reading(args[0], func(ix *index.Index) error {
		return ix.Documents(cmd.Context(), func(d index.Document) error {
			if strings.HasPrefix(d.ID, typed) && display.Name(d.ID, false) == d.ID {
				ids = append(ids, d.ID)
			}
			if len(ids) == enough {
				return io.EOF
			}
			return nil
		})
	})
	return ids, cobra.ShellCompDirectiveNoFileComp
}
