package known

import (
	"hash/crc32"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
)

// Language is the one reading option that is not a field of [corpus.Options].
const Language = "lang"

// Auto is the value that asks for detection, and so undoes another.
const Auto = "auto"

// Options has the values of those that are set, by the names of their flags. A switch has no values.
type Options map[string][]string

// Option is what the tags of a field declare.
type Option struct {
	Name, Field, Usage string
	Choices            []string
	// Repeated takes a value for each flag, and not a list. Chooses bears on which files are read,
	// and not on how. Empty is set where an empty list says something, and Auto where [Auto] does.
	Repeated, Chooses, Empty, Auto bool
}

// Table has the options of one struct.
type Table []Option

// Reading and Pairing are the options for files, and for catalogues.
var (
	Reading = tableOf(reflect.TypeFor[corpus.Options]())
	Pairing = tableOf(reflect.TypeFor[corpus.CatalogueOptions]())
)

func tableOf(options reflect.Type) (table Table) {
	for field := range options.Fields() {
		words := strings.Split(field.Tag.Get("flag"), ",")
		is := func(trait string) bool { return slices.Contains(words[1:], trait) }
		if words[0] != "" {
			choices := strings.FieldsFunc(field.Tag.Get("choices"), func(r rune) bool { return r == ',' })
			table = append(table, Option{words[0], field.Name, field.Tag.Get("usage"), choices, is("repeated"), is("chooses"), is("empty"), is("auto")})
		}
	}
	return table
}

// In returns a pointer to the option's field in the struct that options points to.
func (o Option) In(options any) any {
	return reflect.ValueOf(options).Elem().FieldByName(o.Field).Addr().Interface()
}

// Of returns the options that are set in a struct with the table's fields, and those that it sets to be detected.
func (t Table) Of(options any) (set Options, detected []string) {
	set = make(Options)
	for _, o := range t {
		switch field := o.In(options).(type) {
		case *string:
			if o.Auto && *field == Auto {
				detected = append(detected, o.Name)
			} else if *field != "" {
				set[o.Name] = []string{*field}
			}
		case *[]string:
			if len(*field) > 0 || o.Empty && *field != nil {
				set[o.Name] = append([]string{}, *field...)
			}
		case *bool:
			if *field {
				set[o.Name] = []string{}
			}
		}
	}
	return set, detected
}

// Fill is the reverse of Of.
func (t Table) Fill(options any, from Options) {
	for _, o := range t {
		values, set := from[o.Name]
		switch field := o.In(options).(type) {
		case *string:
			*field = from.First(o.Name)
		case *[]string:
			if *field = nil; set {
				*field = append([]string{}, values...)
			}
		case *bool:
			*field = set
		}
	}
}

// First returns an option's only value, or "".
func (o Options) First(name string) string { return strings.Join(o[name], ",") }

// With returns the options with some forgotten, and others given in place of their own.
func (o Options) With(given Options, forgotten []string) Options {
	merged := make(Options)
	maps.Copy(merged, o)
	for _, name := range forgotten {
		delete(merged, name)
	}
	maps.Copy(merged, given)
	return merged
}

// Equal reports whether two sets have the same options and values.
func (o Options) Equal(other Options) bool { return maps.EqualFunc(o, other, slices.Equal) }

// String returns the options as they would be typed.
func (o Options) String() string {
	var flags []string
	for _, name := range slices.Sorted(maps.Keys(o)) {
		if len(o[name]) == 0 {
			flags = append(flags, "--"+name)
		}
		for _, value := range o[name] {
			flags = append(flags, "--"+name+" "+strconv.Quote(value))
		}
	}
	return strings.Join(flags, " ")
}

// ForCorpus returns the reading options as package corpus takes them.
func (o Options) ForCorpus() (options corpus.Options) {
	Reading.Fill(&options, o)
	return options
}

// Rules returns those that choose files.
func (o Options) Rules() input.Rules {
	all := o.ForCorpus()
	return input.Rules{Include: all.Include, Exclude: all.Exclude, Hidden: all.Hidden, Follow: all.Follow, Volumes: all.Volumes, Verbatim: input.IsVerbatim(all.Format)}
}

// Settings identify the options that a file was read with. One half is a hash of those that
// change its documents, or 0 if there are none. The other is of those that chose an archive's
// members, and 0 for a file without members.
type Settings uint32

const (
	readingHalf Settings = 0xFFFF
	membersHalf          = ^readingHalf
)

// Settings hashes the options of formats 1 and 2 as those did.
func (o Options) Settings() Settings {
	reading := append([]string{o.First(Language), o.First("encoding"), o.First("id-field"), o.First("text-field")}, o["format"]...)
	for _, option := range Reading {
		values, set := o[option.Name]
		switch name := option.Name; {
		case !set, option.Chooses, name == "encoding", name == "id-field", name == "text-field", name == "format":
		case name == "fields":
			reading = append(reading, "fields:"+strings.Join(slices.Sorted(slices.Values(values)), "\n"))
		default:
			reading = append(reading, name+":"+o.First(name))
		}
	}
	members := []string{strings.Join(o["include"], "\n"), strings.Join(o["exclude"], "\n")}
	if _, hidden := o["hidden"]; hidden {
		members = append(members, "hidden")
	}
	return hash(reading) | max(hash(members), 1)<<16
}

func hash(given []string) Settings {
	if strings.Join(given, "") == "" {
		return 0
	}
	return max(1, Settings(crc32.ChecksumIEEE([]byte(strings.Join(given, "\x00"))))&readingHalf)
}

// For returns the part of s that bears on a document.
func (s Settings) For(isMember bool) Settings {
	if isMember {
		return s
	}
	return s & readingHalf
}

// Gives reports whether reading with s gives what reading with stored did.
func (s Settings) Gives(stored Settings) bool { return s.For(stored&membersHalf != 0) == stored }

// Covers reports whether s has the options behind each half of stored that had any.
func (s Settings) Covers(stored Settings) bool {
	differ := s ^ stored
	return (stored&readingHalf == 0 || differ&readingHalf == 0) && (stored&membersHalf == 0 || differ&membersHalf == 0)
}
