package load

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestEveryRequestAndEveryFailureIsCounted(t *testing.T) {
	var all, refused atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if all.Add(1); r.URL.Path == "/bad" {
			refused.Add(1)
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	}))
	defer server.Close()
	got := Run(t.Context(), []string{server.URL + "/good", server.URL + "/bad"}, 16, 20*time.Millisecond, 1)
	if int64(got.Requests) != all.Load() || int64(got.Errors) != refused.Load() || got.Errors == 0 || !strings.Contains(got.FirstError, "503") {
		t.Errorf("%+v, but the server refused %d of %d", got, refused.Load(), all.Load())
	}
}
