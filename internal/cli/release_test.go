package cli

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	releasesFolder = "../../testdata/releases"
	surfaceFile    = "surface.txt"
)

var freeze = flag.Bool("freeze", false, "write this version's surface to "+releasesFolder)

// Whatever a script could use in a release, it can still use. Additions pass.
func TestReleasedSurfaceIsKept(t *testing.T) {
	releases, err := filepath.Abs(releasesFolder)
	must(t, err)
	today := observeSurface(t)
	if *freeze {
		frozen := filepath.Join(releases, Version, surfaceFile)
		if _, err := os.Stat(frozen); err == nil {
			t.Fatalf("%s is frozen already", Version)
		}
		writeFiles(t, map[string]string{frozen: lines(slices.Sorted(maps.Keys(today))...)})
	}
	folders, err := os.ReadDir(releases)
	must(t, err)
	if len(folders) == 0 {
		t.Fatal("there is no release to compare with")
	}
	for _, release := range folders {
		facts, err := os.ReadFile(filepath.Join(releases, release.Name(), surfaceFile))
		must(t, err)
		for fact := range strings.SplitSeq(strings.TrimSpace(string(facts)), "\n") {
			if !today[fact] {
				t.Errorf("gone since %s: %s", release.Name(), fact)
			}
		}
	}
}
