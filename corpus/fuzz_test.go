package corpus

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"testing"
)

// FuzzReaders checks that no input stops a walk, and that plain text is given back.
func FuzzReaders(f *testing.F) {
	for _, seed := range []string{
		xzed,
		`{\rtf1\ansi{\fonttbl{\f0\fcharset128 a;}}\f0\'93\'8c\u-10179?\bin2 ab{\footnote n}\par}`,
		envelope + "Subject: =?latin1?Q?=F1?=\n" + multipart("mixed",
			multipart("alternative", "Content-Type: text/plain; format=flowed; delsp=yes\n\na \nb", "Content-Type: text/html\n\n<p>a"),
			attachment("Content-Type: text/plain; name*=utf-8''a", "a"),
			"Content-Type: message/rfc822\nContent-Transfer-Encoding: quoted-printable\n\nTo: a\n\n=F1=\n"),
		`[{"id":1,"text":"a\"}"},2,{"a":{"text":[]}}]`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		o := Options{Stdin: strings.NewReader(raw)}
		must(t, Walk(t.Context(), []string{"-"}, o, func(d *Document) error {
			if d.Rest != nil {
				_, _ = io.Copy(io.Discard, d.Rest) // its errors only reject the document
			}
			return nil
		}))
		r := walk(t, Options{Format: "text", Stdin: strings.NewReader(raw)}, "-")
		if len(r.texts) != 1 || restore(t, r.texts[0], r.documents[0].Encoding) != raw {
			t.Errorf("as text: got %q", r.texts)
		}
	})
}

// FuzzJSON compares with encoding/json, in both layouts.
func FuzzJSON(f *testing.F) {
	f.Add("a\\\"}],", "{[\n")
	f.Fuzz(func(t *testing.T, first, second string) {
		texts := []string{strings.ToValidUTF8(first, ""), strings.ToValidUTF8(second, "")}
		records := []map[string]any{{"text": texts[0], "x": []any{map[string]string{texts[1]: texts[0]}}}, {"text": texts[1]}}
		array, err := json.Marshal(records)
		must(t, err)
		var stream bytes.Buffer
		encoder := json.NewEncoder(&stream)
		encoder.SetIndent("", " ")
		for _, record := range records {
			must(t, encoder.Encode(record))
		}
		for _, raw := range [][]byte{array, stream.Bytes()} {
			expect(t, walk(t, Options{Encoding: "utf-8", Stdin: bytes.NewReader(bytes.ReplaceAll(raw, []byte{0x7F}, []byte(`\u007f`)))}, "-").texts, texts...)
		}
	})
}
