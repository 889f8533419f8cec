// Package message is the catalogue of what a query, an option or a request can be told.
// Each message has a code, which never changes once released, and named arguments, which hold
// no English. Programs and translations go by those, so the wording is free to change.
package message

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
)

// Code names a message of the catalogue.
type Code string

// Wording has {name} in the place of each argument.
type Wording struct{ Cause, Cure string }

var english = make(map[Code]Wording, 192)

func define(code Code, cause, cure string) Code {
	english[code] = Wording{cause, cure}
	return code
}

// English returns the catalogue. The caller must not change it.
func English() map[Code]Wording { return english }

var placeholder = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{[a-z]+\}`) })

// Message is a code with its arguments. It is plain data, and an error.
type Message struct {
	Code Code              `json:"code"`
	Args map[string]string `json:"args,omitempty"`
}

// With takes the arguments in the order in which they first appear in English.
func (c Code) With(values ...any) Message {
	m := Message{Code: c}
	if len(values) > 0 {
		m.Args = make(map[string]string, len(values))
	}
	for _, place := range placeholder().FindAllString(english[c].Cause+english[c].Cure, -1) {
		name := strings.Trim(place, "{}")
		if _, named := m.Args[name]; !named && len(values) > 0 {
			m.Args[name], values = fmt.Sprint(values[0]), values[1:]
		}
	}
	return m
}

// Cause says what is wrong.
func (m Message) Cause() string { return m.fill(english[m.Code].Cause) }

// Cure says what to do about it, or is "".
func (m Message) Cure() string { return m.fill(english[m.Code].Cure) }

func (m Message) fill(text string) string {
	return placeholder().ReplaceAllStringFunc(text, func(place string) string { return m.Args[strings.Trim(place, "{}")] })
}

// Error returns the cause and any cure.
func (m Message) Error() string {
	if english[m.Code].Cure == "" {
		return m.Cause()
	}
	return m.Cause() + "; " + m.Cure()
}

// Of returns the message that an error has or wraps.
func Of(err error) (Message, bool) { return errors.AsType[Message](err) }

// Under returns the message as an error that is also a sentinel, for [errors.Is].
func (m Message) Under(sentinel error) error { return &classed{m, sentinel} }

type classed struct {
	Message
	sentinel error
}

func (c *classed) Unwrap() []error { return []error{c.Message, c.sentinel} }

// Brief makes what someone typed fit to stand between quotes, on one short line.
func Brief(typed string) string {
	quoted := fmt.Sprintf("%.60q", typed)
	return quoted[1 : len(quoted)-1]
}
