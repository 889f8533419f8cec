package write

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// GivesFields reports whether the files of a format can have fields or annotation.
func GivesFields(format string) bool {
	return format != "text" && format != "markdown" && format != "man"
}

// GiveUp deletes a document, even one whose entry in the table cannot be read.
func (w *Writer) GiveUp(in *segment.Live, number int) {
	count := in.Count
	if guard.Run(w.Name, func() { w.Delete(commit.At(in, number), "") }) != nil {
		in.Set.Remove(number)
		in.Count = count - 1
	}
}

// GiveUpFields has a segment rebuilt without its damaged fields or notes, and the files that
// may have given some read again.
func (w *Writer) GiveUpFields(in *segment.Live, bare *segment.Segment) {
	in.Segment = bare
	for _, file := range w.inputs.Stretches.Files([]*segment.Live{in}) {
		if GivesFields(file.Format) {
			w.incomplete[file.Path] = true
		}
	}
}

// Rebuild commits the store with some damaged segments built anew. If documents are lost that
// cannot be named, every file of several is to be read again, since any may have had one.
func (w *Writer) Rebuild(ctx context.Context, damaged []*segment.Live, unnamed bool) {
	w.changed = true
	if w.Rewrite(ctx, damaged); unnamed {
		for d, file := range w.inputs.Stretches.Files(w.Base.Segments) {
			if !w.incomplete[file.Path] && known.MayHaveOthers(file.Path, d.ID()) {
				w.incomplete[file.Path] = true
			}
		}
	}
	w.Commit(ctx, nil)
}
