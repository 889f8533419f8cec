package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestMetricsCountRequestsAndCommits(t *testing.T) {
	dir := newStore(t, library)
	s := start(t, dir, Options{})
	for _, path := range []string{"/api/search?q=mar", "/api/search?q=casa", "/api/search?q=(", "/", "/app.js"} {
		s.get(path)
	}
	for i := range 3 {
		s.get(fmt.Sprint("/stray", i))
		s.get(fmt.Sprint("/api/stray", i))
	}
	r := s.get(metricsPath).has(http.StatusOK,
		`ctsearch_http_requests_total{route="/api/search",status="200"} 2`, `_total{route="/api/search",status="400"} 1`,
		`_total{route="page",status="404"} 3`, `_total{route="other",status="404"} 3`,
		`ctsearch_http_request_duration_seconds_count{route="/api/search"} 3`,
		"\nctsearch_documents 3\n", "\nctsearch_commits_total 0\n", "\nctsearch_store_readable 1\n", "\nctsearch_http_requests_waiting 0\n")
	grammar := regexp.MustCompile(`^(# HELP \w+|# TYPE \w+ (counter|gauge|histogram)|\w+(\{\w+="[^"\\]+"(,\w+="[^"\\]+")*\})? [\d.e+-]+)\n$`)
	for line := range strings.Lines(r.body) {
		if !grammar.MatchString(line) || strings.Contains(line, "stray") {
			t.Errorf("the metrics have %q", line)
		}
	}
	commit(t, dir, map[string]string{"d.txt": "mar"})
	s.awaits(metricsPath, "\nctsearch_commits_total 1\n")
	s.get(metricsPath).has(http.StatusOK, "\nctsearch_documents 4\n")
}

func TestTheHistogramIsCumulative(t *testing.T) {
	s := startWith(t, nil)
	for _, took := range []time.Duration{250 * time.Millisecond, 2 * time.Second, time.Minute} {
		s.metrics.count("r", http.StatusOK, took)
	}
	s.get(metricsPath).has(http.StatusOK, `"r",le="0.1"} 0`, `"r",le="0.25"} 1`, `"r",le="1"} 1`, `"r",le="2.5"} 2`,
		`"r",le="30"} 2`, `"r",le="+Inf"} 3`, `_sum{route="r"} 62.25`, `_count{route="r"} 3`)
}

func TestMonitorsNeedNoTurn(t *testing.T) {
	s := start(t, newStore(t, library), Options{}, func(s *server) { s.turns = newTurns(0, 0) })
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	go func() { _, _ = s.request(ctx, http.MethodGet, "", "/api/search?q=mar") }()
	s.awaits(metricsPath, "\nctsearch_http_requests_waiting 1\n")
	s.get(metricsPath).has(http.StatusOK, "\nctsearch_http_requests_in_flight 2\n")
	s.get(healthPath).has(http.StatusOK)
	leave()
	s.awaits(metricsPath, `{route="/api/search",status="499"} 1`)
	s.get(metricsPath).has(http.StatusOK, "\nctsearch_http_requests_waiting 0\n")
}

func TestARequestAtWorkIsNotWaiting(t *testing.T) {
	s := start(t, newStore(t, nil), Options{}, func(s *server) {
		s.answers["/api/waiting"] = func(context.Context, *parameters) (any, error) { return s.metrics.waiting.Load(), nil }
	})
	s.get("/api/waiting").is("0")
}

func TestTheLogHasALineForEachRequest(t *testing.T) {
	const token = "a+b c/ñ"
	var logged []string
	s := start(t, newStore(t, library), Options{Token: token, Log: func(line string) { logged = append(logged, line) }})
	logs := func(want, path string, headers ...string) {
		t.Helper()
		logged = nil
		r := s.handle(path, headers...)
		pattern := fmt.Sprintf(`^time=\d{4}-\S+Z client=192.0.2.1 method=GET %s status=%d bytes=%d seconds=[\d.]+( forwarded_for=.+)?$`,
			regexp.QuoteMeta(want), r.status, len(r.body))
		if len(logged) != 1 || !regexp.MustCompile(pattern).MatchString(logged[0]) || strings.Contains(logged[0], token) {
			t.Fatalf("%.50s is logged as %q", path, logged)
		}
	}
	logs(`path=/api/search query="q=mar"`, "/api/search?q=mar", "Authorization", "Bearer "+token)
	logs(`path=/ query=""`, "/", "Authorization", basic(token+":"), "X-Forwarded-For", token)
	logs(`path=/a%0Ab query="q=\"\u202e\xff%1b"`, "/a%0Ab?q=\"\u202e\xff%1b", "X-Forwarded-For", "198.51.100.7\" x=\x1b")
	if want := ` forwarded_for="198.51.100.7\" x=\x1b"`; !strings.HasSuffix(logged[0], want) {
		t.Errorf("%s lacks %s", logged[0], want)
	}
	logs(`path=/ query=`+strings.Repeat("x", maxLogged)+`...`, "/?"+strings.Repeat("x", 2*maxLogged))
	logs(`path=(withheld) query=""`, "/"+url.PathEscape(token))
	logs(`path=/ query=(withheld)`, "/?token="+url.QueryEscape(token))
	logs(`path=/ query=(withheld)`, "/?%zz&token="+url.QueryEscape(token))
}
