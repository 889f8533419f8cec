package index

import (
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/stem"
)

// SetLimits lets a test reach the edges of blocks and segments with little text.
func (w *Writer) SetLimits(limits builder.Limits) { w.session.Config.Limits = limits }

// SetLanguage gives the language of the documents added from now on.
func (w *Writer) SetLanguage(language stem.Language) { w.session.Options.Language = language.String() }

// Dir returns the folder of the store.
func (ix *Index) Dir() string { return ix.dir }
