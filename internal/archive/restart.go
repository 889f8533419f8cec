package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
)

// A restart comes before the first record that begins in a piece. It repeats the
// summary, and the records after it depend on nothing earlier, so reading can go on
// there when the pieces before are lost.

// maxRepeated is the size beyond which a summary is repeated without its lists.
const maxRepeated = maxTable / 64

func repeatable(summary Summary) []byte {
	if whole := summary.encode(); len(whole) <= maxRepeated {
		return whole
	}
	summary.Incomplete, summary.Fields, summary.Regions, summary.Inputs = nil, nil, nil, nil
	return summary.encode()
}

func (w *Writer) restart(summary []byte) {
	plain := w.filling.plain
	w.filling.header.Restart = [2]uint32{uint32(len(plain[tableStream]) + 1), uint32(len(plain[textStream]))}
	w.previous, w.tokens.known = doctable.Record{Origin: new(doctable.Origin)}, knownNotes{}
	w.add(tableStream, summary)
	w.add(tableStream, packed.AppendInts(nil, w.documents))
}

// atRestart reports whether a restart comes next in the table.
func (r *Reader) atRestart() bool {
	if r.table.fill() != nil {
		return false
	}
	read := len(r.current.plain[tableStream]) - len(r.unread[tableStream])
	return read+1 == int(r.current.header.Restart[tableStream])
}

func (r *Reader) readRestart() Summary {
	summary := r.table.summary(r.version)
	if r.version > 1 {
		if number := int(r.table.number(uint64(summary.Documents))); r.table.sound {
			r.table.sound, r.number = number == r.number || r.interrupted && number > r.number, number
		}
	}
	r.previous, r.known = doctable.Record{Origin: new(doctable.Origin)}, knownNotes{}
	r.expect(r.table.sound, "its table is invalid")
	return summary
}

// skipLoss moves past lost pieces to the next document that can be found, and
// reports whether there is one. Format 1 has no restarts, so there that is a text alone.
func (r *Reader) skipLoss() bool {
	for r.interrupted = true; r.err == nil || errors.Is(r.err, ErrLost); {
		r.err, r.unread, r.table.sound = nil, [2][]byte{}, true
		if !r.nextPiece() {
			if r.err == nil {
				break
			}
			continue
		}
		at := r.current.header.Restart
		if at[tableStream] > 0 {
			r.unread = [2][]byte{r.unread[tableStream][at[tableStream]-1:], r.unread[textStream][at[textStream]:]}
			return true
		}
		if end := bytes.IndexByte(r.unread[textStream], endOfDocument); r.version == 1 && end >= 0 {
			if !r.nameless {
				r.note("from document %d on, some are lost, and the others have lost their ids", r.accounted+1)
			}
			r.nameless, r.unread[textStream] = true, r.unread[textStream][end+1:]
			return true
		}
	}
	return false
}

// noteLoss says which documents are missing between the last whole one and the next,
// whose id is "" at the end.
func (r *Reader) noteLoss(next string, number int) {
	if number <= r.accounted {
		return
	}
	which := fmt.Sprintf("documents %d to %d of %d are lost", r.accounted+1, number, r.Documents)
	if number == r.accounted+1 {
		which = fmt.Sprintf("document %d of %d is lost", number, r.Documents)
	}
	if r.lastWhole != "" {
		which += fmt.Sprintf(", after %q", r.lastWhole)
	}
	if next != "" {
		which += fmt.Sprintf(", before %q", next)
	}
	r.note("%s", which)
	r.accounted = number
}

// namelessText reads a text whose size is not known.
type namelessText struct {
	stream
	ended bool
}

func (t *namelessText) Read(buffer []byte) (int, error) {
	if t.ended {
		return 0, io.EOF
	}
	unread := &t.reader.unread[textStream]
	if err := t.fill(); err != nil {
		return 0, err
	}
	text, rest, ends := bytes.Cut((*unread)[:min(len(buffer), len(*unread))], []byte{endOfDocument})
	*unread, t.ended = (*unread)[min(len(buffer), len(*unread))-len(rest):], ends
	return copy(buffer, text), nil
}
