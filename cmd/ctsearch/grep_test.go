package main

import (
	"io"
	"regexp"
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
