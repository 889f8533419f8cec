package web

import (
	"cmp"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"path"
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

// sameWording returns, for a code, the one whose wording it shares.
func sameWording(t *testing.T) map[message.Code]string {
	t.Helper()
	source, err := files.ReadFile("page/same-wording.js")
	must(t, err)
	saidAs := map[message.Code]string{}
	for _, list := range regexp.MustCompile(`(\w+): \[([^]]*)\]`).FindAllStringSubmatch(string(source), -1) {
		for _, code := range regexp.MustCompile(`\w+`).FindAllString(list[2], -1) {
			if _, known := message.English()[message.Code(code)]; !known {
				t.Errorf("same-wording.js: no message has the code %s", code)
			}
			saidAs[message.Code(code)] = list[1]
		}
	}
	return saidAs
}

// forOperators finds the English that the page must not pass on to a visitor.
var forOperators = regexp.MustCompile(`--[a-z]|\b(index|terminal|log)\b|/api/`)

func TestABrowserIsRefusedInItsLanguage(t *testing.T) {
	for accepted, want := range map[string]string{"de,fr-CA;q=0.8": "mot de passe", "gl;q=1": "contrasinal", "": "password"} {
		r, w := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/", nil), httptest.NewRecorder()
		r.Header.Set("Accept", "text/html")
		r.Header.Set("Accept-Language", accepted)
		if askForToken(w, r); w.Code != http.StatusUnauthorized || !strings.Contains(w.Body.String(), want) || strings.Contains(w.Body.String(), "{") {
			t.Errorf("%q: got %d %s", accepted, w.Code, w.Body)
		}
	}
}

func TestEveryLanguageHasEveryMessage(t *testing.T) {
	all, err := fs.Glob(files, "page/messages/*.js")
	must(t, err)
	english, _ := messageFile(t, "page/messages/en.js")
	if len(all) < 8 || len(english) < 200 {
		t.Fatalf("found %d languages and %d messages", len(all), len(english))
	}
	saidAs := sameWording(t)
	for _, file := range all {
		names, codes := messageFile(t, file)
		for _, name := range english {
			if !slices.Contains(names, name) {
				t.Errorf("%s lacks %s", file, name)
			}
		}
		for code := range codes {
			if _, known := message.English()[message.Code(code)]; !known {
				t.Errorf("%s: no message has the code %s", file, code)
			}
		}
		for code, wording := range message.English() {
			text := cmp.Or(codes[string(code)], codes[saidAs[code]])
			if text == "" && (path.Base(file) != "en.js" || forOperators.MatchString(wording.Cause+" "+wording.Cure)) {
				t.Errorf("%s lacks the code %s; translate it, or list it in same-wording.js", file, code)
			}
			for _, place := range regexp.MustCompile(`\{[a-z]+\}`).FindAllString(text, -1) {
				if !strings.Contains(wording.Cause+wording.Cure, place) {
					t.Errorf("%s: %s has no argument %s", file, code, place)
				}
			}
		}
	}
}
