package search

import (
	"fmt"
	"strconv"
	"strings"
)

// unreachable is the failure of a search that could not be whole.
type unreachable struct {
	segments []uint64
	why      string
	cause    error
}

// OutOfReach is what a client of the server is told. It leaves out the cause, which may
// name a node's files.
func (u *unreachable) OutOfReach() string {
	const mostNamed = 20
	var names []string
	for _, number := range u.segments[:min(len(u.segments), mostNamed)] {
		names = append(names, strconv.FormatUint(number, 10))
	}
	list := strings.Join(names, ", ")
	switch more := len(u.segments) - len(names); {
	case len(names) == 1:
		return fmt.Sprintf("segment %s is out of reach: %s", list, u.why)
	case more > 0:
		list += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("segments %s are out of reach: %s", list, u.why)
}

func (u *unreachable) Error() string { return fmt.Sprintf("%s (%v)", u.OutOfReach(), u.cause) }
