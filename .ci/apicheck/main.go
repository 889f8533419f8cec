// Command apicheck fails if the exported Go API of a module has changed incompatibly
// since a release, in a way that its CHANGELOG.md does not name. It reads the release
// from frozen files, so it needs no history.
//
//	apicheck check MODULE RELEASE...
//	apicheck freeze MODULE RELEASE
//
// MODULE is a folder with a go.mod, and RELEASE a folder of testdata/releases.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "apicheck:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	freezing := len(args) == 3 && args[0] == "freeze"
	if !freezing && (len(args) < 3 || args[0] != "check") {
		return errors.New("usage: apicheck check MODULE RELEASE..., or apicheck freeze MODULE RELEASE")
	}
	current, err := load(args[1])
	if err != nil {
		return err
	}
	if freezing {
		return freeze(current, args[2])
	}
	changelog, err := os.ReadFile(filepath.Join(args[1], "CHANGELOG.md"))
	if err != nil {
		return err
	}
	for _, release := range args[2:] {
		released, err := thaw(release)
		if err != nil {
			return err
		}
		later, _, found := strings.Cut(string(changelog), "\n## "+filepath.Base(release)+"\n")
		if !found {
			return fmt.Errorf("the changelog has no heading for %s", filepath.Base(release))
		}
		if broken := unnamed(breaks(released, current), later); len(broken) > 0 {
			return fmt.Errorf("programs written against %s would break, and the changelog does not say so:\n%s", release, strings.Join(broken, "\n"))
		}
	}
	return nil
}
