package web

import (
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	prometheus "github.com/VictoriaMetrics/metrics"
)

const metricsPath = "/metrics"

// latencyBounds are the histogram's, in seconds.
var latencyBounds = []float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30}

// metrics are kept by VictoriaMetrics's small library, which adds up to 0.6 ms to the
// start of every command. Prometheus's own would also bring protocol buffers.
type metrics struct {
	inFlight, waiting atomic.Int64
	requests          *prometheus.Set
}

func newMetrics() metrics {
	prometheus.ExposeMetadata(true) // each metric's type
	return metrics{requests: prometheus.NewSet()}
}

func (m *metrics) count(route string, status int, took time.Duration) {
	m.requests.GetOrCreateCounter(fmt.Sprintf(`ctsearch_http_requests_total{route=%q,status="%d"}`, route, status)).Inc()
	m.requests.GetOrCreatePrometheusHistogramExt(fmt.Sprintf(`ctsearch_http_request_duration_seconds{route=%q}`, route), latencyBounds).Update(took.Seconds())
}

// measure takes no turn and outlives damage, since those are the times when it is wanted.
func (s *server) measure(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	gauge := func(name string, value int64) { prometheus.WriteGaugeUint64(w, "ctsearch_"+name, uint64(value)) }
	s.metrics.requests.WritePrometheus(w)
	gauge("http_requests_in_flight", s.metrics.inFlight.Load())
	gauge("http_requests_waiting", s.metrics.waiting.Load())
	commits, readable := s.commits.Load(), int64(0)
	if s.readable(r.Context()) {
		readable = 1
	}
	gauge("store_readable", readable)
	whole := !s.index.Isolated() // or else these would tell of the other documents
	if whole {
		prometheus.WriteCounterUint64(w, "ctsearch_commits_total", uint64(commits))
	}
	if stats, err := s.sizes.get(r.Context(), commits, s.index.Stats); err == nil {
		if gauge("documents", int64(stats.Documents)); whole {
			gauge("segments", int64(stats.Segments))
			gauge("store_bytes", stats.StoreBytes)
		}
	}
}
