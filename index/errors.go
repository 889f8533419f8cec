package index

import (
	"errors"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// ErrorCode returns the code that names an error in every release and language, and its
// arguments. The faults of a query, a filter or a report's options have one, as do
// [ErrQueryMemory] and [ErrNoDocument]. For any other error it is "".
func ErrorCode(err error) (code string, args map[string]string) {
	if fault, bad := errors.AsType[*QueryError](err); bad {
		return fault.Code, fault.Args
	}
	if errors.Is(err, ErrNoDocument) {
		return string(message.NoDocument), nil
	}
	m, _ := message.Of(err)
	return string(m.Code), m.Args
}

// QueryError is a query or a filter that cannot be run.
type QueryError struct {
	// Query is its text, and Offset the byte of that at which the fault lies.
	Query  string
	Offset int
	// Cause says what is wrong, and Cure what to type instead.
	Cause, Cure string
	// InFilter says that Query is a filter, which was given apart from the query.
	InFilter bool
	// Code names the cause and its cure in every release and language, and Args has their details.
	Code string
	Args map[string]string
}

// Error returns one printable line. Its column counts characters from 1.
func (e *QueryError) Error() string { return (*query.Error)(e).Error() }

// publish turns the parser's error into its twin, whose fields the documentation can show.
func publish(err *error) {
	if fault, bad := errors.AsType[*query.Error](*err); bad {
		*err = (*QueryError)(fault)
	}
}
