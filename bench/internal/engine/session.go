package engine

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/process"
	"github.com/ctsearch/ctsearch/bench/internal/worker"
	"github.com/ctsearch/ctsearch/bench/internal/workload"
)

// Session is a worker that has its store open.
type Session struct {
	*Engine

	cmd      *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
}

// Reply is the mean time of a query, and the answer to each.
type Reply struct {
	Seconds float64
	Answers []int
}

// Serve starts a worker on the store that Build made.
func (e *Engine) Serve(ctx context.Context) (*Session, error) {
	cmd := e.command(ctx, "serve", e.store())
	requests, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	replies, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &Session{e, cmd, requests, bufio.NewReader(replies)}, cmd.Start()
}

// Time runs the queries of a class at least once, and for at least those seconds.
func (s *Session) Time(mode worker.Mode, class workload.Class, seconds float64) (Reply, error) {
	fields := []string{string(mode), string(class.Kind), fmt.Sprint(seconds)}
	for _, query := range class.Queries {
		fields = append(fields, strings.Join(query.Words, " "))
	}
	reply := Reply{Answers: make([]int, len(class.Queries))}
	targets := []any{&reply.Seconds}
	for i := range reply.Answers {
		targets = append(targets, &reply.Answers[i])
	}
	_, err := fmt.Fprintln(s.requests, strings.Join(fields, "\t"))
	if err == nil {
		_, err = fmt.Fscanln(s.replies, targets...)
	}
	if err != nil {
		// A worker that died has said more than its broken pipe does.
		return Reply{}, fmt.Errorf("%s, %s of %s: %w", s.Name, mode, class.Name, cmp.Or(s.Close(), err))
	}
	return reply, nil
}

// Close ends the worker and waits for it. It may be called again.
func (s *Session) Close() error {
	if s.cmd.ProcessState != nil {
		return nil
	}
	closeErr := s.requests.Close()
	return cmp.Or(process.Explain(s.cmd, s.cmd.Wait()), closeErr)
}
