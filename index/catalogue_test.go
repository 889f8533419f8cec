package index

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// catalogue indexes the paths, if any, and commits with a catalogue.
func (d *desk) catalogue(table string, paths ...string) (CatalogueSummary, error) {
	c, err := ReadCatalogue(d.Context(), strings.NewReader(table), "c.csv", corpus.CatalogueOptions{})
	must(d, err)
	w, err := OpenWriter(d.at(d.store), Options{Language: "es"})
	must(d, err)
	defer func() { must(d, w.Close()) }()
	_, err = w.AddFiles(d.Context(), paths, FileOptions{})
	must(d, err)
	return w.CommitCatalogue(d.Context(), c)
}

func (d *desk) mustCatalogue(table string, paths ...string) CatalogueSummary {
	d.Helper()
	summary, err := d.catalogue(table, paths...)
	must(d, err)
	return summary
}

// hasFields compares each document's, written as "a=1 b=2,3", apart from the language.
func (d *desk) hasFields(want texts) {
	d.Helper()
	ix, err := Open(d.at(d.store))
	must(d, err)
	got := texts{}
	must(d, errors.Join(ix.Documents(d.Context(), func(document Document) error {
		var all []string
		for name, values := range document.Fields.All() {
			if name != "language" {
				all = append(all, name+"="+strings.Join(values, ","))
			}
		}
		got[document.ID] = strings.Join(all, " ")
		return nil
	}), ix.Close()))
	if !maps.Equal(got, want) {
		d.Fatalf("the fields are %.200q, want %.200q", got, want)
	}
}

func TestBothLayersOfFieldsSurviveEveryChange(t *testing.T) {
	const records = `{"id":"r1","text":"mar","a":"own","b":1}` + "\n" + `{"id":"r2","text":"sol","a":"own"}`
	d := newDesk(t, "s.cts", texts{"in/r.jsonl": records, "in/x.txt": "luna", "in/y.txt": "río"})
	summary := d.mustCatalogue("id,a\nr,book\nr2,one\nr2,two\nx.txt,x\nz,z", "in")
	if got := fmt.Sprint(summary); got != "{3 3 {1 [z]} {1 [in/y.txt]} {0 []}}" {
		t.Error(got)
	}
	want := texts{"r1": "a=book b=1", "r2": "a=one,two", "in/x.txt": "a=x", "in/y.txt": ""}
	d.hasFields(want)

	d.put(texts{"in/x.txt": "luna llena", "in/r.jsonl": strings.Replace(records, `"b":1`, `"b":2`, 1)})
	d.index(Summary{Replaced: 2, Unchanged: 2}, ".", "in")
	want["r1"] = "a=book b=2"
	d.hasFields(want)
	must(t, d.change(".", func(w *Writer) error {
		return errors.Join(w.AddText(t.Context(), "r2", "1"), w.AddWithFields(t.Context(), "r2", strings.NewReader("2"), NewFields(map[string][]string{"a": {"new"}})),
			w.Compact(t.Context()))
	}))
	d.hasFields(want)
	d.unpackTo("u.cts")
	d.hasFields(want)

	before := contentsOf(t, d.store)
	if summary := d.mustCatalogue("id,c\ny,3"); summary.Cleared.Count != 3 || summary.Changed != 4 {
		t.Errorf("%+v", summary)
	}
	d.hasFields(texts{"r1": "a=own b=2", "r2": "a=new", "in/x.txt": "", "in/y.txt": "c=3"})
	before.check(t, d.store)
	if generation := d.manifest().Generation; d.mustCatalogue("id,c\ny,3").Changed != 0 || d.manifest().Generation != generation {
		t.Error("the same catalogue changed the store")
	}
	d.put(texts{"other/z.txt": "pez"})
	d.mustCatalogue("id,c\nz,4", "other")
	d.hasFields(texts{"r1": "a=own b=2", "r2": "a=new", "in/x.txt": "", "in/y.txt": "c=3", "other/z.txt": "c=4"})
}

func TestAWrongKeyOrAFailureChangesNothing(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"a.txt": "mar", "b.txt": "sol"})
	d.mustCatalogue("id,x\na,1", "a.txt")
	if _, err := d.catalogue("id,file\n7,a.txt", "b.txt"); !errors.Is(err, ErrNoPartner) || !strings.Contains(err.Error(), `the column "file" would match`) {
		t.Error(err)
	}
	full := errors.New("the disk is full")
	restore := failpoint.Set(func(step string) error { return map[string]error{"finish segment": full}[step] })
	_, err := d.catalogue("id,x\na,2")
	if restore(); !errors.Is(err, full) {
		t.Error(err)
	}
	d.hasFields(texts{"a.txt": "x=1"})
}

func TestTheRowThatSharesMostOfAPathWins(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"es/a.txt": "mar", "fr/a.txt": "mer"})
	d.mustCatalogue("id,x\nC:\\libros\\es\\a.txt,1", "es", "fr")
	d.hasFields(texts{"es/a.txt": "x=1", "fr/a.txt": ""})
}

func TestOtherSettingsForRecordsAreAChange(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"r.csv": "id,t,a,b\nr,mar,1,2"})
	for _, step := range []struct {
		options FileOptions
		want    texts
	}{
		{FileOptions{}, texts{"r.csv": ""}},
		{FileOptions{TextField: "t", Prune: true}, texts{"r": "a=1 b=2"}},
		{FileOptions{TextField: "t", Fields: []string{"b"}}, texts{"r": "b=2"}},
		{FileOptions{TextField: "t", Fields: []string{}}, texts{"r": ""}},
	} {
		_, err := d.try(".", step.options, "r.csv")
		must(t, err)
		d.hasFields(step.want)
	}
}

func TestFilesOfFormat1AreReadOnceMoreForTheirFields(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"r.jsonl": `{"id":"r","t":"mar","a":1}` + "\n" + `{"id":"s","t":"sol"}`})
	options := FileOptions{TextField: "t"}
	must(t, d.change(".", func(w *Writer) error {
		_, err := w.AddFiles(t.Context(), []string{"r.jsonl"}, FileOptions{TextField: "t", Fields: []string{}})
		return err
	}))
	d.age(1, func(origin *doctable.Origin) {
		origin.Settings = uint32(known.Options{"text-field": {"t"}}.Settings().For(false))
	})
	d.unpackTo("u.cts")
	d.index(Summary{Unchanged: 2, Warnings: 1}, ".", "r.jsonl")
	if got, err := d.try(".", options, "r.jsonl"); err != nil || got != (Summary{Replaced: 1, Unchanged: 1}) {
		t.Errorf("%+v, %v", got, err)
	}
	d.hasFields(texts{"r": "a=1", "s": ""})
	d.index(Summary{Unchanged: 2}, ".", "r.jsonl")
}

func TestFieldsBeyondTheLimitsAreNamedAndTheirDocumentsStay(t *testing.T) {
	long, want := strings.Repeat("x", 4097), texts{"long": "a=1"}
	records := fmt.Sprintf(`{"id":"long","text":"mar","a":1,"b":%q}`, long)
	for i := range 300 {
		records += fmt.Sprintf("\n"+`{"id":%d,"text":"sol","k%[1]d":1}`, i)
		if want[fmt.Sprint(i)] = ""; i < 255 {
			want[fmt.Sprint(i)] = fmt.Sprintf("k%d=1", i)
		}
	}
	d := newDesk(t, "s.cts", texts{"r.jsonl": records})
	said := ""
	_, err := d.try(".", FileOptions{Strict: true, Warned: func(w corpus.Warning) { said += w.Reason + "\n" }}, "r.jsonl")
	if must(t, err); !strings.Contains(said, `4 KiB, so "b"`) || !strings.Contains(said, `256 names of fields, so "k255"`) || strings.Count(said, "\n") > 12 {
		t.Error(said)
	}
	must(t, d.change(".", func(w *Writer) error {
		if err := w.AddWithFields(t.Context(), "p", strings.NewReader("pez"), NewFields(map[string][]string{"b": {long}})); !errors.Is(err, ErrOption) {
			t.Error(err)
		}
		return nil
	}))
	d.hasFields(want)
}

func TestAPackedSubcorpusGetsItsOtherRecordsBack(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"r.jsonl": `{"id":"r","text":"mar","a":1}` + "\n" + `{"id":"s","text":"sol","a":2}`})
	d.index(Summary{Added: 2}, ".", "r.jsonl")
	ix, err := Open(d.store)
	must(t, err)
	var archive bytes.Buffer
	_, err = ix.Subcorpus("a=2").Pack(t.Context(), &archive, PackOptions{})
	must(t, errors.Join(err, ix.Close()))
	d.store = "u.cts"
	_, err = Unpack(t.Context(), &archive, d.store, UnpackOptions{})
	must(t, err)
	d.hasFields(texts{"s": "a=2"})
	d.index(Summary{Added: 1, Unchanged: 1}, ".", "r.jsonl")
}

func TestRepairGivesUpDamagedFieldsAndNotTheirDocuments(t *testing.T) {
	records, bare, whole := "", texts{}, texts{}
	for i := range 30 {
		id, value := fmt.Sprint(i), fmt.Sprint(i, strings.Repeat("QZ", 1000))
		records += fmt.Sprintf(`{"id":%q,"text":"mar","a":%q}`+"\n", id, value)
		bare[id], whole[id] = "", "a="+value
	}
	d := newDesk(t, "s.cts", texts{"r.jsonl": records})
	_, err := Build(t.Context(), d.store, "r.jsonl")
	must(t, err)
	file := filepath.Join(d.store, "000001.segment")
	data, err := os.ReadFile(file)
	must(t, err)
	clear(data[bytes.Index(data, []byte("QZQZQZ")):][:3*page])
	must(t, os.WriteFile(file, data, 0o666))

	if done, found := repaired(t, d.store); len(found) != 30 || done.FieldsLost != 30 || done.Complete() || len(done.Problems) != 1 || len(done.Kept) == 0 {
		t.Fatalf("%+v", done)
	}
	d.hasFields(bare)
	d.index(Summary{Replaced: 30}, ".", "r.jsonl")
	d.hasFields(whole)
}

// Otherwise every commit would code their text again.
func TestSegmentsThatAreFullOfFieldsAreNotMerged(t *testing.T) {
	d := newDesk(t, "s.cts", nil)
	w, err := OpenWriter(d.store, Options{Language: "es"})
	must(t, err)
	w.session.Config.SegmentLoad = 100 << 10
	for i := range 50 {
		known := NewFields(map[string][]string{"a": {fmt.Sprint(i, strings.Repeat("x", 1000))}})
		must(t, w.AddWithFields(t.Context(), fmt.Sprint(i), strings.NewReader("mar"), known))
	}
	must(t, errors.Join(w.Commit(t.Context()), w.Close()))
	if m := d.manifest(); len(m.Segments) < 4 || m.Generation != 1 {
		t.Errorf("%d segments after %d commits", len(m.Segments), m.Generation)
	}
}
