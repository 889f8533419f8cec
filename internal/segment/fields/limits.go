package fields

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// The limits on one layer of a document's fields. Sizes are in bytes.
const (
	MaxNames     = 256
	maxNameSize  = 256
	maxValueSize = 4 << 10
	maxValues    = 1024 // of one field
	maxSetSize   = 64 << 10
)

// Limit returns the fields that are within the limits, and whose names admit, unless
// nil, takes. It tells excess of each other one, with a cause that does not name it.
func (s Set) Limit(admit func(name string) error, excess func(name string, cause error)) Set {
	var kept []byte // nil until something is left out
	size, names := 0, 0
	for rest := s; rest != ""; {
		start := rest
		name, values, longest := rest.text(), rest.number(), 0
		for range values {
			longest = max(longest, len(rest.text()))
		}
		field := start[:len(start)-len(rest)]
		var cause error
		switch {
		case len(name) > maxNameSize:
			cause = fmt.Errorf("a field's name is limited to %d bytes", maxNameSize)
		case longest > maxValueSize:
			cause = fmt.Errorf("a field's value is limited to %d KiB", maxValueSize>>10)
		case values > maxValues:
			cause = fmt.Errorf("a field is limited to %d values", maxValues)
		case size+len(field) > maxSetSize:
			cause = fmt.Errorf("a document's fields are limited to %d KiB", maxSetSize>>10)
		case names == MaxNames:
			cause = fmt.Errorf("a document is limited to %d fields", MaxNames)
		case admit != nil:
			cause = admit(name)
		}
		if cause != nil {
			if excess(name, cause); kept == nil {
				kept = append([]byte{}, s[:size]...)
			}
		} else if size, names = size+len(field), names+1; kept != nil {
			kept = append(kept, field...)
		}
	}
	if kept == nil {
		return s
	}
	return Set(kept)
}

// Valid reports whether bytes from outside are a Set.
func Valid(set string) bool {
	data, sound := []byte(set), true
	number := func() int {
		value, width := binary.Uvarint(data)
		if sound = sound && width > 0 && value <= uint64(len(data)-width) && value > 0; !sound {
			return 0
		}
		data = data[width:]
		return int(value)
	}
	text := func() (text []byte) {
		size := number()
		text, data = data[:size], data[size:]
		return text
	}
	for last := []byte(nil); sound && len(data) > 0; {
		name := text()
		for range number() {
			text()
		}
		sound, last = sound && slices.Compare(last, name) < 0, name
	}
	return sound
}
