package corpus

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func TestRecords(t *testing.T) {
	const lines = "{\"id\":\"a\",\"text\":\"año\\n\\u20ac\"}\r\n\r\n  \n{\"text\":\"cut\n{\"id\":1.0,\"text\":\"\"}\n" +
		"{\"id\":\"b\"}\n{\"text\":\"sin id\"}"
	for _, encoding := range []string{"utf-8", "utf-8-bom", "utf-16le-bom", "utf-16be-bom", "latin1"} {
		raw := restore(t, lines, encoding)
		inTree(t, map[string]string{"a.ndjson": raw})
		for _, name := range []string{"a.ndjson", "-"} {
			r := walk(t, Options{Stdin: strings.NewReader(raw)}, name)
			expect(t, r.ids, "a", "1.0", name+":7")
			expect(t, r.texts, "año\n€", "", "sin id")
			expect(t, r.skips, name+":4: malformed JSON: the line ends too soon", name+`:6: no "text" field`)
			if d := r.documents[0]; d.Format != "jsonl" || d.Encoding != "utf-8" || !d.Extracted || d.Source.Path != name {
				t.Errorf("%s in %s: %+v", name, encoding, d)
			}
		}
	}
}

func TestOtherFieldsAndJoinedFiles(t *testing.T) {
	inTree(t, map[string]string{"a.jsonl": strings.Repeat("\ufeff"+`{"n":7,"body":"uno","text":"dos"}`+"\n", 2)})
	r := walk(t, Options{IDField: "n", TextField: "body"}, "a.jsonl")
	expect(t, r.ids, "7", "7")
	expect(t, r.texts, "uno", "uno")
}

func TestLongRecords(t *testing.T) {
	long := filler()
	raw := `{"text":"` + long + `\n","id":"a"}` + "\n" + `{"id":"b","text":"ñ"}` + "\n" + `{"id":"c","text":"` + long + `"}`
	inTree(t, map[string]string{"a.jsonl": raw})
	for _, name := range []string{"a.jsonl", "-"} {
		r := walk(t, Options{Stdin: strings.NewReader(raw)}, name)
		expect(t, r.ids, "a", "b", "c")
		expect(t, r.texts, long+"\n", "ñ", long)
	}
}

func TestWhatStandardInputIsTakenFor(t *testing.T) {
	for raw, want := range map[string]string{
		"\n{\"text\":\"a\"}":                         "jsonl",
		"{broken\n{\"text\":\"a\"}":                  "jsonl",
		"{\"name\":\"a\"}\n":                         "text",
		"{a brace opens this novel}":                 "text",
		"An example:\n{\"text\":\"a\"}":              "text",
		"{\"list\":[\n  {\"text\":\"a\"}\n]}\n":      "text",
		"{\"name\":\"" + filler() + "\"}\nand so on": "text",
	} {
		r := walk(t, Options{Stdin: strings.NewReader(raw)}, "-")
		if len(r.documents) != 1 || r.documents[0].Format != want || want == "text" && r.texts[0] != raw {
			t.Errorf("%.40q: got %.40q, want one %s document", raw, r.texts, want)
		}
	}
}

func TestReadErrorKeepsEarlierRecords(t *testing.T) {
	const count = 100
	line := `{"text":"` + strings.Repeat("ñ", headSize/count) + "\"}\n"
	stdin := io.MultiReader(strings.NewReader(strings.Repeat(line, count)), iotest.ErrReader(errors.New("broken")))
	r := walk(t, Options{Stdin: stdin}, "-")
	expect(t, r.skips, fmt.Sprintf("-:%d: unreadable from here on: broken", count+1))
	if len(r.ids) != count {
		t.Errorf("got %d records", len(r.ids))
	}
}

func TestARecordAllocatesOnlyItsID(t *testing.T) {
	const count = 5000
	inTree(t, map[string]string{"a.jsonl": strings.Repeat(`{"id":"a/1","text":"a\nñ","tags":[1,{"b":null}]}`+"\n", count)})
	allocations := testing.AllocsPerRun(1, func() {
		must(t, Walk(t.Context(), []string{"a.jsonl"}, Options{}, func(*Document) error { return nil }))
	})
	if allocations > count+200 {
		t.Errorf("%v allocations for %d records", allocations, count)
	}
}

func TestLineReaderAgreesWithSplit(t *testing.T) {
	const maxLine, tooLong = 12, "(too long)"
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		raw := make([]byte, 1+random.IntN(80))
		for i := range raw {
			raw[i] = "abcdefg\n"[random.IntN(8)]
		}
		want := strings.Split(strings.TrimSuffix(string(raw), "\n"), "\n")
		for i, line := range want {
			if len(line) > maxLine {
				want[i] = tooLong
			}
		}
		s := stream{rest: iotest.DataErrReader(iotest.HalfReader(strings.NewReader(string(raw))))}
		must(t, s.load(make([]byte, 1+random.IntN(20))))
		var got []string
		for lines := newLineReader(s, maxLine); ; {
			line, err := lines.next()
			if errors.Is(err, errLongLine) {
				line = []byte(tooLong)
			} else if err != nil {
				break
			}
			got = append(got, string(line))
		}
		expect(t, got, want...)
	}
}

func TestJSONInAnyLayout(t *testing.T) {
	long := filler()
	const a, b = `{"id":"a","text":"año}\"]"}`, "{\n  \"meta\": {\"text\": [1]},\n  \"text\": \"dos\"\n}"
	for _, raw := range []string{
		"[" + a + "," + b + "]", "\ufeff[\r\n" + a + ",\r\n" + b + "\r\n]\r\n", a + b, "[" + a + "]\n[" + b + "]",
		"[" + a[:len(a)-1] + `,"padding":"` + long + `"},` + b + "]",
	} {
		inTree(t, map[string]string{"a.json": raw})
		for _, name := range []string{"a.json", "-"} {
			r := walk(t, Options{Stdin: strings.NewReader(raw)}, name)
			expect(t, r.ids, "a", name+":2")
			expect(t, r.described(), `json utf-8 true año}"]`, "json utf-8 true dos")
			expect(t, r.skips)
		}
	}
}

func TestFlawedJSON(t *testing.T) {
	const a, wrapped = `{"text":"a"}`, "{\n\"list\":[\n{\"text\":\"a\"}\n]}"
	inTree(t, map[string]string{
		"a.json": `[{"id":1},` + a + `,"x,y",null,{"text":2},` + a + ",",
		"b.json": "[" + a + `,{"text":"cor`,
		"c.json": a + "\n{\"text\":\"cut\n" + a,
		"d.json": wrapped,
	})
	r := walk(t, Options{}, ".")
	expect(t, r.ids, "a.json:2", "a.json:6", "b.json:1", "c.json:1", "c.json:3", "d.json")
	expect(t, r.texts[5:], wrapped)
	expect(t, r.skips,
		`a.json:1: no "text" field`, "a.json:3: not a JSON object", "a.json:4: not a JSON object", `a.json:5: field "text" is not a string`,
		"a.json: "+errOpenArray.Error(), "b.json:2: malformed JSON: the line ends too soon", "c.json:2: malformed JSON: the line ends too soon")
}
