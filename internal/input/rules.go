package input

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Rules choose among the files below a path, and among an archive's members. They are
// as in corpus.Options.
type Rules struct {
	Include, Exclude []string
	Hidden, Follow   bool
	// Volumes makes one of each folder of pages. Verbatim is set by a format that allows no volume.
	Volumes, Verbatim bool
}

// Validate reports a malformed glob.
func (r Rules) Validate() error {
	for _, glob := range slices.Concat(r.Include, r.Exclude) {
		if !doublestar.ValidatePattern(filepath.ToSlash(glob)) {
			return fmt.Errorf("malformed glob %q: check its brackets, braces and backslashes", glob)
		}
	}
	return nil
}

// Includes reports whether Include lets in a name, of which below is the part below the argument.
func (r Rules) Includes(name, below string) bool {
	return len(r.Include) == 0 || matchesAny(r.Include, name, below)
}

// Excludes is the same for Exclude, and for a folder too.
func (r Rules) Excludes(name, below string) bool { return matchesAny(r.Exclude, name, below) }

// opens reports whether to open a file. An archive is opened for the sake of
// its members even if it is not included itself.
func (r Rules) opens(name, below string) bool {
	return (r.Includes(name, below) || NamesArchive(name)) && !r.Excludes(name, below)
}

func matchesAny(globs []string, name, below string) bool {
	for _, glob := range globs {
		glob = strings.TrimSuffix(filepath.ToSlash(glob), "/")
		if !strings.Contains(glob, "/") {
			if doublestar.MatchUnvalidated(glob, path.Base(name)) {
				return true
			}
			continue
		}
		glob = strings.TrimPrefix(glob, "./")
		if doublestar.MatchUnvalidated(glob, name) || doublestar.MatchUnvalidated(glob, below) {
			return true
		}
	}
	return false
}

// GlobBelow returns what a glob with a "/" leaves to match below a folder, or "" if that is nothing new.
func GlobBelow(glob, folder string) string {
	glob = strings.TrimSuffix(filepath.ToSlash(glob), "/")
	if !strings.Contains(glob, "/") || folder == "." {
		return ""
	}
	glob = strings.TrimPrefix(glob, "./")
	for name := range strings.SplitSeq(folder, "/") {
		first, rest, _ := strings.Cut(glob, "/")
		if first == "**" {
			break
		}
		if glob = rest; rest == "" || !doublestar.MatchUnvalidated(first, name) {
			return ""
		}
	}
	return "./" + glob
}

// IsHidden reports whether some part of a relative path has a name that file managers hide:
// one that starts with a full stop, or that of the lock which Office leaves beside an open file.
func IsHidden(below string) bool {
	for name := range strings.SplitSeq(below, "/") {
		if strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") {
			return true
		}
	}
	return false
}

// IsVersionControl reports whether a folder holds a repository, which not even Hidden reads.
func IsVersionControl(name string) bool {
	switch name {
	case ".git", ".hg", ".svn", ".bzr", ".jj", ".pijul":
		return true
	}
	return false
}

// Uncompressed returns a name without the ending of its compression.
func Uncompressed(name string) string {
	extension := path.Ext(name)
	switch stem := strings.TrimSuffix(name, extension); strings.ToLower(extension) {
	case ".gz", ".gzip", ".bz2", ".zst", ".zstd", ".xz":
		return stem
	case ".tgz", ".tbz", ".tbz2", ".tzst", ".txz":
		return stem + ".tar"
	}
	return name
}

// NamesArchive reports whether a name is that of a zip or tar file.
func NamesArchive(name string) bool {
	extension := strings.ToLower(path.Ext(Uncompressed(name)))
	return extension == ".zip" || extension == ".tar"
}

// IsVerbatim reports whether a format, as the option gives it, keeps METS and OCR from being read as such.
func IsVerbatim(format string) bool {
	return format != "" && format != "auto" && format != "xml" && format != "html"
}
