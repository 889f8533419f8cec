package corpus

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/corpus/internal/sheet"
)

// maxRecordValues bounds the memory that a record's fields take. It is far above what a store keeps.
const maxRecordValues = 1 << 16

// recordFields gathers the fields of a file's records, one record after another.
// Neighbours that have the same fields, as the passages of a book do, share one map.
type recordFields struct {
	wanted []string        // as Options.Fields
	found  []bool          // beside wanted
	known  map[string]bool // whether each of the first names met is wanted
	doubts *doubts

	now, before []byte // names and values, end to end
	ends, old   []int  // of each of those
	shared      map[string][]string

	censuses      map[string]*sheet.Census // of the first names met
	records, line int
	overflow      bool
}

// namesToKnow bounds the names of which a file remembers something.
const namesToKnow = 256

func (w *walker) newRecordFields(s stream) *recordFields {
	return &recordFields{
		wanted: w.options.Fields, found: make([]bool, len(w.options.Fields)), known: make(map[string]bool), doubts: s.doubts,
		censuses: make(map[string]*sheet.Census),
	}
}

func (f *recordFields) begin(line int) { f.now, f.ends, f.line = f.now[:0], f.ends[:0], line }

func (f *recordFields) wants(name []byte) bool {
	if f.wanted == nil {
		return true
	}
	wanted, known := f.known[string(name)]
	if !known {
		at := sheet.Find(f.wanted, string(name))
		if wanted = at >= 0; wanted {
			f.found[at] = true
		}
		if len(f.known) < namesToKnow {
			f.known[string(name)] = wanted
		}
	}
	return wanted
}

func (f *recordFields) add(name, value []byte) {
	if !f.wants(name) {
		return
	}
	if len(f.ends) == 2*maxRecordValues {
		f.overflow = true
	} else if len(value) > 0 {
		f.now = append(append(f.now, name...), value...)
		f.ends = append(f.ends, len(f.now)-len(value), len(f.now))
		f.count(name, value)
	}
}

func (f *recordFields) count(name, value []byte) {
	census := f.censuses[string(name)]
	if census == nil {
		if len(f.censuses) == namesToKnow {
			return
		}
		census = new(sheet.Census)
		f.censuses[string(name)] = census
	}
	census.Add(f.line, value)
}

// end returns the fields added since begin.
func (f *recordFields) end() map[string][]string {
	if f.records++; bytes.Equal(f.now, f.before) && slices.Equal(f.ends, f.old) {
		return f.shared
	}
	f.shared = make(map[string][]string, min(len(f.ends)/2, 64))
	text, values := string(f.now), make([]string, len(f.ends)/2)
	for i, start := 0, 0; i < len(values); i, start = i+1, f.ends[2*i+1] {
		name := text[start:f.ends[2*i]]
		if values[i] = text[f.ends[2*i]:f.ends[2*i+1]]; f.shared[name] == nil {
			f.shared[name] = values[i : i+1 : i+1]
		} else {
			f.shared[name] = append(f.shared[name], values[i])
		}
	}
	f.now, f.before, f.ends, f.old = f.before, f.now, f.old, f.ends
	return f.shared
}

// close doubts what the whole file has shown.
func (f *recordFields) close() {
	if f.overflow {
		f.doubts.add(fmt.Errorf("a record's values beyond the first %d are left out: --fields chooses which to keep", maxRecordValues))
	}
	for _, name := range slices.Sorted(maps.Keys(f.censuses)) {
		f.censuses[name].Report(name, f.doubts.add)
	}
	for i, name := range f.wanted {
		if !f.found[i] && f.records > 0 {
			f.doubts.add(missingField(name))
		}
	}
}
