package cli

import (
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
)

// namedPerReason is how many files are named for one reason, so that thousands
// of images do not hide the one damaged book.
const namedPerReason = 3

// notices say what was skipped or probably misread, and sum up the rest by reason.
type notices struct {
	say     func(format string, args ...any)
	verbose bool
	reasons []*reason // few, in the order in which they came up
}

type reason struct {
	label, kind string
	first       string
	varies      bool // in its details
	count       int
}

func (n *notices) listen(files *index.FileOptions) {
	files.Skipped = func(skip corpus.Skip) { n.note("skipped", skip.Reason, skip.String()) }
	files.Noted = func(note corpus.Warning) { n.say("%s", note) }
	files.Warned = func(warning corpus.Warning) { n.note("warning:", warning.Reason, warning.String()) }
}

func (n *notices) note(label, cause, line string) {
	r := n.reasonFor(label, cause)
	if r.count++; n.verbose || r.count <= namedPerReason {
		n.say("%s %s", label, line)
	}
}

// reasonFor takes causes for the same if they differ only from a quotation or a number on.
func (n *notices) reasonFor(label, cause string) *reason {
	kind := cause
	if details := strings.IndexAny(cause, `"0123456789`); details >= 0 {
		kind = cause[:details]
	}
	for _, r := range n.reasons {
		if r.label == label && r.kind == kind {
			r.varies = r.varies || cause != r.first
			return r
		}
	}
	n.reasons = append(n.reasons, &reason{label: label, kind: kind, first: cause})
	return n.reasons[len(n.reasons)-1]
}

func (n *notices) sumUp() {
	hidden := false
	for _, r := range n.reasons {
		if r.count <= namedPerReason {
			continue
		}
		cause := r.first
		if r.varies {
			cause = r.kind + "…"
		}
		n.say("%s %s in all: %s", r.label, grouped(int64(r.count)), cause)
		hidden = !n.verbose
	}
	if hidden {
		n.say("index --verbose names them all")
	}
}
