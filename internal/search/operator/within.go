package operator

import "github.com/ctsearch/ctsearch/internal/segment"

// within is the matches of another stream in some stretches, as if there were no other text.
type within struct {
	Stream
	inner     *Stream
	all, rest segment.Stretches
	// apart is set if the inner stream has to be opened on each stretch. A phrase matches the same
	// whatever is around it, so it is looked for in one go, and its matches are then sifted.
	apart, opened bool
}

// Within keeps a stream to some stretches.
func (m *Maker) Within(inner *Stream, stretches segment.Stretches) *Stream {
	if t, is := inner.operator.(*tokens); is { // which knows the signs at their edges too
		t.confined, t.stretches = true, stretches
		return inner
	}
	w := m.withins.Next()
	_, isPhrase := inner.operator.(*phrase)
	w.inner, w.all, w.apart = inner, stretches, !isPhrase
	return m.start(&w.Stream, w)
}

// Confine gives a stream from Within other stretches, from its next opening on.
func (s *Stream) Confine(stretches segment.Stretches) {
	if t, is := s.operator.(*tokens); is {
		t.stretches = stretches
	} else {
		s.operator.(*within).all = stretches
	}
}

func (w *within) open() {
	w.rest, w.opened = w.all.Touching(w.document), false
	w.done = len(w.rest) == 0
}

func (w *within) fill() {
	for full := len(w.batch) + batchSize; len(w.batch) < full && len(w.rest) > 0; {
		if !w.opened {
			span := w.rest[0].Span()
			if !w.apart {
				span.End = w.rest[len(w.rest)-1].End.Pos
			}
			w.inner.Open(segment.Span{Start: max(span.Start, w.document.Start), End: min(span.End, w.document.End)})
			w.opened = true
		}
		match, found := w.inner.Next()
		switch {
		case !found && w.apart:
			w.rest, w.opened = w.rest[1:], false
		case !found:
			w.rest = nil
		default:
			for len(w.rest) > 1 && w.rest[0].End.Pos <= match.Start {
				w.rest = w.rest[1:]
			}
			if w.apart || w.rest[0].Start.Pos <= match.Start && match.End <= w.rest[0].End.Pos {
				w.batch = append(w.batch, match)
			}
		}
	}
	w.done = len(w.rest) == 0
}
