package corpus

import (
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/tagged"
)

// Options adjust a [Walk]. The zero value reads everything and detects
// encodings. The functions are optional, and run on Walk's goroutine.
type Options struct {
	// Encoding overrides detection, unless it is "" or "auto".
	Encoding string
	// Format, unless it is "" or "auto", overrides what a file's name and start
	// suggest. It is one of [Formats]. With "text" every file is read as it is;
	// with the others, archives and binary formats are still recognised.
	Format string
	// Include, unless empty, keeps only the files that match one of its globs.
	// Exclude drops the files and the folders that match. A glob without "/"
	// matches a name at any depth. One with "/" matches the whole path, or
	// the part below the argument. An archive counts as a folder, and one that
	// matches Include has all its members included.
	Include, Exclude []string
	// IDField and TextField name the fields of a record. They default to "id"
	// and "text". CSV and TSV files are read as records only if TextField is given.
	IDField, TextField string
	// Fields, unless nil, names the only other fields of a record to keep.
	Fields []string
	// Columns names those of a vertical file, with "_" for one to leave out. One must be
	// "word". They default to word, pos and lemma, or as many of those as the file has.
	Columns []string
	// Tokens asks for [Document.Tokens]. They stay in memory until they are taken.
	Tokens bool
	// Stdin is what the path "-" reads. It defaults to os.Stdin.
	Stdin io.Reader

	// Ignore reports whether to stay out of a folder, even one that is named.
	Ignore func(dir string) bool
	// Rename is asked for each regular file, just before Unchanged, and returns the
	// path by which it and its documents are to be known.
	Rename func(path string) string
	// Unchanged is asked once for each regular file, before it is opened, and
	// reports whether to pass over it in silence. Pipes are always read.
	Unchanged func(Source) bool
	// Skipped is told of each binary, unreadable or malformed file or record,
	// and of each unreadable folder. An error from it stops the walk.
	Skipped func(Skip) error
	// Warned is told of each file that was read, but probably not as it should be.
	Warned func(Warning)
	// Consumed is told of roughly how many more bytes of a regular file were read.
	// See also [Size].
	Consumed func(bytes int64)
	// Filtered is told the path of each archive member that the globs leave out.
	Filtered func(path string)
}

// validate reports an unknown encoding or format, or a malformed glob.
func (o Options) validate() error {
	if _, err := charset.Parse(o.Encoding); err != nil {
		return err
	}
	if o.Format != "" && !slices.Contains(Formats(), o.Format) {
		return fmt.Errorf("unknown format %q: use one of %s", o.Format, strings.Join(Formats(), ", "))
	}
	if err := tagged.CheckColumns(o.Columns); err != nil {
		return err
	}
	for _, glob := range slices.Concat(o.Include, o.Exclude) {
		if !doublestar.ValidatePattern(filepath.ToSlash(glob)) {
			return fmt.Errorf("malformed glob %q: check its brackets, braces and backslashes", glob)
		}
	}
	return nil
}

// wantsFile reports whether to open a file. An archive is opened for the sake of
// its members even if it is not included itself.
func (o Options) wantsFile(at place) bool {
	return (o.includes(at) || namesArchive(at.id)) && !matchesAny(o.Exclude, at)
}

func (o Options) includes(at place) bool {
	return len(o.Include) == 0 || matchesAny(o.Include, at)
}

func matchesAny(globs []string, at place) bool {
	for _, glob := range globs {
		glob = strings.TrimSuffix(filepath.ToSlash(glob), "/")
		if !strings.Contains(glob, "/") {
			if doublestar.MatchUnvalidated(glob, path.Base(at.id)) {
				return true
			}
			continue
		}
		glob = strings.TrimPrefix(glob, "./")
		if doublestar.MatchUnvalidated(glob, at.id) || doublestar.MatchUnvalidated(glob, at.below) {
			return true
		}
	}
	return false
}
