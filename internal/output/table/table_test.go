package table

import (
	"encoding/csv"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
)

func render(t *testing.T, format Format, columns []string, rows ...[]any) string {
	t.Helper()
	var out strings.Builder
	w := NewWriter(&out, format, columns...)
	for _, row := range rows {
		if err := w.Row(row...); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	columns := []string{"id", "n", "score", "note"}
	rows := [][]any{{"東京", 1200, 0.5, "a\tb"}, {"\xff", -3, 12.25, "año"}}
	for format, want := range map[Format]struct{ full, empty string }{
		Aligned: {
			"id       n   score  note\n" +
				"東京  1200   0.500  a\\x09b\n" +
				"\\xff    -3  12.250  año\n",
			"id  n  score  note\n",
		},
		Fields: {"東京\t1200\t0.500\ta\\x09b\n\xff\t-3\t12.250\taño\n", ""},
		TSV:    {"id\tn\tscore\tnote\n東京\t1200\t0.500\ta\\x09b\n\\xff\t-3\t12.250\taño\n", "id\tn\tscore\tnote\n"},
		CSV:    {"id,n,score,note\n東京,1200,0.500,a\\x09b\n\\xff,-3,12.250,año\n", "id,n,score,note\n"},
		JSON: {
			`{"id":"東京","n":1200,"score":0.500000,"note":"a\tb"}` + "\n" +
				`{"id":"?","id_base64":"/w==","n":-3,"score":12.250000,"note":"año"}` + "\n",
			"",
		},
	} {
		if got := render(t, format, columns, rows...); got != want.full {
			t.Errorf("format %d:\n%s\nwant:\n%s", format, got, want.full)
		}
		if got := render(t, format, columns); got != want.empty {
			t.Errorf("format %d without rows: %q, want %q", format, got, want.empty)
		}
	}
}

func TestCSVReadsBackAsText(t *testing.T) {
	for cell, want := range map[string]string{
		"": "", " a ": " a ", "a,b": "a,b", "a;b": "a;b", `"a" b`: `"a" b`, "a\r\nb": `a\x0d\x0ab`, "a-b": "a-b",
		"=1+1": "'=1+1", "+1": "'+1", "-Hola, dijo": "'-Hola, dijo", "@a": "'@a", "  =A1": "'  =A1",
	} {
		text := render(t, CSV, []string{"word", "count"}, []any{cell, 1})
		got, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil || !reflect.DeepEqual(got, [][]string{{"word", "count"}, {want, "1"}}) {
			t.Errorf("%q is written as %q, and read as %q, %v", cell, text, got, err)
		}
	}
}

func TestWhatOnlySpreadsheetsMisread(t *testing.T) {
	for _, test := range []struct {
		format     Format
		cell, want string
	}{
		{CSV, "a;=1", "word\n\"a;=1\"\n"},
		{TSV, `"=1"`, "word\n'\"=1\"\n"},
		{TSV, "=1", "word\n'=1\n"},
		{Fields, "=1", "=1\n"},
	} {
		if got := render(t, test.format, []string{"word"}, []any{test.cell}); got != test.want {
			t.Errorf("format %d of %q = %q, want %q", test.format, test.cell, got, test.want)
		}
	}
}

func TestWriteErrorsAreReturned(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	for _, format := range []Format{Aligned, Fields, TSV, CSV, JSON} {
		w := NewWriter(closed, format, "word")
		if err := errors.Join(w.Row("a"), w.Close()); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("format %d: got %v", format, err)
		}
	}
}
