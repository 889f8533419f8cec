package web

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/table"
	"github.com/ctsearch/ctsearch/internal/web/picture"
)

const (
	// maxUnsent bounds the bytes that wait for slow clients, in answers over largeAnswer.
	// Smaller ones cost little more than their connection, and are never refused.
	maxUnsent   = 4 * maxExportSize
	largeAnswer = 256 << 10
)

// An answer returns a value for JSON, or a *download. It may be stopped and called again.
type answer func(ctx context.Context, p *parameters) (any, error)

// endpoint gives an answer its turn and its deadline, and writes it only when it
// is complete, so that a failure always has its status and a slow client holds no turn.
func (s *server) endpoint(answer answer) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
		defer cancel()
		file, warnings, err := s.inTurn(ctx, answer, r.URL.RawQuery)
		if err != nil {
			status, problem := s.explain(err)
			encode(problem).warn(warnings).send(w, status)
			return
		}
		release, fits := s.holdUnsent(len(file.body))
		defer release()
		if !fits {
			writeProblem(w, http.StatusServiceUnavailable, message.Busy)
			return
		}
		file.warn(warnings).send(w, http.StatusOK)
	}
}

// holdUnsent counts an answer until its release, and reports whether it may be sent.
func (s *server) holdUnsent(bytes int) (release func(), fits bool) {
	if bytes <= largeAnswer {
		return func() {}, true
	}
	size := int64(bytes)
	others := s.unsent.Add(size) - size
	return func() { s.unsent.Add(-size) }, others == 0 || others+size <= maxUnsent
}

func (s *server) inTurn(ctx context.Context, answer answer, rawQuery string) (file *download, warnings []message.Message, err error) {
	values, err := url.ParseQuery(rawQuery)
	if err != nil {
		return nil, nil, option.Refuse(message.Malformed)
	}
	s.metrics.waiting.Add(1)
	defer s.metrics.waiting.Add(-1)
	err = s.turns.run(ctx, func(ctx context.Context) error {
		s.metrics.waiting.Add(-1)
		defer s.metrics.waiting.Add(1) // it may have to wait for another turn
		p := newParameters(values, s.index)
		value, err := answer(ctx, p)
		if warnings = p.warnings(); err == nil {
			file = encode(value)
		}
		return err
	})
	return file, warnings, err
}

// problem is the body of every error. A bad query fills all its fields.
type problem struct {
	Text   string `json:"error"`
	Offset *int   `json:"offset,omitempty"`
	Cause  string `json:"cause,omitempty"`
	Cure   string `json:"cure,omitempty"`
	// Filter is the where that Offset counts in, if the fault is not the query's.
	Filter string `json:"filter,omitempty"`
	message.Message
}

func problemOf(m message.Message) problem { return problem{Text: m.Error(), Message: m} }

// unreachable is the error of a cluster, which can tell a client what was out of reach.
type unreachable interface{ OutOfReach() string }

func (s *server) explain(err error) (status int, _ problem) {
	var query *index.QueryError
	coded, _ := message.Of(err)
	var missing unreachable
	switch {
	case errors.As(err, &query):
		p := problem{Text: query.Error(), Offset: &query.Offset, Cause: query.Cause, Cure: query.Cure}
		p.Code, p.Args = message.Code(query.Code), query.Args
		if query.InFilter {
			p.Filter = query.Query
		}
		return http.StatusBadRequest, p
	case errors.Is(err, index.ErrOption):
		return http.StatusBadRequest, problemOf(coded)
	case errors.Is(err, index.ErrQueryMemory):
		return http.StatusUnprocessableEntity, problemOf(coded)
	case errors.Is(err, index.ErrNoDocument):
		return http.StatusNotFound, problemOf(message.NoDocument.With())
	case errors.Is(err, errNotScanned):
		return http.StatusNotFound, problemOf(message.NotScanned.With())
	case errors.Is(err, errNoImage):
		return http.StatusNotFound, problemOf(message.NoImage.With())
	case errors.Is(err, picture.ErrBusy):
		return http.StatusServiceUnavailable, problemOf(message.Busy.With())
	case errors.As(err, &missing):
		s.Trouble(err)
		return http.StatusServiceUnavailable, problem{Text: missing.OutOfReach(), Message: message.OutOfReach.With()}
	case errors.Is(err, context.DeadlineExceeded):
		return http.StatusServiceUnavailable, problemOf(message.TimedOut.With(s.Timeout))
	case errors.Is(err, context.Canceled):
		return http.StatusServiceUnavailable, problemOf(message.Stopped.With())
	default:
		// The cause names files on this machine, which are no business of a client.
		s.Trouble(err)
		return http.StatusInternalServerError, problemOf(message.Unreadable.With())
	}
}

func writeProblem(w http.ResponseWriter, status int, code message.Code) {
	encode(problemOf(code.With())).send(w, status)
}

func encode(value any) *download {
	var body []byte
	switch value := value.(type) {
	case *download:
		return value
	case *index.Result:
		body = value.AppendJSON(nil)
	default:
		body, _ = json.Marshal(value) // the answers hold only strings and finite numbers
	}
	return &download{format: table.JSON, body: append(body, '\n')}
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
