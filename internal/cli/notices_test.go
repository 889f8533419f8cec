package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestSkipsAndWarningsAreSummedUp(t *testing.T) {
	files := map[string]string{"in/z.xml": "<r>cor", "in/page.txt": "<html>mar</html>", "in/r.jsonl": lines("{a", "{b", "{c", "{d")}
	for i := range 9 {
		files[fmt.Sprintf("in/%d.png", i)] = strings.Repeat("\x00\x01\x02", 50)
	}
	inFolder(t, files)
	brief := ctsearch(t, "index", "s.cts", "in").succeeds().says("skipped in/2.png: binary data").says("skipped in/z.xml: truncated").
		says("skipped 9 in all: binary data").says("skipped 4 in all: malformed JSON: unexpected …").says("--verbose").
		says("warning: in/page.txt: HTML or XML was read as plain text").says("1 document added, 14 skipped, 1 warning")
	if strings.Contains(brief.messages, "3.png") {
		t.Errorf("a fourth image is named:\n%s", brief.messages)
	}
	ctsearch(t, "index", "s.cts", "in", "--verbose").succeeds().says("skipped in/8.png: binary data")
}

func TestFormatTextReadsAFileAgainAsItIs(t *testing.T) {
	const page = "<p>ni\xa4o"
	inFolder(t, map[string]string{"a.html": page})
	ctsearch(t, "index", "s.cts", "a.html", "--encoding", "cp850").succeeds()
	ctsearch(t, "index", "s.cts", "a.html", "--encoding", "cp850", "--format", "text").succeeds().says("1 replaced")
	ctsearch(t, "grep", "s.cts", "-l", `"p niño"`).prints("a.html\n")
	ctsearch(t, "extract", "s.cts", "out").succeeds()
	if got := readFiles(t, "out")["a.html"]; got != page {
		t.Errorf("got %q", got)
	}
}

func TestProgressShowsATotalWhereOneIsKnown(t *testing.T) {
	inFolder(t, map[string]string{"in/a.txt": "mar ", "in/b.txt": "la alta mar "})
	watching := func(c *console) { input("mar")(c); c.showsProgress = true }
	ctsearchWith(t, watching, "index", "s.cts", "in").succeeds().says("indexing: 16 B of 16 B")
	if said := ctsearchWith(t, watching, "index", "t.cts", "in", "-").succeeds().says("indexing").messages; strings.Contains(said, "B of 16 B") {
		t.Errorf("with a pipe: %q", said)
	}
}
