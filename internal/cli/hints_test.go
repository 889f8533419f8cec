package cli

import (
	"strings"
	"testing"
)

func TestHintsLeaveTheAnswerAlone(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"d/a.txt": strings.Repeat("el señor vio el mar\n", 10), "d/ocr.txt": "el senor, mar | cielo\n"})
	ctsearch(t, "grep", "s.cts", "senor").succeeds().prints("d/ocr.txt:1:el senor, mar | cielo\n").says("try: señor\n")
	ctsearch(t, "grep", "s.cts", "mar", "d/a.txt").exits(1).prints("").says("try: mar path:d/a.txt\n")
	ctsearch(t, "search", "s.cts", "mar|cielo", "--count").succeeds().prints("1\n").says("try: mar OR cielo\n")
	ctsearch(t, "search", "s.cts", `"mar cielo"~3`).exits(2).says("bad query").says("try: mar NEAR/3 cielo\n")
	for _, command := range []string{"search", "grep", "kwic", "collocates", "words"} {
		ctsearch(t, command, "s.cts", "señ.*").says("try: /señ.*/\n")
		ctsearchWith(t, onTerminal, command, "s.cts", "señ.*").says("try: /señ.*/\n")
	}
	ctsearchWith(t, input("mar|cielo\nsenor\n"), "search", "s.cts", "--stdin", "--count").prints("1\n1\n").saysNothing()
	ctsearch(t, "grep", "s.cts", "-q", "senor").succeeds().saysNothing()
}
