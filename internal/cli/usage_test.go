package cli

import (
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestMistakesGetOneLineAndChangeNothing(t *testing.T) {
	inLibrary(t)
	record := "ctsearch-store 99 {}\n"
	record = fmt.Sprintf("%08x %s", crc32.Checksum([]byte(record), crc32.MakeTable(crc32.Castagnoli)), record)
	writeFiles(t, map[string]string{
		"newer.cts/ctsearch.manifest": record + record, "newer.cts/ctsearch.lock": "",
		"binary/x": strings.Repeat("\x00\x01\x02", 100),
	})
	before := readFiles(t, ".")
	for line, cause := range map[string]string{
		"serach s.cts mar":                         `unknown command "serach"; did you mean search?`,
		"serach s.cts mar -n 3":                    "did you mean search?",
		"help nothing":                             `unknown command "nothing"; see ctsearch --help`,
		"completion csh":                           "bash|zsh|fish|powershell",
		"search":                                   "usage: ctsearch search STORE QUERY",
		"search s.cts":                             "either a QUERY or --stdin",
		"search s.cts mar --stdin":                 "either a QUERY or --stdin",
		"search s.cts mar --jsno":                  "unknown flag: --jsno; see ctsearch search --help\n",
		"search s.cts mar -casa":                   "put -- before",
		"search s.cts mar -n -1":                   "whole number",
		"search s.cts mar --algorithm fast":        "choose from auto, boyer-moore",
		"search s.cts mar --exact --stem":          "either --exact or --stem",
		"search s.cts mar --count --count-matches": "either --count or --count-matches",
		"search s.cts --stdin --explain":           "one query",
		`search s.cts la "mar`:                     "bad query at column 4",
		`search docs la "mar`:                      "bad query at column 4",
		"grep docs mar OR":                         "bad query",
		"grep s.cts -m0 mar OR":                    "bad query",
		"search missing mar":                       "missing: no such store or folder",
		"search binary mar":                        "binary is not a store, and has no documents",
		"search newer.cts mar":                     "newer version",
		"index newer.cts docs":                     "newer version",
		"index docs s.cts":                         "left alone; name the store first",
		"index docs/a.txt docs/b.txt":              "left alone",
		"index new.cts missing":                    "missing",
		"index new.cts docs --encoding morse":      "unknown encoding",
		"index new.cts docs binary --strict":       "binary data",
		"ls docs":                                  "not a ctsearch store; make one with",
		"ls s.cts --json --csv":                    "only one of",
		"compact missing":                          "no such store",
		"rm s.cts docs/a.txt docs/z.txt":           "nothing was removed",
		"cat s.cts docs/z.txt":                     "no such document",
		"cat s.cts --lines x":                      "--lines x: expected FIRST:LAST",
		"cat s.cts --lines 0:1":                    "expected FIRST:LAST",
		"cat s.cts --lines 3:2":                    "expected FIRST:LAST",
		"cat s.cts --bytes 3":                      "expected OFFSET:LENGTH",
		"cat s.cts --bytes 1:1 --lines 1":          "either --bytes or --lines",
		"extract s.cts s.cts":                      "is a store",
		"words s.cts la mar":                       "one word or one pattern",
		"stem":                                     "--lang",
	} {
		ctsearch(t, strings.Fields(line)...).fails(cause)
	}
	ctsearch(t, "index", "", "docs").fails("usage: ")
	ctsearch(t, "extract", "s.cts", "").fails("usage: ")
	ctsearch(t, "ls", "two\nlines").fails(`two\x0alines`)
	if !maps.Equal(readFiles(t, "."), before) {
		t.Error("a command that failed changed some file")
	}
}

func TestEveryCommandHasHelp(t *testing.T) {
	overview := ctsearch(t, "--help").succeeds()
	ctsearch(t, "help").succeeds().prints(overview.out)
	for _, cmd := range newRoot(newConsole(nil, io.Discard, io.Discard)).Commands() {
		overview.shows("\n  " + cmd.Name() + " ")
		help := ctsearch(t, cmd.Name(), "--help").succeeds().shows("Examples:\n")
		ctsearch(t, "help", cmd.Name()).succeeds().prints(help.out)
	}
}

func TestVersion(t *testing.T) {
	ctsearch(t, "--version").succeeds().prints("ctsearch version " + Version + "\n")
}

func TestCompletion(t *testing.T) {
	inLibrary(t)
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		ctsearch(t, "completion", shell).succeeds().shows("__complete")
	}
	const files, nothingMore, onlyFolders = ":0", ":4", ":16"
	for typed, want := range map[string]string{
		"sea":                  lines("search", nothingMore),
		"help gr":              lines("grep", nothingMore),
		"search ":              lines(onlyFolders),
		"search s.cts ":        lines(nothingMore),
		"grep s.cts -A ":       lines(nothingMore),
		"extract s.cts ":       lines(onlyFolders),
		"index s.cts ":         lines(files),
		"index s.cts --model ": lines("joined", "spaceless", "segmented", nothingMore),
		"cat s.cts docs/b":     lines("docs/b.txt", nothingMore),
		"rm missing ":          lines(nothingMore),
	} {
		ctsearch(t, strings.Split("__completeNoDesc "+typed, " ")...).succeeds().prints(want)
	}
}

func TestAFlagThatTakesOneValueIsRefusedTwice(t *testing.T) {
	inLibrary(t)
	lists := []string{"where", "against", "show", "facet", "include", "exclude", "fields", "columns", "regexp", "stopwords", "allow-host", "allow-origin", "forget", "metadata", "metadata-key", "metadata-split"}
	tried := 0
	for _, cmd := range newRoot(newConsole(nil, io.Discard, io.Discard)).Commands() {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if f.NoOptDefVal == "" && !slices.Contains(lists, f.Name) && !slices.Contains([]string{"comparemethod", "freqby"}, cmd.Name()+f.Name) {
				ctsearch(t, cmd.Name(), "--"+f.Name, "1", "--"+f.Name+"=2").fails("--" + f.Name + ` takes one value, and was given "1" and "2"`)
				tried++
			}
		})
	}
	if tried < 60 {
		t.Errorf("only %d flags were tried", tried)
	}
	ctsearch(t, "search", "s.cts", "-n1", "mar", "--limit", "2").fails("--limit takes one value")
	ctsearch(t, "search", "s.cts", "mar", "--exact", "--exact=false").fails("--exact takes one value")
	ctsearch(t, "grep", "s.cts", "-l", "-l", "-e", "comio", "-e", "casa").succeeds().prints(lines("docs/b.txt", "docs/c.txt"))
	ctsearch(t, "compare", "docs/a.txt", "--method", "lzw", "--method", "bwt").succeeds().shows("lzw").shows("bwt")
	ctsearch(t, "search", "s.cts", "--count", "--", "mar", "-n", "-n").succeeds()
}

func TestAnEmptyFilterDoesNotStandForEveryDocument(t *testing.T) {
	inFolder(t, nil)
	for _, args := range [][]string{
		{"serve", "s.cts", "--where"}, {"pack", "s.cts", "s.cta", "--where"}, {"extract", "s.cts", "out", "--where"},
		{"keywords", "s.cts", "--where"}, {"keywords", "s.cts", "--where", "path:a", "--against"},
	} {
		ctsearch(t, append(args, "")...).fails("the filter is empty")
	}
}
