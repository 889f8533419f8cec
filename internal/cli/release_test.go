package cli

import (
	"cmp"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	releasesFolder = "../../testdata/releases"
	surfaceFile    = "surface.txt"
)

var freeze = flag.Bool("freeze", false, "write this version's surface to "+releasesFolder)

// Whatever a script could use in a release, it can still use, unless the changelog says otherwise.
func TestReleasedSurfaceIsKept(t *testing.T) {
	releases, err := filepath.Abs(releasesFolder)
	must(t, err)
	changelog, err := os.ReadFile("../../CHANGELOG.md")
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
		for _, fact := range today.unannounced(string(facts), release.Name(), string(changelog)) {
			t.Errorf("gone since %s, and the changelog does not name `%s`: %s", release.Name(), today.nameOf(fact), fact)
		}
	}
}

// unannounced returns the facts of a release that are gone, and that the changelog does not
// name in backticks above that release's heading.
func (s surface) unannounced(facts, release, changelog string) (gone []string) {
	later, _, found := strings.Cut(changelog, "\n## "+release+"\n")
	for fact := range strings.SplitSeq(strings.TrimSpace(facts), "\n") {
		if !s[fact] && (!found || !strings.Contains(later, "`"+s.nameOf(fact)+"`")) {
			gone = append(gone, fact)
		}
	}
	return gone
}

var (
	factOwner = regexp.MustCompile(`^(ctsearch \w+)|^GET (/[^ :?]*)`)
	// factSubject finds a column, a JSON field, a parameter, a short flag or a long one.
	factSubject = regexp.MustCompile(`: column \d+ is (.+)$|\.(\w+)(?:\[])* is (?:a \w+|null)$| (?:reads|takes) (\S+)$| (-\w) is | (--\S+)(?: VALUE)?$`)
)

// nameOf returns what users call the subject of a fact. That is its command or route, if that is gone too.
func (s surface) nameOf(fact string) string {
	owner := factOwner.FindStringSubmatch(fact)
	if owner != nil && !s[owner[0]] && !s[owner[0]+": status 200"] && !s[owner[0]+": status 400"] {
		return cmp.Or(owner[1:]...)
	}
	if subject := factSubject.FindStringSubmatch(fact); subject != nil {
		return cmp.Or(subject[1:]...)
	}
	return fact
}

func TestABreakOfTheSurfaceMustBeNamedUnderALaterVersion(t *testing.T) {
	today := surface{"ctsearch words": true, "GET /api/words: status 200": true}
	for fact, name := range map[string]string{
		"ctsearch words --by VALUE":                           "--by",
		"ctsearch words --by=stem":                            "--by=stem",
		"ctsearch words -n is --limit":                        "-n",
		"ctsearch words s.cts --csv: column 2 is count":       "count",
		"ctsearch words s.cts --json: .forms[].key is a bool": "key",
		"GET /api/words reads offset":                         "offset",
		"GET /api/words takes by=stem":                        "by=stem",
		"ctsearch kwic --left VALUE":                          "ctsearch kwic",
		"GET /api/forms?q=a: .total is a number":              "/api/forms",
	} {
		for changelog, passes := range map[string]bool{
			"\n## 2\nGone: `" + name + "`\n## 1\n":                 true,
			"\n## 2\nGone: " + name + "\n## 1\n":                   false,
			"\n## 2\n`ctsearch words`, `/api/words`, `x`\n## 1\n":  false,
			"\n## 2\n\n## 1\nNew: `" + name + "`\n":                false,
			"\n## 2\nGone: `" + name + "`, but since which one?\n": false,
		} {
			if gone := today.unannounced("ctsearch words\n"+fact, "1", changelog); (len(gone) == 0) != passes {
				t.Errorf("%q with the changelog %q: %q", fact, changelog, gone)
			}
		}
	}
}
