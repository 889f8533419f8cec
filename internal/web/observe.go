package web

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const (
	// statusClientLeft is nginx's. It is never sent, and keeps a visitor who moves on
	// from counting as a failure of the server.
	statusClientLeft = 499
	// maxLogged is the most bytes that the log keeps of each text from a client.
	maxLogged = 2048
)

// recorder notes what a handler sends.
type recorder struct {
	http.ResponseWriter
	status, bytes int
}

func (r *recorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (r *recorder) Write(data []byte) (int, error) {
	n, err := r.ResponseWriter.Write(data)
	r.bytes += n
	return n, err
}

// observed counts and logs every request, the refused ones too.
func (s *server) observed(handler http.HandlerFunc) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began, sent := time.Now(), &recorder{ResponseWriter: w, status: http.StatusOK}
		s.metrics.inFlight.Add(1)
		defer s.metrics.inFlight.Add(-1)
		handler(sent, r)
		took := time.Since(began)
		if sent.status == http.StatusServiceUnavailable && r.Context().Err() != nil {
			sent.status = statusClientLeft
		}
		if r.Method == http.MethodHead {
			sent.bytes = 0
		}
		s.metrics.count(s.routeOf(r.URL.Path), sent.status, took)
		if s.Log != nil {
			s.Log(s.logLine(r, sent, began, took))
		}
	})
}

// routeOf names a path from a fixed set, so that clients cannot add to the metrics' series.
func (s *server) routeOf(path string) string {
	switch {
	case s.answers[path] != nil, slices.Contains([]string{sitePath, descriptionPath, healthPath, metricsPath}, path):
		return path
	case strings.HasPrefix(path+"/", "/api/"):
		return "other"
	}
	return "page"
}

// logLine is in logfmt. Any client can send X-Forwarded-For, so it goes beside the
// peer's address and not in its place.
func (s *server) logLine(r *http.Request, sent *recorder, began time.Time, took time.Duration) string {
	path, query, _ := strings.Cut(r.RequestURI, "?")
	line := fmt.Sprintf("time=%s client=%s method=%q path=%q query=%q status=%d bytes=%d seconds=%.4f",
		began.UTC().Format("2006-01-02T15:04:05.000Z"), hostName(r.RemoteAddr),
		s.loggable(r.Method), s.loggable(path), s.loggable(query), sent.status, sent.bytes, took.Seconds())
	if forwarded := r.Header.Values("X-Forwarded-For"); forwarded != nil {
		line += fmt.Sprintf(" forwarded_for=%q", s.loggable(strings.Join(forwarded, ", ")))
	}
	return line
}

// loggable withholds a text that may have the token, which people try in the address.
func (s *server) loggable(text string) string {
	if s.Token != "" {
		asPath, err := url.PathUnescape(text)
		asQuery, _ := url.QueryUnescape(text) // it fails when the other does
		if err != nil || strings.Contains(text+"\n"+asPath+"\n"+asQuery, s.Token) {
			return "(withheld)"
		}
	}
	return shortened(text, maxLogged)
}
