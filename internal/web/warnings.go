package web

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

const (
	// warningHeader carries the warnings of a table, one in each.
	warningHeader = "Ctsearch-Warning"
	// These keep the headers within what proxies take.
	maxWarnings   = 5
	maxQuotedName = 32
)

// asked is a request's parameters, and notes which of them its answer reads. What a
// route reads is what it knows, so an answer reads all its parameters before it fails.
type asked struct {
	values url.Values
	read   map[string]bool
}

func newAsked(values url.Values) *asked { return &asked{values, map[string]bool{}} }

// all returns the values of a parameter that may be repeated.
func (a *asked) all(name string) []string {
	a.read[name] = true
	return slices.DeleteFunc(slices.Clone(a.values[name]), func(value string) bool { return value == "" })
}

// warnings tells what the answer has ignored. They are ASCII, and so fit in a header.
func (a *asked) warnings() (warnings []message.Message) {
	more := 0
	for _, name := range slices.Sorted(maps.Keys(a.values)) {
		switch {
		case a.read[name]:
		case len(warnings) == maxWarnings:
			more++
		default:
			warnings = append(warnings, unknownParameter(name, slices.Sorted(maps.Keys(a.read))))
		}
	}
	if more > 0 {
		warnings = append(warnings, message.MoreWarnings.With(more))
	}
	return warnings
}

func unknownParameter(name string, known []string) message.Message {
	name = shortened(name, maxQuotedName)
	quoted := strconv.QuoteToASCII(name)
	if near := nearest(name, known); near != "" {
		return message.ParameterMisspelt.With(quoted, near)
	} else if len(known) == 0 {
		return message.ParameterNeedless.With(quoted)
	}
	return message.ParameterUnknown.With(quoted, strings.Join(known, ", "))
}

func shortened(text string, most int) string {
	if len(text) <= most {
		return text
	}
	return text[:most] + "..."
}

// nearest returns the known name that name misspells, shortens or spells out, or "".
func nearest(name string, known []string) (best string) {
	name, least := strings.ToLower(name), 0
	for _, candidate := range known {
		distance := editDistance(name, candidate)
		near := 3*distance <= max(len(name), len(candidate)) ||
			strings.HasPrefix(name, candidate) || len(name) > 1 && strings.HasPrefix(candidate, name)
		if near && (best == "" || distance < least) {
			best, least = candidate, distance
		}
	}
	return best
}

// editDistance counts bytes added, dropped, changed, or swapped with a neighbour.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}

// warned is what any JSON answer may end with.
type warned struct {
	Lines []string          `json:"warnings,omitempty"`
	Codes []message.Message `json:"warning_codes,omitempty"`
}

// warn makes the warnings the last fields of a JSON object, or else headers.
func (d *download) warn(warnings []message.Message) *download {
	if len(warnings) == 0 {
		return d
	}
	object, isObject := bytes.CutSuffix(d.body, []byte("}\n"))
	if d.format != table.JSON || !isObject {
		d.warnings = warnings
		return d
	}
	if len(object) > len("{") {
		object = append(object, ',')
	}
	fields := warned{Codes: warnings}
	for _, warning := range warnings {
		fields.Lines = append(fields.Lines, warning.Error())
	}
	encoded, _ := json.Marshal(fields) // strings cannot fail
	d.body = append(append(object, encoded[len("{"):]...), '\n')
	return d
}
