package catalogue

import (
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
}

type tail struct {
	row int // -1 if several end so
	// foreign is set if the path starts at a root, which may be another machine's.
	foreign bool
}

// keyMatch is a document's row. The zero value is none.
type keyMatch struct {
	row int
	// depth counts the parts of a path that the two share.
	depth int
	// partial is set if the key has more, and so may be for a file that shares more with it.
	partial bool
}

func (m keyMatch) found() bool { return m.depth > 0 }

func newKeyIndex() keyIndex { return keyIndex{make(map[string]int), make(map[string]tail)} }

// plainKey takes away how a system spells paths and accents.
func plainKey(key string) string {
	return strings.TrimPrefix(norm.NFC.String(strings.ReplaceAll(key, `\`, "/")), "./")
}

// add returns the row that has the key, which is the one given unless it repeats.
func (k keyIndex) add(key string, row int) int {
	key = plainKey(key)
	if earlier, found := k.whole[key]; found {
		return earlier
	}
	k.whole[key] = row
	foreign := strings.HasPrefix(key, "/") || strings.HasPrefix(key, "../") || strings.Contains(key, ":/")
	for _, rest, found := strings.Cut(key, "/"); found; _, rest, found = strings.Cut(rest, "/") {
		if _, taken := k.tails[rest]; taken {
			k.tails[rest] = tail{row: -1}
		} else {
			k.tails[rest] = tail{row, foreign}
		}
	}
	return row
}

// match tries a document's id, the archive's member that it may be, and then its file.
func (k keyIndex) match(id, file string) keyMatch {
	key := plainKey(id)
	if row, found := k.whole[key]; found {
		return keyMatch{row: row, depth: strings.Count(key, "/") + 1}
	}
	// A record's own id is no path, even if it has slashes.
	if file == "" || id != file && input.Within(id, file) {
		if m := k.matchPath(withoutLine(key)); m.found() {
			return m
		}
	}
	return k.matchPath(plainKey(file))
}

// withoutLine returns the member that holds a record which has no id.
func withoutLine(id string) string {
	if member, found := strings.CutSuffix(strings.TrimRight(id, "0123456789"), ":"); found {
		return member
	}
	return id
}

// matchPath tries ever shorter ends of a path, each with ever fewer extensions.
func (k keyIndex) matchPath(file string) keyMatch {
	for end, more := file, known.IsFile(file); more; _, end, more = strings.Cut(end, "/") {
		depth := strings.Count(end, "/") + 1
		for name, more := end, true; more; name, more = withoutExtension(name, name == end) {
			if row, found := k.whole[name]; found {
				return keyMatch{row: row, depth: depth}
			}
			if t, found := k.tails[name]; found && t.row >= 0 && (t.foreign || end == file) {
				return keyMatch{t.row, depth, true}
			}
		}
	}
	return keyMatch{}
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
