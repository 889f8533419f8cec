package cli

import (
	"bufio"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unicode/utf8"
)

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestOutputThatCannotBeWritten(t *testing.T) {
	inLibrary(t)
	failing := func(err error) setting {
		return func(c *console) {
			input("mar\n")(c)
			c.out = bufio.NewWriterSize(failingWriter{err}, 16)
		}
	}
	for _, args := range [][]string{
		{"search", "s.cts", "mar"}, {"search", "s.cts", "--stdin"}, {"search", "s.cts", "ballena", "--count"},
		{"grep", "s.cts", "mar"}, {"grep", "s.cts", "mar", "--json"}, {"cat", "s.cts"}, {"ls", "s.cts"},
		{"stats", "s.cts"}, {"stem", "--lang", "es"}, {"verify", "s.cts"},
	} {
		ctsearchWith(t, failing(syscall.EPIPE), args...).succeeds().saysNothing()
		ctsearchWith(t, failing(syscall.ENOSPC), args...).fails("no space left")
	}
}

func TestNumbersForPeople(t *testing.T) {
	for _, test := range [][2]string{
		{counted(1, "word"), "1 word"}, {counted(0, "word"), "0 words"}, {counted(999, "word"), "999 words"},
		{counted(1_234_567, "word"), "1,234,567 words"},
		{byteSize(999), "999 B"}, {byteSize(1000), "1.0 kB"}, {byteSize(999_950), "1.0 MB"}, {byteSize(52_140_000_000), "52.1 GB"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %s, want %s", test[0], test[1])
		}
	}
}

func TestOutputFitsATerminal(t *testing.T) {
	const columns, id = 80, "biblioteca/novelas-del-siglo-diecinueve/fortunata-y-jacinta.txt"
	inStoreOf(t, "es", map[string]string{id: strings.Repeat("extraordinariamente desproporcionadas ", 20) + "mar" + strings.Repeat(" interminablemente", 20)})
	fitted := func(args ...string) outcome {
		got := ctsearchWith(t, func(c *console) { c.terminal, c.columns = true, columns }, args...).succeeds()
		for line := range strings.SplitSeq(got.out, "\n") {
			if utf8.RuneCountInString(line) > columns {
				t.Errorf("%q: too long: %s", args, line)
			}
		}
		return got
	}
	for _, args := range [][]string{{"search", "s.cts", "mar"}, {"ls", "s.cts"}} {
		got, whole := fitted(args...).out, ctsearchWith(t, onTerminal, args...).out
		if got == whole || !slices.Equal(strings.Fields(got), strings.Fields(whole)) {
			t.Errorf("%q printed\n%s\nfor\n%s", args, got, whole)
		}
	}
	fitted("kwic", "s.cts", "mar").prints("…ata-y-jacinta.txt:1  …amente desproporcionadas  mar  interminablemente intermi…\n")
}

func TestProgressShowsTheTotal(t *testing.T) {
	inLibrary(t)
	size := byteSize(int64(len(ctsearch(t, "cat", "s.cts").out)))
	watched := func(c *console) { c.showsProgress = true }
	for _, line := range []string{"verify s.cts", "extract s.cts out", "compact s.cts", "pack s.cts s.cta"} {
		ctsearchWith(t, watched, strings.Fields(line)...).succeeds().says(size + " of " + size)
	}
	ctsearchWith(t, watched, "compare", "docs/a.txt", "--method", "gzip,zstd").succeeds().says("2 of 2")
}
