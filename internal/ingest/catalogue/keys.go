package catalogue

import (
	"cmp"
	"iter"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// keyIndex finds a catalogue's row for a document.
type keyIndex struct {
	whole map[string]int
	// tails has the ends of the keys that are paths, from each folder on.
	tails map[string]tail
	// numbers has the keys that are digits, without leading zeros, and -1 for any that several have.
	numbers map[string]int
}

type tail struct {
	row int // -1 if several end so
	// foreign is set if the path starts at a root, which may be another machine's.
	foreign bool
}

// keyMatch is a document's row. The zero value is none.
type keyMatch struct {
	row int
	// depth says how well they match: one of the constants below, plus the parts of a path that the two share.
	depth int
	// partial is set if the row may be for another document, which matches it better.
	partial bool
}

// The ways to match, from the worst.
const (
	byFolderNumber = (1 + iota) << 16
	byFolder
	byNumber
	byName
)

func (m keyMatch) found() bool { return m.depth > 0 }

func newKeyIndex() keyIndex {
	return keyIndex{make(map[string]int), make(map[string]tail), make(map[string]int)}
}

// plainKey takes away how a system spells paths and accents.
func plainKey(key string) string {
	return strings.TrimSuffix(strings.TrimPrefix(norm.NFC.String(strings.ReplaceAll(key, `\`, "/")), "./"), "/")
}

// add returns the row that has the key, which is the one given unless it repeats.
func (k keyIndex) add(key string, row int) int {
	key = plainKey(key)
	if earlier, found := k.whole[key]; found {
		return earlier
	}
	k.whole[key] = row
	if number, ok := plainNumber(key); ok {
		if earlier, taken := k.numbers[number]; taken && earlier != row {
			k.numbers[number] = -1
		} else {
			k.numbers[number] = row
		}
	}
	foreign := strings.HasPrefix(key, "/") || strings.HasPrefix(key, "../") || strings.Contains(key, ":/")
	for _, rest, found := strings.Cut(key, "/"); found; _, rest, found = strings.Cut(rest, "/") {
		if earlier, taken := k.tails[rest]; taken && earlier.row != row {
			k.tails[rest] = tail{row: -1}
		} else {
			k.tails[rest] = tail{row, foreign}
		}
	}
	return row
}

// plainNumber drops the leading zeros of a key that is all digits, as a spreadsheet does.
func plainNumber(key string) (string, bool) {
	return strings.TrimLeft(key, "0"), key != "" && strings.TrimLeft(key, "0123456789") == ""
}

// matchNumber finds the row of 007 under the key 7.
func (k keyIndex) matchNumber(name string) keyMatch {
	if number, ok := plainNumber(name); ok {
		if row, found := k.numbers[number]; found && row >= 0 {
			return keyMatch{row, byNumber, true}
		}
	}
	return keyMatch{}
}

// matches yields a document's own row, and then those of the folders above it, from the nearest.
func (k keyIndex) matches(id, file string) iter.Seq[keyMatch] {
	return func(yield func(keyMatch) bool) {
		if m := k.match(id, file); m.found() && !yield(m) {
			return
		}
		if isPath(id, file) {
			file = id
		}
		for folder := path.Dir(plainKey(file)); path.Dir(folder) != folder; folder = path.Dir(folder) {
			if m := k.matchPath(folder, false); m.found() && !yield(keyMatch{m.row, m.depth - byName + byFolder, true}) {
				return
			}
		}
	}
}

// isPath tells an archive's member from a record, whose own id is no path even if it has slashes.
func isPath(id, file string) bool { return file == "" || id != file && input.Within(id, file) }

// match tries a document's id, the archive's member that it may be, and then its file.
func (k keyIndex) match(id, file string) keyMatch {
	key := plainKey(id)
	if row, found := k.whole[key]; found {
		return keyMatch{row: row, depth: byName + strings.Count(key, "/") + 1}
	}
	if m := k.matchNumber(key); m.found() {
		return m
	}
	if isPath(id, file) {
		if m := k.matchPath(withoutLine(key), true); m.found() {
			return m
		}
	}
	return k.matchPath(plainKey(file), true)
}

// withoutLine returns the member that holds a record which has no id.
func withoutLine(id string) string {
	if member, found := strings.CutSuffix(strings.TrimRight(id, "0123456789"), ":"); found {
		return member
	}
	return id
}

// matchPath tries ever shorter ends of a path, each with ever fewer extensions if it is a file's.
func (k keyIndex) matchPath(file string, isFile bool) (number keyMatch) {
	for end, more := file, known.IsFile(file); more; _, end, more = strings.Cut(end, "/") {
		depth := byName + strings.Count(end, "/") + 1
		for name, more := end, true; more && (isFile || name == end); name, more = withoutExtension(name, name == end) {
			if row, found := k.whole[name]; found {
				return keyMatch{row: row, depth: depth}
			}
			if t, found := k.tails[name]; found && t.row >= 0 && (t.foreign || end == file) {
				return keyMatch{t.row, depth, true}
			}
			number = cmp.Or(number, k.matchNumber(name))
		}
	}
	return number
}

// withoutExtension cuts the last one, or one that a compressed file had before.
func withoutExtension(name string, last bool) (shorter string, found bool) {
	extension := path.Ext(name)
	if !last && !innerExtensions[strings.ToLower(extension)] {
		return name, false
	}
	return strings.TrimSuffix(name, extension), extension != ""
}

// innerExtensions come before another, as in sab.txt.gz and sab.tei.xml. Any other
// full stop is part of the name, as in vol.2.txt.
var innerExtensions = map[string]bool{
	".txt": true, ".md": true, ".xml": true, ".tei": true, ".html": true, ".pdf": true,
	".json": true, ".jsonl": true, ".csv": true, ".tsv": true, ".tar": true, ".conllu": true,
}
