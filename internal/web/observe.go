package web

import (
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strconv"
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
	log := slog.NewTextHandler(lineWriter(s.Log), &slog.HandlerOptions{ReplaceAttr: withoutLevelAndMessage})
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
			_ = log.Handle(r.Context(), s.logRecord(r, sent, began, took)) // a lineWriter never fails
		}
	})
}

// routeOf names a path from a fixed set, so that clients cannot add to the metrics' series.
func (s *server) routeOf(path string) string {
	switch {
	case s.answers[path] != nil, slices.Contains([]string{sitePath, descriptionPath, healthPath, metricsPath}, path):
		return path
	case path == imagePath:
		return "image"
	case strings.HasPrefix(path, iiifPath):
		return "iiif"
	case strings.HasPrefix(path+"/", "/api/"):
		return "other"
	}
	return "page"
}

// A lineWriter takes what slog writes, which is a line at a time.
type lineWriter func(line string)

func (write lineWriter) Write(line []byte) (int, error) {
	write(strings.TrimSuffix(string(line), "\n"))
	return len(line), nil
}

// withoutLevelAndMessage drops what would be the same in every line.
func withoutLevelAndMessage(_ []string, a slog.Attr) slog.Attr {
	if a.Key == slog.LevelKey || a.Key == slog.MessageKey {
		return slog.Attr{}
	}
	return a
}

// logRecord describes a request. Any client can send X-Forwarded-For, so it goes beside
// the peer's address and not in its place.
func (s *server) logRecord(r *http.Request, sent *recorder, began time.Time, took time.Duration) slog.Record {
	path, query, _ := strings.Cut(r.RequestURI, "?")
	record := slog.NewRecord(began.UTC(), slog.LevelInfo, "", 0)
	record.Add("client", hostName(r.RemoteAddr), "method", s.loggable(r.Method), "path", s.loggable(path), "query", s.loggable(query),
		"status", sent.status, "bytes", sent.bytes, "seconds", strconv.FormatFloat(took.Seconds(), 'f', 4, 64))
	if forwarded := r.Header.Values("X-Forwarded-For"); forwarded != nil {
		record.Add("forwarded_for", s.loggable(strings.Join(forwarded, ", ")))
	}
	return record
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
