package cli

import (
	"strings"
	"testing"
)

func inOldLetters(t *testing.T) {
	inStoreOf(t, "es", map[string]string{
		"d/a.txt": "la mujer hace casa\n", "d/b.txt": "la muger fazia caza\n", "d/c.txt": "vna muxer, dos mugeres\n", "d/d.txt": "truxo un vido, eso, agua\n",
	})
}

func TestOlderSpellingsWorkWhereverAWordDoes(t *testing.T) {
	inOldLetters(t)
	for query, want := range map[string]string{
		"spelling:mujer": "a b c", `spelling:"una mujer"`: "c", `"la spelling:mujer"`: "a b", "spelling:mujer NEAR/1 dos": "c",
		"spelling:lemma:hacer": "a b", "lemma:hacer": "a", "spelling:stem:hacían": "a b", "la -spelling:hacía": "a", "spelling:(una mujeres)": "c",
	} {
		ctsearch(t, "grep", "s.cts", "-l", query).prints("d/" + strings.ReplaceAll(want, " ", ".txt\nd/") + ".txt\n")
	}
	ctsearch(t, "grep", "s.cts", "-l", "--spellings", "lemma:hacer mujer =caza").prints("d/b.txt\n").saysNothing()
	ctsearch(t, "search", "s.cts", "--spellings", "--any", "--lemma", "--count", "hacer uno").prints("4\n")
	ctsearch(t, "words", "s.cts", "--spellings", "mujer").shows("muger").shows("muxer")
	ctsearch(t, "kwic", "s.cts", "--spellings", "mujer").shows("muxer")
	ctsearch(t, "search", "s.cts", "--spellings", "--exact", "mujer").fails("--spellings")
	ctsearch(t, "search", "s.cts", "spelling:muj*").fails("spelling:")
}

func TestAMissedSpellingGetsAHint(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"d/a.txt": strings.Repeat("mujer dijo casa ", 40), "d/b.txt": strings.Repeat("muger caza ", 4) + "dixo hazer"})
	ctsearch(t, "search", "s.cts", "--count", "la mujer").says("mujer is also written muger here, which this search misses; try: --spellings\n")
	ctsearch(t, "search", "s.cts", "--count", "hacer").says("hazer")
	for _, query := range []string{"dijo", "casa", "=mujer", "spelling:mujer", "lemma:mujer"} {
		ctsearch(t, "search", "s.cts", "--count", query).succeeds().saysNothing()
	}
	ctsearch(t, "search", "s.cts", "--count", "mujer", "--where", "path:a.txt").succeeds().saysNothing()
}

func TestVariantsAddTheUsersPairs(t *testing.T) {
	inOldLetters(t)
	writeFiles(t, map[string]string{"v.csv": "\xff\xfev\x00i\x00d\x00o\x00;\x00v\x00i\x00o\x00\r\x00\n\x00", "v.tsv": "trajo\ttruxo\n", "bad.txt": "a b\nc\n"})
	ctsearch(t, "grep", "s.cts", "-l", "spelling:vio").exits(1)
	ctsearch(t, "grep", "s.cts", "-l", "spelling:vio", "--variants", "v.csv").prints("d/d.txt\n")
	ctsearch(t, "grep", "s.cts", "-l", "lemma:traer", "--spellings", "--variants", "v.tsv", "--where", "path:d").prints("d/d.txt\n")
	ctsearch(t, "grep", "s.cts", "-l", "trajo", "--variants", "v.tsv").exits(1).says("try: --spellings")
	ctsearch(t, "search", "s.cts", "a", "--variants", "bad.txt").fails("--variants bad.txt: line 2:")
	ctsearch(t, "serve", "s.cts", "--variants", "none.txt").fails("--variants none.txt:")
	url := serving(t, "s.cts", "--variants", "v.tsv", "--where", "path:d")
	if _, body := fetch(t, url+"api/forms?q=trajo&spellings=1", ""); !strings.Contains(body, `"truxo"`) {
		t.Errorf("the server answers %s", body)
	}
}
