package ingest

import (
	"maps"
	"path"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// The formats of a METS file's document and of a folder's, and that which earlier releases gave the first.
const (
	formatMETS   = "mets"
	formatFolder = "volume"
	formatXML    = "xml"
)

// isOCR reports whether a format is that of a page file.
func isOCR(format string) bool {
	return format == "alto" || format == "page" || format == "hocr" || format == "abbyy"
}

// gather makes one entry of each volume in a listing.
func (p *planner) gather(listing input.Listing, entries []input.Entry, byPlace map[string][]*file) []input.Entry {
	shelving := listing.Shelving(func(beside input.Listing) []input.Entry {
		more, _ := p.disk.list(beside) // its pages are then reported as missing
		return more
	})
	byRules := shelving.MayList
	shelving.MayList = func(e input.Entry) bool {
		return byRules(e) && (p.Force || !slices.ContainsFunc(byPlace[e.Real], func(f *file) bool {
			return f.last.Remembered && f.last.Format != formatMETS && f.last.Format != "text" && f.stamp() == e.Stamp()
		}))
	}
	return p.disk.gather(slices.DeleteFunc(entries, func(e input.Entry) bool { return e.Err == nil && e.Passed == 0 && p.except[e.Real] }), shelving)
}

// widen returns the stored volumes of which a run's arguments have only a part, and the entries
// without their pages. So a page that is named alone updates its volume.
func (p *planner) widen(listing input.Listing, entries []input.Entry, byPlace map[string][]*file, given map[string][]*known.Path) (volumes []listed, rest []input.Entry) {
	inside := make(map[string]bool) // the folders above the arguments
	for _, a := range listing.Arguments {
		for at, more := parent(a.Real); more && !a.Pipe && !inside[at]; at, more = parent(at) {
			inside[at] = true
		}
	}
	wanted, members := make(map[string]bool), make(map[string]bool)
	for _, e := range entries {
		wanted[e.Real] = e.Volume == nil
	}
	for _, f := range p.files {
		if f.last.Format != formatMETS && f.last.Format != formatFolder || f.place() == "" {
			continue
		}
		place := p.disk.resolve(f.place())
		folder, scope := place, p.givenAbove(given, place)
		if f.last.Format == formatMETS {
			folder, _ = parent(place)
		}
		if scope == nil || !inside[folder] || p.reaches(place) {
			continue
		}
		whole := input.Listing{Arguments: []input.Argument{{Path: folder, Name: folder, Real: folder, Folder: true}}, Scopes: maps.Clone(listing.Scopes)}
		whole.Scopes[folder] = optionsBelow(scope, folder).Rules()
		all, _ := p.disk.list(whole) // or else the pages go in alone
		for _, e := range p.gather(whole, all, byPlace) {
			if e.Real == place && slices.ContainsFunc(e.Volume.Texts(), func(m input.Member) bool { return wanted[m.Real] }) {
				volumes = append(volumes, listed{f, e, scope})
				for _, m := range append(e.Volume.Texts(), e.Volume.Images...) {
					members[m.Real] = true
				}
			}
		}
	}
	return volumes, slices.DeleteFunc(entries, func(e input.Entry) bool { return members[e.Real] })
}

// findSuperseded notes the stored files whose text another now brings: the pages of a
// volume, and a folder whose pages now have a METS file or go in alone.
func (p *planner) findSuperseded(found []listed, byPlace map[string][]*file) {
	for _, l := range found {
		members := l.entry.Volume.Texts()
		if l.entry.Volume == nil && !l.entry.Pipe && l.entry.Below != "" && l.scope.Options["volumes"] == nil {
			members = []input.Member{{Real: l.entry.Real}}
		}
		for _, m := range members {
			folder, _ := parent(m.Real)
			for _, f := range slices.Concat(byPlace[m.Real], byPlace[folder]) {
				_, listed := p.listed[f]
				if isFolder := f.last.Format == formatFolder; !listed && (isFolder || l.entry.Volume != nil && p.disk.resolve(f.place()) == m.Real) {
					p.superseded[f] = append(p.superseded[f], l.file)
				}
			}
		}
		if l.entry.Volume == nil && l.entry.Below == "" && l.documents == 0 && p.Reading["volumes"] != nil && path.Ext(l.name) == ".xml" && len(p.warnings) == 0 {
			p.warnings = append(p.warnings, corpus.Warning{Path: l.name, Reason: "a file that is named stays a document of its own: give --volumes its folder"})
		}
	}
}

// isSuperseded reports whether another file has brought a file's text, in this run or before.
func (r *run) isSuperseded(f *file) bool {
	return slices.ContainsFunc(r.superseded[f], func(by *file) bool {
		o := r.outcomes[by]
		return o == nil && by.documents > 0 || o != nil && (o.taken || o.restamp.Done)
	})
}

// isEmptied reports whether a folder that was a volume is no longer one for want of pages.
func (p *planner) isEmptied(place string) bool {
	listing := input.Listing{
		Arguments: []input.Argument{{Path: place, Name: place, Real: place, Folder: true}},
		Scopes:    map[string]input.Rules{place: {Hidden: true, Follow: true, Volumes: true}},
	}
	entries, err := p.disk.list(listing)
	if err != nil { // as for a prefix without objects
		return isAbsent(p.disk, place)
	}
	return !slices.ContainsFunc(p.gather(listing, entries, nil), func(e input.Entry) bool { return e.Err != nil || e.Real == place })
}
