package index

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// RemoveBelow deletes the documents below folders or in files, and counts them. A
// path is matched with ids and with the names that files were indexed by, or failing
// that with where the files are. If one matches nothing, nothing is deleted and the
// error is [ErrNoDocument]. Documents that were added must be committed first.
func (w *Writer) RemoveBelow(paths ...string) (removed int, err error) {
	if w.failed == nil && len(w.added) > 0 {
		return 0, errors.New("commit the documents that were added before removing a folder")
	}
	var unmatched error
	err = w.change(func() {
		var all []location
		for _, top := range paths {
			found := w.namedBelow(top)
			if len(found) == 0 && top != "" {
				found = w.placedBelow(top)
			}
			if all = append(all, found...); len(found) == 0 {
				unmatched = fmt.Errorf("%s: %w below %q", w.dir, ErrNoDocument, top)
				return
			}
		}
		for _, l := range all {
			if l.segment.Set.Has(l.number) {
				w.delete(l, "")
				removed++
			}
		}
	})
	return removed, errors.Join(err, unmatched)
}

func (w *Writer) namedBelow(top string) (found []location) {
	typed := norm.NFC.String(strings.TrimSuffix(top, "/")) // cleaning would spoil a URL
	cleaned := path.Clean(filepath.ToSlash(typed))
	if base := path.Base(cleaned); base == "." || base == ".." {
		return nil // it names a place, and no folder of ids
	}
	isBelow := func(name string) bool {
		name = norm.NFC.String(name)
		return within(name, cleaned) || within(name, typed)
	}
	for l := range inOrder(w.base.Segments) {
		if isBelow(l.id()) || isBelow(l.segment.Documents.Origin(l.number).Path) {
			found = append(found, l)
		}
	}
	return found
}

func (w *Writer) placedBelow(top string) (found []location) {
	disk := newDisk(w.dir, []string{top})
	var last *filed
	reached := false
	for l, file := range w.stretches.files(w.base.Segments) {
		if file != last {
			last, reached = file, disk.reaches(rootOf(file.stretch).locate(file.Path))
		}
		if reached {
			found = append(found, l)
		}
	}
	return found
}
