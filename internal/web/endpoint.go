package web

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
)

// An answer returns a value for JSON, or a *download.
type answer func(ctx context.Context, p *parameters) (any, error)

// endpoint gives an answer its turn and its deadline, and writes it only when it
// is complete, so that a failure always has its status and a slow client holds no turn.
func (s *server) endpoint(answer answer) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
		defer cancel()
		value, err := s.inTurn(ctx, answer, r.URL.RawQuery)
		if err != nil {
			s.fail(w, err)
		} else if file, isFile := value.(*download); isFile {
			file.send(w)
		} else {
			writeJSON(w, http.StatusOK, value)
		}
	}
}

func (s *server) inTurn(ctx context.Context, answer answer, rawQuery string) (any, error) {
	values, err := url.ParseQuery(rawQuery)
	if err != nil {
		return nil, badParameter("the parameters are malformed: " + err.Error())
	}
	select {
	case s.turns <- struct{}{}:
		defer func() { <-s.turns }()
		return answer(ctx, &parameters{text: values.Get})
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// problem is the body of every error. A bad query fills all its fields.
type problem struct {
	Error  string `json:"error"`
	Offset *int   `json:"offset,omitempty"`
	Cause  string `json:"cause,omitempty"`
	Cure   string `json:"cure,omitempty"`
}

func (s *server) fail(w http.ResponseWriter, err error) {
	var query *index.QueryError
	var parameter badParameter
	switch {
	case errors.As(err, &query):
		writeProblem(w, http.StatusBadRequest, problem{query.Error(), &query.Offset, query.Cause, query.Cure})
	case errors.As(err, &parameter), errors.Is(err, index.ErrOption):
		writeProblem(w, http.StatusBadRequest, problem{Error: err.Error()})
	case errors.Is(err, index.ErrNoDocument):
		writeProblem(w, http.StatusNotFound, problem{Error: index.ErrNoDocument.Error()})
	case errors.Is(err, context.DeadlineExceeded):
		writeProblem(w, http.StatusServiceUnavailable, problem{Error: fmt.Sprintf("no answer within %v; try a narrower query", s.Timeout)})
	case errors.Is(err, context.Canceled):
		writeProblem(w, http.StatusServiceUnavailable, problem{Error: "the request was stopped"})
	default:
		// The cause names files on this machine, which are no business of a client.
		s.Trouble(err)
		writeProblem(w, http.StatusInternalServerError, problem{Error: "the store cannot be read; the server's log has the cause"})
	}
}

func writeProblem(w http.ResponseWriter, status int, p problem) { writeJSON(w, status, p) }

func writeJSON(w http.ResponseWriter, status int, value any) {
	var body []byte
	if result, ok := value.(*index.Result); ok {
		body = result.AppendJSON(nil)
	} else {
		body, _ = json.Marshal(value) // the answers hold only strings and finite numbers
	}
	write(w, status, "application/json", append(body, '\n'))
}

func write(w http.ResponseWriter, status int, kind string, body []byte) {
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(status)
	_, _ = w.Write(body) // only a client that has left makes it fail
}

// exactID goes beside an "id" that JSON cannot hold because it is not UTF-8.
type exactID struct {
	IDBase64 string `json:"id_base64,omitempty"`
}

// splitID makes *id fit for JSON.
func splitID(id *string) (exact exactID) {
	if !utf8.ValidString(*id) {
		exact.IDBase64, *id = base64.StdEncoding.EncodeToString([]byte(*id)), sameLength(*id)
	}
	return exact
}

// sameLength turns each invalid byte into "?", where encoding/json would put three
// bytes and so move the marks.
func sameLength(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var valid strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = '?'
		}
		valid.WriteRune(r)
		text = text[size:]
	}
	return valid.String()
}
