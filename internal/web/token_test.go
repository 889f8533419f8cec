package web

import (
	"encoding/base64"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// handle gives the handler a request with headers, as names and values in turn.
func (s *site) handle(path string, headers ...string) reply {
	request, w := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
	request.Host = "localhost"
	for i := 0; i < len(headers); i += 2 {
		request.Header.Add(headers[i], headers[i+1])
	}
	s.handler().ServeHTTP(w, request)
	return reply{s.t, path, w.Code, w.Header(), w.Body.String()}
}

func basic(credentials string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(credentials))
}

func TestTokenFilesAsPeopleSaveThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "token")
	read := func(contents string) (string, error) {
		must(t, os.WriteFile(path, []byte(contents), 0o600))
		return ReadToken(path)
	}
	for _, contents := range []string{
		"ñ: z", "ñ: z\n", "ñ: z\r\n", "\ufeffñ: z\r\n\r\n", "\n  ñ: z\t\r",
		"\xff\xfe\xf1\x00:\x00 \x00z\x00\r\x00\n\x00", "\xfe\xff\x00\xf1\x00:\x00 \x00z",
	} {
		if token, err := read(contents); token != "ñ: z" || err != nil {
			t.Errorf("%q gives %q, %v", contents, token, err)
		}
	}
	for contents, cause := range map[string]string{
		"": "is empty", " \r\n": "is empty", "\ufeff": "is empty", "\xff\xfe": "is empty",
		"sesame\nother": "more than one line", "sesame\xf1": "not UTF-8", "\xff\xfes\x00e": "not UTF-8", "\ufeffsesame\xf1": "not UTF-8",
		"sesame\x00": "control character", strings.Repeat("sesame", maxTokenFile): "larger than 4096 bytes",
	} {
		_, err := read(contents)
		if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), "sesame") {
			t.Errorf("%.20q gives %v, want %s", contents, err, cause)
		}
	}
}

func TestTheTokenGuardsAllButHealth(t *testing.T) {
	const token = "ábrete: sésamo"
	s := start(t, newStore(t, library), Options{Token: token, Title: "Private"})
	open := []string{"/", "/app.js", "/api/search?q=mar", sitePath, descriptionPath, metricsPath}
	for _, path := range open {
		for _, good := range []string{"Bearer " + token, "bearer  " + token, basic("ana:" + token), basic(":" + token)} {
			s.handle(path, "Authorization", good).has(http.StatusOK)
		}
	}
	closed := append(open, "/missing", "/api/missing", "/healthz/", "/healthz/../metrics")
	for route := range s.answers {
		closed = append(closed, route)
	}
	for _, path := range closed {
		for _, bad := range []string{"", "Bearer", "Bearer x", "Bearer " + token + "x", "Bearer " + token[:4], token, "Basic " + token, basic(token), basic("ana:")} {
			r := s.handle(path, "Authorization", bad).has(http.StatusUnauthorized, "needs its token")
			if offers := r.header.Values("WWW-Authenticate"); len(offers) != 2 || !strings.HasPrefix(offers[0], "Basic ") {
				t.Fatalf("%s offers %q", path, offers)
			}
		}
	}
	s.get(healthPath).is(`{"status":"ok"}`)
}
