package web

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
)

func (r reply) warnings() []string {
	r.t.Helper()
	return decode[struct{ Warnings []string }](r).Warnings
}

func TestIgnoredParametersAreReported(t *testing.T) {
	s := startWith(t, library)
	for path, want := range map[string]string{
		"search?q=mar&snipets=1":           `the unknown parameter "snipets" was ignored; did you mean "snippets"?`,
		"search?q=mar&setm=1":              `did you mean "stem"?`,
		"search?q=mar&N=1":                 `did you mean "n"?`,
		"search?q=mar&were=":               `did you mean "where"?`,
		"search?query=mar":                 `did you mean "q"?`, // beside the error that it causes
		"collocates?q=mar&min-freq=1":      `did you mean "min_freq"?`,
		"collocates?q=mar&min=1":           `did you mean "min_freq"?`,
		"stats?limit=1":                    `"limit" was ignored; this route takes sizes, where`,
		"site?x=1":                         `this route takes none`,
		"stats?%0d%0a%ff%3c=1":             `"\r\n\xff<"`,
		"stats?" + strings.Repeat("x", 99): `"` + strings.Repeat("x", maxQuotedName) + `..."`,
	} {
		if got := s.get("/api/" + path).warnings(); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%s warns %q, want %s", path, got, want)
		}
	}
	for _, path := range []string{"search?q=mar&where=path:*&where=path:a*", "search?q=&q=mar", "text?id=a.txt&id_base64=YS50eHQ="} {
		if got := s.get("/api/" + path).has(http.StatusOK).warnings(); got != nil {
			t.Errorf("%s warns %q", path, got)
		}
	}
	if got := s.get("/api/stats?a&b&c&d&e&f&g").warnings(); len(got) != maxWarnings+1 || got[maxWarnings] != "and 2 more" {
		t.Errorf("seven unknown parameters give %q", got)
	}
}

func TestEveryRouteWarnsOfOnlyWhatItDoesNotKnow(t *testing.T) {
	s, spec := startWith(t, library), readSpecification(t)
	for route := range s.answers {
		for _, value := range []string{"", "1", "nonsense"} {
			values := url.Values{"zzz": {"1"}}
			for _, p := range spec.parameters(route) {
				values.Set(p.Name, value)
			}
			if got := s.get(route + "?" + values.Encode()).warnings(); len(got) != 1 || !strings.Contains(got[0], `"zzz"`) {
				t.Errorf("%s with every parameter %q warns %q", route, value, got)
			}
		}
	}
}

func TestAParameterThatTakesOneValueIsRefusedTwice(t *testing.T) {
	s, spec := startWith(t, library), readSpecification(t)
	tried := 0
	for route := range s.answers {
		for _, p := range spec.parameters(route) {
			if p.Schema.Type != "array" {
				values := url.Values{"q": {"mar"}, "id": {"a.txt"}}
				values[p.Name] = []string{"1", "2"}
				s.get(route+"?"+values.Encode()).has(http.StatusBadRequest, p.Name+`\" takes one value`)
				tried++
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d parameters were tried", tried)
	}
}

func TestANewRouteWarnsUnaided(t *testing.T) {
	s := start(t, newStore(t, library), Options{}, func(s *server) {
		s.answers["/api/new"] = func(_ context.Context, p *parameters) (any, error) {
			p.all("colour")
			return struct{}{}, nil
		}
	})
	s.get("/api/new?color=1").is(`{"warnings":["the unknown parameter \"color\" was ignored; did you mean \"colour\"?"],` +
		`"warning_codes":[{"code":"parameter_misspelt","args":{"name":"\"color\"","option":"colour"}}]}`)
}

func TestTablesWarnInHeaders(t *testing.T) {
	s := startWith(t, library)
	for _, format := range []string{"csv", "tsv"} {
		path := "/api/words?format=" + format
		plain, warned := s.get(path), s.get(path+"&ofset=1&a%C3%B1o%0d%0a=1")
		got, want := warned.header.Values(warningHeader), s.get("/api/words?ofset=1&a%C3%B1o%0d%0a=1").warnings()
		if len(got) != 2 || !slices.Equal(got, want) || warned.body != plain.body || plain.header.Get(warningHeader) != "" {
			t.Errorf("%s warns %q, want %q, in %q", format, got, want, warned.body)
		}
	}
}
