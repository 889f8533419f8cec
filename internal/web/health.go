package web

import (
	"context"
	"errors"
	"net/http"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
)

const healthPath = "/healthz"

// health takes no turn: a busy server is not a broken one. Anyone may ask, so it
// says nothing of the store but whether it can be read.
func (s *server) health(w http.ResponseWriter, r *http.Request) {
	if !s.readable(r.Context()) {
		writeProblem(w, http.StatusServiceUnavailable, message.Unreadable)
		return
	}
	encode(map[string]string{"status": "ok"}).send(w, http.StatusOK)
}

// readable looks up a rare word, which reads a little of every segment.
func (s *server) readable(ctx context.Context) bool {
	_, err := s.index.Count(context.WithoutCancel(ctx), "healthz", index.QueryOptions{})
	failed := err != nil && !errors.Is(err, index.ErrQueryMemory)
	if failedBefore := s.probeFailed.Swap(failed); failed && !failedBefore {
		s.Trouble(err)
	}
	return !failed && !s.refreshFailed.Load()
}
