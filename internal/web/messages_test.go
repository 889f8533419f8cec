package web

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// messageFile returns the names of a language's messages, each after its group's, and its texts by code.
func messageFile(t *testing.T, file string) (names []string, codes map[string]string) {
	t.Helper()
	source, err := files.ReadFile(file)
	must(t, err)
	_, rest, _ := strings.Cut(string(source), "export const messages")
	own, coded, _ := strings.Cut(rest, "\n};")
	own = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'[^']*'|`+"`[^`]*`").ReplaceAllString(own, "")
	group := ""
	for _, found := range regexp.MustCompile(`(\n  )?\b(\w+):`).FindAllStringSubmatch(own, -1) {
		if found[1] != "" {
			group = found[2]
		}
		names = append(names, group+"."+found[2])
	}
	codes = map[string]string{}
	for _, found := range regexp.MustCompile(`(?m)^  (\w+): (.*),$`).FindAllStringSubmatch(coded, -1) {
		codes[found[1]] = found[2]
	}
	return names, codes
}

func TestEveryLanguageHasEveryMessage(t *testing.T) {
	all, err := fs.Glob(files, "page/messages/*.js")
	must(t, err)
	english, _ := messageFile(t, "page/messages/en.js")
	if len(all) < 2 || len(english) < 200 {
		t.Fatalf("found %d languages and %d messages", len(all), len(english))
	}
	for _, file := range all {
		names, codes := messageFile(t, file)
		for _, name := range english {
			if !slices.Contains(names, name) {
				t.Errorf("%s lacks %s", file, name)
			}
		}
		for code, text := range codes {
			wording, known := message.English()[message.Code(code)]
			if !known {
				t.Errorf("%s: no message has the code %s", file, code)
			}
			for _, place := range regexp.MustCompile(`\{[a-z]+\}`).FindAllString(text, -1) {
				if !strings.Contains(wording.Cause+wording.Cure, place) {
					t.Errorf("%s: %s has no argument %s", file, code, place)
				}
			}
		}
	}
}
