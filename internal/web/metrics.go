package web

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const metricsPath = "/metrics"

// latencyBounds are the histogram's, in seconds.
var latencyBounds = [...]float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30}

// metrics writes Prometheus's text format itself. The client library would bring
// protocol buffers, and their start-up, to every command.
type metrics struct {
	inFlight, waiting atomic.Int64

	counting sync.Mutex
	routes   map[string]*routeMetrics
}

type routeMetrics struct {
	statuses map[int]int
	within   [len(latencyBounds)]int // the requests that took at most each bound
	requests int
	seconds  float64
}

func (m *metrics) count(route string, status int, took time.Duration) {
	m.counting.Lock()
	defer m.counting.Unlock()
	r := m.routes[route]
	if r == nil {
		r = &routeMetrics{statuses: map[int]int{}}
		m.routes[route] = r
	}
	r.statuses[status]++
	r.requests++
	r.seconds += took.Seconds()
	for i, bound := range latencyBounds {
		if took.Seconds() <= bound {
			r.within[i]++
		}
	}
}

func (m *metrics) write(w io.Writer) {
	m.counting.Lock()
	defer m.counting.Unlock()
	routes := slices.Sorted(maps.Keys(m.routes))
	name := declare(w, "http_requests_total", "counter", "Requests that have ended.")
	for _, route := range routes {
		statuses := m.routes[route].statuses
		for _, status := range slices.Sorted(maps.Keys(statuses)) {
			fmt.Fprintf(w, "%s{route=%q,status=\"%d\"} %d\n", name, route, status, statuses[status])
		}
	}
	name = declare(w, "http_request_duration_seconds", "histogram", "The time to wait, work and send.")
	for _, route := range routes {
		r := m.routes[route]
		for i, bound := range latencyBounds {
			fmt.Fprintf(w, "%s_bucket{route=%q,le=\"%g\"} %d\n", name, route, bound, r.within[i])
		}
		fmt.Fprintf(w, "%s_bucket{route=%q,le=\"+Inf\"} %d\n", name, route, r.requests)
		fmt.Fprintf(w, "%s_sum{route=%q} %g\n", name, route, r.seconds)
		fmt.Fprintf(w, "%s_count{route=%q} %d\n", name, route, r.requests)
	}
	single(w, "http_requests_in_flight", "gauge", "Requests under way, with those that wait and this one.", m.inFlight.Load())
	single(w, "http_requests_waiting", "gauge", "Requests that wait for a turn to work.", m.waiting.Load())
}

// declare starts a metric, and returns its full name.
func declare(w io.Writer, name, kind, help string) string {
	name = "ctsearch_" + name
	fmt.Fprintf(w, "# HELP %[1]s %[2]s\n# TYPE %[1]s %[3]s\n", name, help, kind)
	return name
}

func single(w io.Writer, name, kind, help string, value int64) {
	fmt.Fprintf(w, "%s %d\n", declare(w, name, kind, help), value)
}

// measure takes no turn and outlives damage, since those are the times when it is wanted.
func (s *server) measure(w http.ResponseWriter, r *http.Request) {
	var text bytes.Buffer
	s.metrics.write(&text)
	commits, readable := s.commits.Load(), int64(0)
	if s.readable(r.Context()) {
		readable = 1
	}
	single(&text, "store_readable", "gauge", "1 if /healthz finds the store readable, or else 0.", readable)
	whole := !s.index.Isolated() // or else these would tell of the other documents
	if whole {
		single(&text, "commits_total", "counter", "New commits that the server has moved to.", commits)
	}
	if stats, err := s.sizes.get(r.Context(), commits, s.index.Stats); err == nil {
		if single(&text, "documents", "gauge", "Documents that are served.", int64(stats.Documents)); whole {
			single(&text, "segments", "gauge", "Segments of the store.", int64(stats.Segments))
			single(&text, "store_bytes", "gauge", "The size of the store.", stats.StoreBytes)
		}
	}
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	_, _ = text.WriteTo(w) // only a client that has left makes it fail
}
