package index

import (
	"errors"

	"github.com/ctsearch/ctsearch/internal/base/message"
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
