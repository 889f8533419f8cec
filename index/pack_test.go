package index

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/archive"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
)

func packed(t *testing.T, dir string) *bytes.Buffer {
	t.Helper()
	ix, err := Open(dir)
	must(t, err)
	var out bytes.Buffer
	var done, total int64
	info, err := ix.Pack(WithProgress(t.Context(), func(d, t int64) { done, total = d, t }), &out, PackOptions{})
	if must(t, errors.Join(err, ix.Close())); done != info.TextBytes || total != done {
		t.Errorf("progress ended at %d of %d, with %d bytes of text", done, total, info.TextBytes)
	}
	return &out
}

func TestAnArchiveHasTheLiveDocumentsAndTheSettings(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for _, options := range []Options{{}, {Codec: "plain", Model: "segmented"}, {Codec: "tagged"}} {
		dir, model := filepath.Join(t.TempDir(), "s"), texts{"empty": "", "odd\xff": "\x00 \xfe\r"}
		for i := range 60 {
			model[fmt.Sprint("d", i)] = plainText(random, 900)
		}
		model["gone"] = "secreto"
		w, err := tinyWriter(dir, options)
		must(t, err)
		must(t, errors.Join(model.addTo(w), w.Commit(t.Context())))
		model["d7"] = "la casa"
		delete(model, "gone")
		must(t, errors.Join(w.Remove("gone"), w.AddText(t.Context(), "d7", model["d7"]), w.Commit(t.Context()), w.Close()))

		first := packed(t, dir).Bytes()
		info, err := Unpack(t.Context(), bytes.NewReader(first), dir+"2", UnpackOptions{})
		must(t, err)
		before, after := model.check(t, dir), model.check(t, dir+"2")
		if info.Documents != len(model) || info.TextBytes != before.TextBytes || after.Codec != before.Codec || after.Model != before.Model {
			t.Errorf("%+v became %+v through %+v", before, after, info)
		}
		if !bytes.Equal(first, packed(t, dir+"2").Bytes()) {
			t.Error("the unpacked store packs to other bytes")
		}
	}
}

func TestAnEmptyStorePacks(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "s")
	must(t, update(dir, func(*Writer) error { return nil }))
	_, err := Unpack(t.Context(), packed(t, dir), dir+"2", UnpackOptions{})
	must(t, err)
	texts{}.check(t, dir+"2")
}

func TestADamagedStoreDoesNotPack(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "s")
	must(t, update(dir, texts{"a": plainText(rand.New(rand.NewSource(2)), 50_000)}.addTo))
	path := filepath.Join(dir, "000001.segment")
	data, err := os.ReadFile(path)
	must(t, err)
	clear(data[len(data)/2:])
	must(t, os.WriteFile(path, data, 0o666))
	ix, err := Open(dir)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	if _, err := ix.Pack(t.Context(), new(bytes.Buffer), PackOptions{}); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestUnpackRefusesWhatPackNeverWrites(t *testing.T) {
	for _, summary := range []archive.Summary{{Documents: 2}, {Codec: "morse"}} {
		var data bytes.Buffer
		w := archive.NewWriter(t.Context(), &data, summary, archive.MaxPiece)
		for range summary.Documents {
			must(t, w.Begin(&doctable.Record{ID: "twice", Origin: &givenText}))
		}
		must(t, w.Finish())
		w.Close()
		dir := filepath.Join(t.TempDir(), "s")
		_, err := Unpack(t.Context(), &data, dir, UnpackOptions{})
		if _, missing := os.Stat(dir); !errors.Is(err, ErrDamaged) || missing == nil {
			t.Errorf("%+v: %v, and of the folder: %v", summary, err, missing)
		}
	}
}

func TestSalvageBuildsAStoreOfTheWholeDocuments(t *testing.T) {
	const count, size = 30, 1000
	random, model := rand.New(rand.NewSource(3)), texts{}
	var out bytes.Buffer
	w := archive.NewWriter(t.Context(), &out, archive.Summary{Documents: count, TextBytes: count * size}, 4500)
	defer w.Close()
	for i := range count {
		id := fmt.Sprint("d", i)
		model[id] = plainText(random, size)[:size]
		must(t, errors.Join(w.Begin(&doctable.Record{ID: id, Origin: &givenText, Bytes: size}), w.Text([]byte(model[id]))))
	}
	must(t, w.Finish())
	data, dir := out.Bytes(), filepath.Join(t.TempDir(), "s")
	copy(data[len(data)/2:], "not what was there")
	if _, err := Unpack(t.Context(), bytes.NewReader(data), dir, UnpackOptions{}); !errors.Is(err, ErrDamaged) {
		t.Fatalf("Unpack: %v", err)
	}
	report, err := Salvage(t.Context(), bytes.NewReader(data), dir, UnpackOptions{})
	must(t, err)
	// The fourth of seven equal pieces has the bytes from 12,873 to 17,164.
	for i := 12; i <= 17; i++ {
		delete(model, fmt.Sprint("d", i))
	}
	if model.check(t, dir); report.Documents != len(model) || report.Complete() ||
		!strings.Contains(fmt.Sprint(report.Problems), `documents 13 to 18 of 30 are lost, after "d11", before "d18"`) {
		t.Errorf("%+v", report)
	}
}
