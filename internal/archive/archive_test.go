package archive

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

type document struct {
	record doctable.Record
	text   string
}

func someDocuments(seed uint64, count int) (summary Summary, documents []document) {
	random := rand.New(rand.NewPCG(seed, 0))
	parts := []string{"la ", "Casa", " ", ", ", "\n", "\x00", "\xff", "año"}
	origin := new(doctable.Origin)
	for i := range count {
		d := document{record: doctable.Record{
			ID: fmt.Sprint("d/\xe9", i), Language: stem.Language(random.IntN(9)), Returns: random.IntN(4) == 0, Sequence: uint64(i),
		}}
		for range random.IntN(3) * random.IntN(40) {
			d.text += parts[random.IntN(len(parts))]
		}
		if random.IntN(2) == 0 {
			origin = &doctable.Origin{
				Path: []string{d.record.ID, "", "a.zip"}[random.IntN(3)], Size: random.Int64N(200), ModTime: int64(random.Uint64()),
				Form: doctable.Form{Format: "html", Encoding: "utf-16le", Extracted: random.IntN(2) == 0, Settings: random.Uint32()},
			}
			if origin.Remembered = i%2 == 0; origin.Remembered {
				origin.Changed = int64(i) << 55
			}
		}
		d.record.Origin, summary.TextBytes = origin, summary.TextBytes+int64(len(d.text))
		if documents = append(documents, d); i%3 == 1 {
			summary.Fields, summary.Inputs = append(summary.Fields, d.record.ID), append(summary.Inputs, d.record.ID...)
		}
	}
	summary.Documents, summary.Codec, summary.Model, summary.Incomplete = count, "etdc", "segmented", [][]byte{[]byte("a.zip")}
	return summary, documents
}

func write(ctx context.Context, out io.Writer, summary Summary, documents []document, pieceSize int) error {
	w := NewWriter(ctx, out, summary, pieceSize)
	defer w.Close()
	for _, d := range documents {
		d.record.Bytes = len(d.text)
		_, _ = w.Begin(&d.record), w.Text([]byte(d.text))
	}
	return w.Finish()
}

func written(t testing.TB, summary Summary, documents []document, pieceSize int) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(t.Context(), &out, summary, documents, pieceSize); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func read(in io.Reader) (summary Summary, documents []document, err error) {
	r, err := NewReader(context.Background(), in, "x.cta")
	if err != nil {
		return summary, nil, err
	}
	defer r.Close()
	for {
		record, text, err := r.Next()
		if errors.Is(err, io.EOF) {
			return r.Summary, documents, errors.Join(r.Problems...)
		} else if err != nil {
			return summary, nil, err
		}
		if all, err := io.ReadAll(text); err == nil { // Next repeats or explains an error
			documents = append(documents, document{*cmp.Or(record, new(doctable.Record)), string(all)})
		}
	}
}

func expectError(t *testing.T, what string, data []byte, want error) {
	t.Helper()
	if _, _, err := read(bytes.NewReader(data)); !errors.Is(err, want) || !strings.HasPrefix(err.Error(), "x.cta") {
		t.Fatalf("%s: got %v, want %v", what, err, want)
	}
}

func TestDocumentsComeBackWhereverPiecesEnd(t *testing.T) {
	for seed := range uint64(24) {
		summary, documents := someDocuments(seed, int(seed))
		data := written(t, summary, documents, []int{7, 50, 300, MaxPiece}[seed%4])
		gotSummary, got, err := read(iotest.HalfReader(bytes.NewReader(data)))
		if err != nil || !reflect.DeepEqual(gotSummary, summary) || !reflect.DeepEqual(got, documents) {
			t.Fatalf("seed %d: %v\n%+v, want\n%+v", seed, err, got, documents)
		}
	}
}

func TestBytesDoNotDependOnCores(t *testing.T) {
	summary, documents := someDocuments(1, 40)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := written(t, summary, documents, 200)
	if runtime.GOMAXPROCS(5); !bytes.Equal(alone, written(t, summary, documents, 200)) {
		t.Error("the archives differ")
	}
}

func TestEveryCutAndChangeIsNoticed(t *testing.T) {
	summary, documents := someDocuments(2, 5)
	data := written(t, summary, documents, 200)
	for at := range data {
		changed := slices.Clone(data)
		changed[at] ^= 1 << (at % 8)
		if _, got, err := read(bytes.NewReader(changed)); !errors.Is(err, store.ErrDamaged) || !reflect.DeepEqual(got, documents) {
			t.Fatalf("a flip at %d: %d documents, %v", at, len(got), err)
		}
		if at > 0 {
			expectError(t, fmt.Sprint("a cut at ", at), data[:at], store.ErrDamaged)
		}
	}
	expectError(t, "no bytes", nil, ErrNotArchive)
	expectError(t, "text", bytes.Repeat([]byte("la mar "), 2000), ErrNotArchive)
	expectError(t, "a byte more", append(data, 0), store.ErrDamaged)
}

// sealed returns the parts with the checksums that a writer would give them.
func sealed(parts ...any) []byte {
	var out bytes.Buffer
	w := Writer{out: &out}
	for _, part := range parts {
		data, _ := binary.Append(nil, binary.LittleEndian, part)
		w.emit(data)
	}
	return out.Bytes()
}

func TestALaterVersionIsRefused(t *testing.T) {
	expectError(t, "the next version", sealed(start(version+1)), store.ErrNewerFormat)
}

func TestFalseSizesAllocateLittle(t *testing.T) {
	const huge = 1<<32 - 1
	for _, header := range []pieceHeader{
		{Plain: [2]uint32{huge, 1}, Coded: [2]uint32{4, 4}}, {Plain: [2]uint32{1, huge}, Coded: [2]uint32{4, 4}},
		{Plain: [2]uint32{1, 1}, Coded: [2]uint32{huge, huge}}, {Plain: [2]uint32{1, MaxPiece}, Coded: [2]uint32{4, 4}},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		expectError(t, fmt.Sprint(header), sealed(start(version), header, []byte("12345678"), pieceHeader{}), store.ErrDamaged)
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 8<<20 {
			t.Errorf("%v: allocated %d bytes", header, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

func TestAFalseTableIsDamage(t *testing.T) {
	for name, falsify := range map[string]func(*Summary, []document){
		"fewer documents": func(s *Summary, _ []document) { s.Documents-- },
		"more documents":  func(s *Summary, _ []document) { s.Documents++ },
		"more text":       func(s *Summary, _ []document) { s.TextBytes++ },
		"no id":           func(_ *Summary, d []document) { d[4].record.ID = "" },
		"odd language":    func(_ *Summary, d []document) { d[2].record.Language = 200 },
	} {
		summary, documents := someDocuments(3, 5)
		falsify(&summary, documents)
		expectError(t, name, written(t, summary, documents, 100), store.ErrDamaged)
	}
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(data []byte) (int, error) {
	if d.room -= len(data); d.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(data), nil
}

func TestErrorsOfTheOutsideAreKept(t *testing.T) {
	summary, documents := someDocuments(4, 10)
	data := written(t, summary, documents, 100)
	for _, size := range []int{0, 30, len(data) / 2, len(data) - 1} {
		if err := write(t.Context(), &fullDisk{size}, summary, documents, 100); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("writing with room for %d: %v", size, err)
		}
		if _, _, err := read(io.MultiReader(bytes.NewReader(data[:size]), iotest.ErrReader(iotest.ErrTimeout))); !errors.Is(err, iotest.ErrTimeout) {
			t.Errorf("reading %d bytes: %v", size, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if cancel(); !errors.Is(write(ctx, io.Discard, summary, documents, 100), context.Canceled) {
		t.Error("writing went on after its context ended")
	}
}

// FuzzReader gives the reader any table and text, soundly coded and sealed.
func FuzzReader(f *testing.F) {
	summary, documents := someDocuments(5, 3)
	table, text, previous := append(summary.encode(), 0), []byte{}, &doctable.Record{Origin: new(doctable.Origin)}
	for _, d := range documents {
		d.record.Bytes = len(d.text)
		table, text, previous = appendRecord(table, &d.record, previous), append(append(text, d.text...), endOfDocument), &d.record
	}
	f.Add(table, text)
	f.Fuzz(func(t *testing.T, table, text []byte) {
		q, p := newQueue(t.Context()), &piece{plain: [2][]byte{table, text}}
		defer q.stop()
		if err := p.encode(t.Context(), q.coders.Get()); err != nil {
			t.Fatal(err)
		}
		summary, documents, err := read(bytes.NewReader(sealed(start(version), p.header, p.coded, pieceHeader{})))
		if err != nil && !errors.Is(err, store.ErrDamaged) || err == nil && summary.TextBytes+int64(len(documents)) != int64(len(text)) {
			t.Fatalf("%d documents, %+v, %v", len(documents), summary, err)
		}
	})
}
