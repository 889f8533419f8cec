package cli

import (
	"io"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestGrep(t *testing.T) {
	inLibrary(t)
	const a1, a5, b1 = "docs/a.txt:1:El mar, la mar.", "docs/a.txt:5:sin mar", "docs/b.txt:1:él comió junto al mar"
	const a2, a3, a4, a6 = "docs/a.txt-2-Una canción", "docs/a.txt-3-de cuna", "docs/a.txt-4-y otra Canción", "docs/a.txt-6-"
	for line, want := range map[string]string{
		"mar":                  lines(a1, a5, b1),
		"-nwi mar":             lines(a1, a5, b1),
		"mar -m1":              lines(a1, b1),
		"mar -c":               lines("docs/a.txt:2", "docs/b.txt:1"),
		"mar -c -o":            lines("docs/a.txt:3", "docs/b.txt:1"),
		"mar -c -m1 -C1":       lines("docs/a.txt:1", "docs/b.txt:1"),
		"mar -l":               lines("docs/a.txt", "docs/b.txt"),
		"mar -A1":              lines(a1, a2, "--", a5, a6, "--", b1),
		"mar -B1":              lines(a1, "--", a4, a5, "--", b1),
		"mar -C1":              lines(a1, a2, "--", a4, a5, a6, "--", b1),
		"mar -A1 -C2":          lines(a1, a2, a3, a4, a5, a6, "--", b1),
		"cancion -o":           lines("docs/a.txt:2:canción", "docs/a.txt:4:Canción"),
		`"cancion de cuna" -o`: lines("docs/a.txt:2:canción", "docs/a.txt:3:de cuna"),
	} {
		ctsearch(t, strings.Fields("grep s.cts "+line)...).succeeds().prints(want).saysNothing()
	}
	ctsearch(t, "grep", "s.cts", "ballena", "-c").exits(1).prints("").saysNothing()
	ctsearch(t, "grep", "s.cts", "mar", "-m0").exits(1).prints("")
	ctsearch(t, "grep", "s.cts", "NOT mar").exits(1).prints("").says("selects 1 document")
}

// What is expected is what ripgrep prints into a pipe with -H -n before the flags.
func TestGrepTakesRipgrepsFlags(t *testing.T) {
	inLibrary(t)
	for line, want := range map[string]string{
		"-I -H cuna":              "docs/a.txt:3:de cuna\n",
		"-H -I cuna":              "3:de cuna\n",
		"-N cuna":                 "docs/a.txt:de cuna\n",
		"-N -n cuna":              "docs/a.txt:3:de cuna\n",
		"-IN -B1 cuna":            "Una canción\nde cuna\n",
		"-I -c mar":               "2\n1\n",
		"-I -l cuna":              "docs/a.txt\n",
		"-q mar":                  "",
		"-l -0 mar":               "docs/a.txt\x00docs/b.txt\x00",
		"-c -0 cuna":              "docs/a.txt\x001\n",
		"-0 -B1 cuna":             "docs/a.txt\x002-Una canción\ndocs/a.txt\x003:de cuna\n",
		"-l -e cuna -e casa":      "docs/a.txt\ndocs/c.txt\n",
		"--column junto":          "docs/b.txt:1:12:él comió junto al mar\n",
		"--column -I -B1 cuna":    "2-Una canción\n3:4:de cuna\n",
		"--column -Io -m1 mar":    "1:4:mar\n1:12:mar\n1:21:mar\n",
		"--vimgrep -m1 mar":       "docs/a.txt:1:4:El mar, la mar.\ndocs/a.txt:1:12:El mar, la mar.\ndocs/b.txt:1:21:él comió junto al mar\n",
		"--color=always -IN cuna": "de " + styleMatch + "cuna" + styleEnd + "\n",
	} {
		ctsearch(t, strings.Fields("grep s.cts "+line)...).succeeds().prints(want).saysNothing()
	}
	for _, flag := range []string{"--color=never", "--vimgrep"} {
		ctsearchWith(t, inColour, "grep", "s.cts", "cuna", "--column", flag).prints("docs/a.txt:3:4:de cuna\n")
	}
	ctsearch(t, "grep", "s.cts", "-q", "nino").exits(1).prints("").saysNothing()
	ctsearch(t, "grep", "s.cts", "-l", "-e", "-cuna mar").prints("docs/b.txt\n")
	ctsearch(t, "grep", "s.cts", "-N", "--json", "cuna").shows(`"line_number":null`)
	ctsearch(t, "grep", "-h").succeeds().shows("--vimgrep")
	ctsearch(t, "grep", "s.cts", "-q", "(mar").fails("never closed")
	ctsearch(t, "grep", "s.cts", "-e", "(mar", "-e", "casa)").fails("never closed")
	ctsearch(t, "grep", "s.cts", "-e", "mar", "docs").fails("only STORE is an argument")
}

func TestALongLineIsWholeInJSON(t *testing.T) {
	type data struct {
		Text  string
		Bytes []byte
	}
	for _, end := range []string{"mar\n", "mar \xff\n"} {
		text := strings.Repeat(`añil "€" `, 40_000) + end
		inFolder(t, map[string]string{"a": "antes\n" + text + "después"})
		ctsearch(t, "index", "s.cts", "a", "--encoding", "utf-8").succeeds()
		messages := strings.Split(ctsearch(t, "grep", "s.cts", "mar", "--json").succeeds().out, "\n")
		if got := decode[struct{ Data struct{ Lines data } }](t, messages[1]).Data.Lines; got.Text+string(got.Bytes) != text {
			t.Errorf("the line that ends in %q came back changed", end)
		}
	}
}

func TestALongLineIsHeldOnce(t *testing.T) {
	text := strings.Repeat("cielo azul, ", 1<<20) + "mar"
	inStoreOf(t, "es", map[string]string{"a": text})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	ctsearchWith(t, func(c *console) { c.out.Reset(io.Discard) }, "grep", "s.cts", "mar", "--json").succeeds()
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 3*uint64(len(text)) { // the race detector makes a copy
		t.Errorf("%d bytes were allocated for a line of %d", after.TotalAlloc-before.TotalAlloc, len(text))
	}
}

func TestOnlyATerminalGetsTextEscaped(t *testing.T) {
	const text = "\x1b[2J mar\tañil \xff"
	inFolder(t, map[string]string{"a": text + "\r\n"})
	ctsearch(t, "index", "s.cts", "a", "--encoding", "utf-8").succeeds()
	ctsearch(t, "grep", "s.cts", "mar").prints("a:1:" + text + "\n")
	ctsearch(t, "grep", "s.cts", "mar", "--json").shows(`"lines":{"bytes":"G1sySiBtYXIJYcOxaWwg/wo="}`)
	ctsearch(t, "cat", "s.cts").prints(text + "\r\n")
	ctsearchWith(t, onTerminal, "cat", "s.cts").prints("\\x1b[2J mar\tañil \\xff\n")
	ctsearchWith(t, onTerminal, "grep", "s.cts", "mar").prints("a:1:\\x1b[2J mar\tañil \\xff\n")
	ctsearchWith(t, inColour, "grep", "s.cts", "mar").
		prints("\x1b[35ma\x1b[0m:\x1b[32m1\x1b[0m:\\x1b[2J \x1b[1;31mmar\x1b[0m\tañil \\xff\n")
}

// The expected messages are ripgrep's for the same file, apart from the times and
// the order of the summary's fields.
func TestGrepJSON(t *testing.T) {
	inLibrary(t)
	got := ctsearch(t, "grep", "s.cts", "cuna", "-B1", "--json").succeeds()
	got.out = regexp.MustCompile(`\{"secs":\d+,"nanos":\d+,"human":"[\d.]+s"\}`).ReplaceAllString(got.out, "0")
	const path = `"path":{"text":"docs/a.txt"}`
	const stats = `"stats":{"elapsed":0,"searches":1,"searches_with_match":1,"bytes_searched":79,"bytes_printed":379,"matched_lines":1,"matches":1}`
	got.prints(lines(
		`{"type":"begin","data":{`+path+`}}`,
		`{"type":"context","data":{`+path+`,"lines":{"text":"Una canción\n"},"line_number":2,"absolute_offset":16,"submatches":[]}}`,
		`{"type":"match","data":{`+path+`,"lines":{"text":"de cuna\n"},"line_number":3,"absolute_offset":29,`+
			`"submatches":[{"match":{"text":"cuna"},"start":3,"end":7}]}}`,
		`{"type":"end","data":{`+path+`,"binary_offset":null,`+stats+`}}`,
		`{"type":"summary","data":{"elapsed_total":0,`+stats+`}}`))
}

func TestPrintingALineDoesNotAllocate(t *testing.T) {
	inLibrary(t)
	line := &index.Line{ID: "docs/a.txt", Number: 1000, Offset: 50_000, Text: []byte("El mar, la mar."), Marks: [][2]int{{3, 6}, {11, 14}}}
	must(t, reading("s.cts", func(ix *index.Index) error {
		for _, flags := range []grepFlags{{}, {onlyMatching: true}, {count: true}, {json: true}} {
			for _, set := range []setting{input(""), inColour} {
				c := newConsole(nil, io.Discard, io.Discard)
				set(c)
				printer := flags.printer(c, ix, index.GrepOptions{})
				if allocations := testing.AllocsPerRun(100, func() { must(t, printer.print(line)) }); allocations > 0 {
					t.Errorf("%+v, colour %t: %v allocations a line", flags, c.colour, allocations)
				}
			}
		}
		return nil
	}))
}
