package pdflabel

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"strings"
	"testing"
)

var objects = []string{
	`<</Type/Catalog/PageLabels<</Kids[2 0 R]>>>>`,
	`<</Nums[0<</P(Tap\141 \(1\))>> 1<</S/r/St 3>> 3 3 0 R % a comment` + "\n" + `5<</S/A/St 26/P<FEFF00F1002D>>> 7<<>>]>>`,
	`<</S/D>>`,
}

const labels = "Tapa (1)|iii|iv|1|2|ñ-Z|ñ-AA|"

// withTable appends objects from a number on, and their table.
func withTable(file string, first int, trailer string, objects ...string) string {
	table := fmt.Sprintf("xref\n%d %d\n", first, len(objects))
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", first+i, object)
	}
	return fmt.Sprintf("%s%strailer<</Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF\n", file, table, trailer, len(file))
}

func withStreams() string {
	stream := func(number int, head, data string) string {
		var packed bytes.Buffer
		w := zlib.NewWriter(&packed)
		_, _ = w.Write([]byte(data))
		_ = w.Close()
		return fmt.Sprintf("%d 0 obj<<%s/Filter/FlateDecode/Length %d>>stream\r\n%s\nendstream endobj\n", number, head, packed.Len(), &packed)
	}
	var list, members string
	for i, object := range objects {
		list, members = list+fmt.Sprintf("%d %d ", i+1, len(members)), members+object
	}
	file := "%PDF-1.5\n" + stream(4, fmt.Sprint("/N 3/First ", len(list)), list+members)
	rows := "\x02\x02\x04\x00" + "\x02\x00\x00\x01" + "\x02\x00\x00\x01" + "\x00\x01\x09\x00"
	return file + stream(5, "/Root 1 0 R/W[1 1 1]/Index[1 4]/DecodeParms<</Predictor 12/Columns 3>>", rows) + fmt.Sprintf("startxref\n%d\n%%%%EOF", len(file))
}

func read(file string) string {
	l := Read(strings.NewReader(file), int64(len(file)))
	var all []string
	for page := range 8 {
		all = append(all, l.Of(page))
	}
	return strings.Join(all, "|")
}

func TestRead(t *testing.T) {
	const start, none = "%PDF-1.4\n", "|||||||"
	plain := withTable(start, 1, "", objects...)
	previous := fmt.Sprint("/Prev ", strings.Index(plain, "xref"))
	for name, c := range map[string][2]string{
		"table":     {plain, labels},
		"streams":   {withStreams(), labels},
		"junk":      {"junk\n" + plain, labels},
		"updated":   {withTable(plain, 3, previous, "<</S/R/St 9>>"), strings.Replace(labels, "1|2", "IX|X", 1)},
		"encrypted": {withTable(start, 1, "/Encrypt 9 0 R", objects...), none},
		"shifted":   {strings.Replace(plain, "3 0 obj", "7 0 obj", 1), none},
		"kids loop": {withTable(plain, 2, previous, "<</Kids[2 0 R 2 0 R]>>"), none},
		"prev loop": {withTable(start, 1, previous, objects...), none},
	} {
		if got := read(c[0]); got != c[1] {
			t.Errorf("%s: got %q, want %q", name, got, c[1])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(withTable("%PDF-1.4\n", 1, "", objects...))
	f.Add(withStreams())
	f.Fuzz(func(t *testing.T, file string) {
		if got := read(file); len(got) > 8<<10 {
			t.Errorf("labels of %d bytes", len(got))
		}
	})
}
