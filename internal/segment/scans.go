package segment

import "github.com/ctsearch/ctsearch/internal/segment/scans"

// Scan returns a document's images and boxes, which may be none.
func (s *Segment) Scan(document int) scans.Scan {
	if !s.HasScans {
		return scans.Scan{}
	}
	return s.scans().Of(document)
}

// CheckScans reads all of the scans, and no text.
func (s *Segment) CheckScans() {
	for document := 0; s.HasScans && document < s.Documents.Count; document++ {
		s.Scan(document).Check(s.Documents.Bytes.Get(document))
	}
}

// WithoutScans returns the segment as if its documents had none, for rebuilding it.
func (s *Segment) WithoutScans() *Segment {
	bare := *s
	bare.HasScans = false
	return &bare
}
