package archive

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

// span is where a piece lies in the archive, and its text in the stream.
type span struct{ from, to, textFrom, textTo int }

func spansOf(data []byte) (spans []span) {
	for at, text := len(start(version))+sumSize, 0; ; {
		header := parseHeader(data[at:])
		if header == (pieceHeader{}) {
			return spans
		}
		size := headerSize(version) + int(header.Coded[0]+header.Coded[1]) + 2*sumSize
		spans = append(spans, span{at, at + size, text, text + int(header.Plain[textStream])})
		at, text = at+size, text+int(header.Plain[textStream])
	}
}

func TestALostPieceCostsOnlyItsDocuments(t *testing.T) {
	summary, documents := someDocuments(6, 40)
	summary.Fields, summary.Inputs, summary.TextBytes = summary.Fields[:2], summary.Inputs[:9], 0
	for i := range documents {
		documents[i].text = strings.Repeat(documents[i].text, 12)
		summary.TextBytes += int64(len(documents[i].text))
	}
	data := written(t, summary, documents, 4000)
	spans := spansOf(data)
	if len(spans) < 5 {
		t.Fatalf("%d pieces", len(spans))
	}
	for i, lost := range spans {
		var want []document
		at := 0
		for _, d := range documents {
			if at+len(d.text) <= lost.textFrom && at <= lost.textFrom || at > lost.textTo {
				want = append(want, d)
			}
			at += len(d.text) + 1
		}
		for name, spoil := range map[string]func([]byte){
			"body":   func(data []byte) { copy(data[(lost.from+lost.to)/2:], "not what was there") },
			"header": func(data []byte) { clear(data[lost.from:][:60]) },
			"all":    func(data []byte) { clear(data[lost.from*min(i, 1) : lost.to-sumSize]) },
		} {
			changed := slices.Clone(data)
			spoil(changed)
			gotSummary, got, err := read(bytes.NewReader(changed))
			if !errors.Is(err, store.ErrDamaged) || !reflect.DeepEqual(gotSummary, summary) || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s of piece %d: %d documents, want %d: %v", name, i, len(got), len(want), err)
			}
			first := 0
			for first < len(want) && want[first].record.ID == documents[first].record.ID {
				first++
			}
			if says := fmt.Sprintf("documents %d to %d of 40 are lost", first+1, first+40-len(want)); !strings.Contains(err.Error(), says) {
				t.Errorf("%s of piece %d: %v, want %s", name, i, err, says)
			}
		}
	}
}

func TestFormat1GivesTheTextsAfterALostPiece(t *testing.T) {
	summary := (&Summary{Documents: 5}).encode()
	table := appendRecord(summary[:5], &doctable.Record{ID: "a", Bytes: 3, Origin: new(doctable.Origin)}, &doctable.Record{Origin: new(doctable.Origin)})
	parts := []any{start(1)}
	q := newQueue(t.Context())
	defer q.stop()
	for i, text := range []string{"uno\x00", "dos\x00tr", "es\x00cuatro\x00ci", "nco\x00"} {
		p := &piece{plain: [2][]byte{table, []byte(text)}}
		if err := p.encode(t.Context(), q.coders.Get()); err != nil {
			t.Fatal(err)
		}
		if i == 1 {
			p.header.Checksum++
		}
		parts = append(parts, [5]uint32{p.header.Plain[0], p.header.Plain[1], p.header.Coded[0], p.header.Coded[1], p.header.Checksum}, p.coded)
	}
	_, documents, err := read(bytes.NewReader(sealed(append(parts, [5]uint32{})...)))
	var got []string
	for _, d := range documents {
		got = append(got, d.record.ID+":"+d.text)
	}
	if !slices.Equal(got, []string{"a:uno", ":cuatro", ":cinco"}) || !strings.Contains(fmt.Sprint(err), "from document 2 on") {
		t.Errorf("got %q, %v", got, err)
	}
}
