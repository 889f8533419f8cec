package jsonrecord

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
)

var records = []struct{ line, id, text, problem string }{
	{line: `{"id":"a","text":"él comió"}`, id: "a", text: "él comió"},
	{line: " { \"text\" : \"\" ,\t\"id\" : -1.50E+3 }\r", id: "-1.50E+3"},
	{line: `{"id":12345678901234567890123,"text":"a"}`, id: "12345678901234567890123", text: "a"},
	{line: `{"id":null,"text":"a\n\"\\\/\b\f\r\t\u00F1\u0000"}`, text: "a\n\"\\/\b\f\r\tñ\x00"},
	{line: `{"text":"\ud83d\ude00 \ud83d\u0041 \ude00\ud83d\n"}`, text: "😀 \ufffdA \ufffd\ufffd\n"},
	{line: "{\"text\":\"bad \xff byte\"}", text: "bad \xff byte"},
	{line: `{"te\u0078t":"a","meta":{"text":1,"id":[true,false,null,{},[]]}}`, text: "a"},
	{line: `{"text":1,"text":"last"}`, text: "last"},
	{line: `{"Text":"a"}`, problem: `no "text" field`},
	{line: `{"text":null}`, problem: `field "text" is not a string`},
	{line: `{"id":[1],"text":"a"}`, problem: `field "id" is neither a string nor a number`},
	{line: `["text"]`, problem: "not a JSON object"},
	{line: `{"text":"a`, problem: "malformed JSON: the line ends too soon"},
	{line: `{"text":"a",}`, problem: `malformed JSON: unexpected "}" at byte 13`},
	{line: `{"text":"a"} x`, problem: `malformed JSON: unexpected "x" at byte 14`},
	{line: `{"text":"\x"}`, problem: `malformed JSON: unexpected "x" at byte 11`},
	{line: "{\"text\":\"a\tb\"}", problem: `malformed JSON: unexpected "\t" at byte 11`},
	{line: `{"id":01,"text":"a"}`, problem: `malformed JSON: unexpected "1" at byte 8`},
}

func TestParse(t *testing.T) {
	for _, c := range records {
		id, text, err := Parse([]byte(c.line), "id", "text", nil)
		problem := ""
		if err != nil {
			problem = err.Error()
		}
		if string(id) != c.id || string(text) != c.text || problem != c.problem {
			t.Errorf("%s: got %q, %q, %q", c.line, id, text, problem)
		}
	}
}

// reference is Parse written with encoding/json.
func reference(line []byte) (id, text string, ok bool) {
	var fields map[string]json.RawMessage
	if json.Unmarshal(line, &fields) != nil || !bytes.HasPrefix(fields["text"], []byte(`"`)) {
		return "", "", false
	}
	if raw := fields["id"]; len(raw) > 0 && json.Unmarshal(raw, &id) != nil {
		if !strings.Contains("-0123456789", string(raw[:1])) {
			return "", "", false
		}
		id = string(raw)
	}
	err := json.Unmarshal(fields["text"], &text)
	return id, text, err == nil
}

func checkAgainstReference(t *testing.T, line []byte) {
	t.Helper()
	wantID, wantText, ok := reference(line)
	id, text, err := Parse(bytes.Clone(line), "id", "text", nil)
	// Going through runes replaces invalid bytes as encoding/json does.
	if ok != (err == nil) || string(bytes.Runes(id)) != wantID || string(bytes.Runes(text)) != wantText {
		t.Fatalf("%.200q: got %q, %q, %v; want %q, %q, %v", line, id, text, err, wantID, wantText, ok)
	}
}

func TestMutatedRecordsAgreeWithEncodingJSON(t *testing.T) {
	const alphabet = "{}[]\",:\\ u0d8-.e\x00\x1f!#\xa2\xdc"
	random := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		line := []byte(records[random.IntN(len(records))].line)
		for range random.IntN(3) {
			line[random.IntN(len(line))] = alphabet[random.IntN(len(alphabet))]
		}
		if random.IntN(8) == 0 {
			line = line[:random.IntN(len(line))]
		}
		checkAgainstReference(t, line)
	}
}

func TestEveryByteAtEveryAlignment(t *testing.T) {
	for b := range 256 {
		for at := range 17 {
			text := bytes.Repeat([]byte("a"), 17)
			text[at] = byte(b)
			checkAgainstReference(t, []byte(`{"text":"`+string(text)+`"}`))
		}
	}
}

func TestNestingLimit(t *testing.T) {
	for _, depth := range []int{maxDepth - 1, maxDepth} {
		checkAgainstReference(t, []byte(`{"text":"","a":`+strings.Repeat("[", depth)+strings.Repeat("]", depth)+"}"))
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range records {
		f.Add([]byte(c.line))
	}
	f.Fuzz(checkAgainstReference)
}
