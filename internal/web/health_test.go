package web

import (
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Every request goes to the test's own port. Only its Host header changes.
func TestMonitorsMayAskByAddress(t *testing.T) {
	s := start(t, newStore(t, nil), Options{Hosts: []string{"corpus.example"}})
	for _, host := range []string{"192.0.2.1:8080", "[2001:db8::1]:8080"} {
		s.send(http.MethodGet, host, healthPath).is(`{"status":"ok"}`)
		s.send(http.MethodGet, host, metricsPath).has(http.StatusOK, "\nctsearch_documents 0\n")
	}
	s.send(http.MethodGet, "other.example", metricsPath).has(http.StatusForbidden)
	for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodOptions} {
		s.send(method, "other.example", healthPath).has(http.StatusOK)
	}
	s.send(http.MethodPost, "", healthPath).has(http.StatusMethodNotAllowed)
}

func TestHealthFollowsTheManifest(t *testing.T) {
	dir := newStore(t, library)
	s, manifest := start(t, dir, Options{}), filepath.Join(dir, "ctsearch.manifest")
	must(t, os.Rename(manifest, manifest+".away"))
	if err := <-s.troubles; !strings.Contains(err.Error(), dir) {
		t.Errorf("it reported %v", err)
	}
	s.get(healthPath).has(http.StatusServiceUnavailable, "the store cannot be read")
	must(t, os.Rename(manifest+".away", manifest))
	s.awaits(healthPath, `"ok"`)
}

func TestHealthTellsOfADamagedSegment(t *testing.T) {
	for _, when := range []string{"before the start", "while it serves"} {
		dir := newStore(t, library)
		segments, err := filepath.Glob(filepath.Join(dir, "*.segment"))
		must(t, err)
		if when == "before the start" {
			must(t, os.Truncate(segments[0], 100))
		} else if runtime.GOOS == "windows" {
			continue // a mapped file cannot shrink there
		}
		s := start(t, dir, Options{})
		s.get(healthPath)
		must(t, os.Truncate(segments[0], 100))
		if r := s.get(healthPath).has(http.StatusServiceUnavailable); strings.Contains(r.body, dir) {
			t.Errorf("%s: it shows %s", when, r.body)
		}
		s.get(metricsPath).has(http.StatusOK, "\nctsearch_store_readable 0\n")
		if len(s.troubles) != 1 {
			t.Errorf("%s: the cause was told %d times", when, len(s.troubles))
		}
	}
}
