package cli

import (
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var update = flag.Bool("update", false, "write the manual's tables of flags")

const flagsHeader = "| Flag | Effect |\n|---|---|\n"

// flagRows returns each flag's row in the manual, with the words of --help.
func flagRows(cmd *cobra.Command) map[string]string {
	rows := make(map[string]string)
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		alone := pflag.NewFlagSet("", pflag.ContinueOnError)
		alone.AddFlag(f)
		if names, effect, shown := strings.Cut(strings.TrimSpace(alone.FlagUsages()), "  "); shown {
			rows[f.Name] = fmt.Sprintf("| `%s` | %s |\n", names, strings.ReplaceAll(strings.TrimSpace(effect), "|", `\|`))
		}
	})
	return rows
}

// withFlags gives a section of the manual that table: in place of its own, or else after its first paragraph.
func withFlags(t *testing.T, manual, heading, rows string) string {
	before, rest, found := strings.Cut(manual, "\n## "+heading+"\n\n")
	if !found {
		t.Fatalf("the manual lacks a section %q", heading)
	}
	first, rest, _ := strings.Cut(rest, "\n\n")
	if strings.HasPrefix(rest, flagsHeader) {
		_, rest, _ = strings.Cut(rest, "\n\n")
	}
	if rows != "" {
		rows = flagsHeader + rows + "\n"
	}
	return before + "\n## " + heading + "\n\n" + first + "\n\n" + rows + rest
}

func TestTheManualsFlagsAreCurrent(t *testing.T) {
	const file, leastToShare = "../../docs/commands.md", 4
	old, err := os.ReadFile(file)
	must(t, err)
	commands := newRoot(newConsole(nil, io.Discard, io.Discard)).Commands()
	uses := make(map[string]int)
	for _, cmd := range commands {
		for _, row := range flagRows(cmd) {
			uses[row]++
		}
	}
	manual, shared := string(old), make(map[string]bool)
	for _, cmd := range commands {
		var own string
		var names []string
		rows := flagRows(cmd)
		for _, name := range slices.Sorted(maps.Keys(rows)) {
			if row := rows[name]; uses[row] >= leastToShare && !strings.Contains(row, ", --"+name) {
				shared[row], names = true, append(names, "`--"+name+"`")
			} else {
				own += row
			}
		}
		if names != nil {
			own += "| " + strings.Join(names, " ") + " | [shared](#shared-flags) |\n"
		}
		manual = withFlags(t, manual, cmd.Name(), own)
		if usage := "\n## " + cmd.Name() + "\n\n`ctsearch " + cmd.Use + "`"; !strings.Contains(manual, usage) {
			t.Errorf("the manual lacks %q", usage)
		}
	}
	manual = withFlags(t, manual, "Shared flags", strings.Join(slices.Sorted(maps.Keys(shared)), ""))
	if *update {
		must(t, os.WriteFile(file, []byte(manual), 0o644))
	} else if manual != string(old) {
		t.Error("docs/commands.md is out of date; run: go test ./internal/cli -run Current -update")
	}
}

var (
	fencedCode = regexp.MustCompile("(?ms)^```.*?^```")
	inlineCode = regexp.MustCompile("`[^`]*`")
	linkTarget = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headings   = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInSlug  = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func readProse(t *testing.T, page string) string {
	text, err := os.ReadFile(page)
	must(t, err)
	return fencedCode.ReplaceAllString(string(text), "")
}

// hasAnchor names headings as GitHub does.
func hasAnchor(prose, anchor string) bool {
	return slices.ContainsFunc(headings.FindAllStringSubmatch(prose, -1), func(heading []string) bool {
		return strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-") == anchor
	})
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := []string{"../../README.md", "../../CHANGELOG.md", "../../bench/README.md", "../../testdata/README.md"}
	unlinked := make(map[string]bool)
	must(t, filepath.WalkDir("../../docs", func(page string, _ fs.DirEntry, err error) error {
		if filepath.Ext(page) == ".md" {
			pages, unlinked[page] = append(pages, page), true
		}
		return err
	}))
	for _, page := range pages {
		for _, link := range linkTarget.FindAllStringSubmatch(inlineCode.ReplaceAllString(readProse(t, page), ""), -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			name, anchor, _ := strings.Cut(link[1], "#")
			target := page
			if name != "" {
				target = filepath.Join(filepath.Dir(page), name)
				delete(unlinked, target)
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !hasAnchor(readProse(t, target), anchor) {
				t.Errorf("%s: %s leads nowhere", page, link[1])
			}
		}
	}
	if len(unlinked) > 0 {
		t.Errorf("no page links to %v", slices.Sorted(maps.Keys(unlinked)))
	}
}
