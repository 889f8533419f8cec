// Package option reads the tags by which a struct declares its options. The library checks a
// struct by them, and the command line and the API fill one from text. The tags of a field are:
//
//	option   its name in the API, and then any traits: none, required, filter
//	help     what it does; a word in capitals names its value
//	default  what the command line and the API take without it
//	choices  the words that it takes; a number's field gets the word's place
//	range    LEAST..MOST of a number, where MOST may be left out; 0.. without the tag
//	served   the narrower range of a server; for text that of its bytes, for a list that of its items
//	or       the field of text that takes a name in place of the number
//	only     go, cli or api, if it is not offered everywhere
//	flag     its flag, if that is not the name with dashes
//	short    its flag of one letter
//
// In Go a zero always stands for the default. So with the trait none, a 0 that someone
// types becomes -1. The options of embedded structs count too.
package option

import (
	"cmp"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// Err is what every refusal of an option wraps.
var Err = errors.New("bad option")

// Refuse returns a message as an [Err].
func Refuse(code message.Code, values ...any) error { return code.With(values...).Under(Err) }

// Range includes both its ends.
type Range struct{ Least, Most int }

// Option is what the tags of one field declare.
type Option struct {
	Name, Flag, Short, Help, Default, Only, Or string
	Choices                                    []string
	Range, Served                              Range
	None, Required, Filter                     bool
	Kind                                       reflect.Kind

	index []int
}

var tables sync.Map // of []Option, by type

// Of returns the options of a struct's type. The caller must not change them.
func Of(t reflect.Type) []Option {
	table, known := tables.Load(t)
	if !known {
		table, _ = tables.LoadOrStore(t, slices.Clip(declared(t, nil)))
	}
	return table.([]Option)
}

func declared(t reflect.Type, outer []int) (options []Option) {
	for field := range t.Fields() {
		tag, index := field.Tag.Get, slices.Concat(outer, field.Index)
		if field.Anonymous {
			options = append(options, declared(field.Type, index)...)
		} else if words := strings.Split(tag("option"), ","); words[0] != "" {
			is := func(trait string) bool { return slices.Contains(words[1:], trait) }
			o := Option{
				Name: words[0], Flag: cmp.Or(tag("flag"), strings.ReplaceAll(words[0], "_", "-")), Short: tag("short"),
				Help: tag("help"), Default: tag("default"), Only: tag("only"), Or: tag("or"),
				Range: parseRange(tag("range")), Served: parseRange(cmp.Or(tag("served"), tag("range"))),
				None: is("none"), Required: is("required"), Filter: is("filter"), Kind: field.Type.Kind(), index: index,
			}
			if tag("choices") != "" {
				o.Choices = strings.Split(tag("choices"), ",")
			}
			options = append(options, o)
		}
	}
	return options
}

func parseRange(text string) Range {
	least, most, _ := strings.Cut(text, "..")
	r := Range{}
	r.Least, _ = strconv.Atoi(least) // an end that is left out gives 0
	r.Most, _ = strconv.Atoi(most)
	return Range{r.Least, cmp.Or(r.Most, math.MaxInt)}
}

// For returns the options of a struct's type that "cli" or "api" offers, with the ranges that hold there.
func For(front string, t reflect.Type) (options []Option) {
	for _, o := range Of(t) {
		if front == "api" {
			o.Range = o.Served
		}
		if o.Only == "" || o.Only == front {
			options = append(options, o)
		}
	}
	return options
}

// In returns the option's field in the struct that options points to.
func (o *Option) In(options any) reflect.Value {
	return reflect.ValueOf(options).Elem().FieldByIndex(o.index)
}

// Find returns the field of the option with that name, if the struct that options points to has one.
func Find(options any, name string) (field reflect.Value, found bool) {
	for _, o := range Of(reflect.TypeOf(options).Elem()) {
		if o.Name == name {
			return o.In(options), true
		}
	}
	return field, false
}

// Set gives the option a value that someone has typed. A list gains it.
func (o *Option) Set(options any, text string) error {
	field, choice := o.In(options), slices.Index(o.Choices, text)
	switch {
	case o.Choices != nil && choice < 0:
		return o.notAChoice(text)
	case o.Kind == reflect.Bool:
		value, err := strconv.ParseBool(text)
		if err != nil {
			return Refuse(message.NotBoolean, o.Name)
		}
		field.SetBool(value)
	case o.Kind == reflect.String:
		if len(text) > o.Range.Most {
			return Refuse(message.OptionTooLong, o.Name, o.Range.Most)
		}
		field.SetString(text)
	case o.Kind == reflect.Slice:
		if field.Len() == o.Range.Most {
			return Refuse(message.OptionTooOften, o.Name, o.Range.Most)
		}
		field.Set(reflect.Append(field, reflect.ValueOf(text)))
	case o.Choices != nil:
		field.Set(reflect.ValueOf(choice).Convert(field.Type()))
	case o.Or != "" && strings.IndexFunc(text, unicode.IsLetter) == 0:
		reflect.ValueOf(options).Elem().FieldByName(o.Or).SetString(text)
	default:
		number, err := strconv.Atoi(text)
		if err != nil || number < o.Range.Least || number > o.Range.Most {
			return o.outOfRange()
		}
		if number == 0 && o.None {
			number = -1
		}
		field.Set(reflect.ValueOf(number).Convert(field.Type()))
	}
	return nil
}

// Check refuses the first value that an option cannot take, in the struct that options points to.
func Check(options any) error {
	table := Of(reflect.TypeOf(options).Elem())
	for i := range table {
		switch o := &table[i]; {
		case o.Kind == reflect.Int:
			if n := int(o.In(options).Int()); n > o.Range.Most || n < o.Range.Least && n != 0 && (n > 0 || !o.None) {
				return o.outOfRange()
			}
		case o.Kind == reflect.Slice && o.In(options).Len() > o.Range.Most:
			return Refuse(message.OptionTooOften, o.Name, o.Range.Most)
		case o.Kind == reflect.String && o.Choices != nil:
			if text := o.In(options).String(); text != "" && !slices.Contains(o.Choices, text) {
				return o.notAChoice(text)
			}
		}
	}
	return nil
}

func (o *Option) notAChoice(text string) error {
	return Refuse(message.NotAChoice, o.Name, message.Brief(text), strings.Join(o.Choices, ", "))
}

func (o *Option) outOfRange() error {
	if o.Range.Most == math.MaxInt {
		return Refuse(message.NumberFrom, o.Name, o.Range.Least)
	}
	return Refuse(message.NumberBetween, o.Name, o.Range.Least, o.Range.Most)
}
