package corpus

import (
	"bytes"
	"fmt"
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

	records             int
	overflow, localDate bool
}

func (w *walker) newRecordFields(s stream) *recordFields {
	return &recordFields{
		wanted: w.options.Fields, found: make([]bool, len(w.options.Fields)), known: make(map[string]bool), doubts: s.doubts,
		localDate: s.linesBefore > 0, // only the start of a file is checked
	}
}

func (f *recordFields) begin() { f.now, f.ends = f.now[:0], f.ends[:0] }

func (f *recordFields) wants(name []byte) bool {
	const namesToKnow = 256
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
	if f.wanted != nil && !f.wants(name) {
		return
	}
	if len(f.ends) == 2*maxRecordValues {
		f.overflow = true
	} else if len(value) > 0 {
		f.now = append(append(f.now, name...), value...)
		f.ends = append(f.ends, len(f.now)-len(value), len(f.now))
	}
}

// end returns the fields added since begin.
func (f *recordFields) end() map[string][]string {
	const recordsToCheck = 100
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
		if f.records <= recordsToCheck && !f.localDate && sheet.IsLocalDate(values[i]) {
			f.localDate = true
			f.doubts.add(fmt.Errorf("a record's date compares as one only if written as 1884-12-31, so %q in %.40q stays text", values[i], name))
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
	for i, name := range f.wanted {
		if !f.found[i] && f.records > 0 {
			f.doubts.add(missingField(name))
		}
	}
}
