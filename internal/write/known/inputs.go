// Package known has what a store knows of its input: where the files are, and how they are read.
package known

import (
	"bytes"
	"compress/flate"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/store"
)

// maxInputs bounds the JSON, which comes from outside in an archive. A path takes about 200 bytes.
const maxInputs = 512 << 20

// Inputs is what a manifest holds under that name. All its paths have "/".
type Inputs struct {
	Paths     []Path    `json:"paths,omitempty"`
	Stretches Stretches `json:"stretches,omitempty"`
	// Catalogues are the last that were given. A new path starts with them.
	Catalogues []Catalogue `json:"catalogues,omitempty"`
	// Yielding has the names of the files that have a record whose id another file's record holds.
	Yielding []string `json:"yielding,omitempty"`
}

// Path ties the names at or below Name to the files at or below Place, which is absolute.
type Path struct {
	Name  string `json:"name"`
	Place string `json:"place"`
	// Home is the folder that held the store when Place was last seen.
	Home string `json:"home,omitempty"`
	// Identity is that of the folder, or of the one that holds the file. See [input.Identity].
	Identity string `json:"identity,omitempty"`
	// Given is set for a path that a run was given. Any other only says where files are.
	Given      bool        `json:"given,omitempty"`
	IsFile     bool        `json:"file,omitempty"`
	Options    Options     `json:"options,omitempty"`
	Catalogues []Catalogue `json:"catalogues,omitempty"`
}

// Catalogue is where one is, and how it is read.
type Catalogue struct {
	Place   string  `json:"place"`
	Options Options `json:"options,omitempty"`
}

// Key is the same for two that give the same fields.
func (c Catalogue) Key() string { return c.Place + "\x00" + c.Options.String() }

// Decode reads what Encode wrote, or else converts the stretches of format 2.
func Decode(encoded []byte, old []store.Stretch) (*Inputs, error) {
	if len(encoded) == 0 {
		return convert(old), nil
	}
	var in Inputs
	if err := json.NewDecoder(io.LimitReader(flate.NewReader(bytes.NewReader(encoded)), maxInputs)).Decode(&in); err != nil {
		return nil, fmt.Errorf("its list of paths is invalid: %w", err)
	}
	for i, s := range in.Stretches {
		if s.Path < 0 || s.Path > len(in.Paths) || i > 0 && s.First <= in.Stretches[i-1].First {
			return nil, errors.New("its list of paths is invalid")
		}
	}
	return in.mapped(unescape), nil
}

func convert(old []store.Stretch) *Inputs {
	in, numbers := new(Inputs), make(map[[3]string]int)
	for _, s := range old {
		key, next := [3]string{string(s.Name), string(s.Path), string(s.Home)}, Stretch{First: s.First}
		if numbers[key] == 0 && len(s.Path) > 0 {
			in.Paths = append(in.Paths, Path{Name: key[0], Place: key[1], Home: key[2]})
			numbers[key] = len(in.Paths)
		}
		if next.Path = numbers[key]; s.Reread.Done {
			next.Restamp = Restamp{Done: true, Stamp: input.Stamp{Size: s.Reread.Size, ModTime: s.Reread.ModTime}, Settings: Settings(s.Reread.Settings)}
		}
		in.Stretches = in.Stretches.With(next)
	}
	return in
}

// Encode returns compressed JSON, which a reader of the manifest passes over quickly.
func (in *Inputs) Encode() []byte {
	if len(in.Paths)+len(in.Stretches)+len(in.Catalogues)+len(in.Yielding) == 0 {
		return nil
	}
	var encoded bytes.Buffer
	compressor, _ := flate.NewWriter(&encoded, flate.DefaultCompression) // only a bad level fails
	// Plain data and a buffer cannot fail either.
	_ = json.NewEncoder(compressor).Encode(in.mapped(escape))
	_ = compressor.Close()
	return encoded.Bytes()
}

// escape keeps the bytes of a name that is not UTF-8, which JSON would lose.
func escape(text string) string {
	if utf8.ValidString(text) {
		return strings.ReplaceAll(text, "%", "%25")
	}
	return url.PathEscape(text)
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// mapped returns a copy with every text converted.
func (in *Inputs) mapped(convert func(string) string) *Inputs {
	options := func(o Options) (converted Options) {
		for name, values := range o {
			converted = converted.With(Options{name: each(values, convert)}, nil)
		}
		return converted
	}
	catalogue := func(c Catalogue) Catalogue { return Catalogue{convert(c.Place), options(c.Options)} }
	path := func(p Path) Path {
		p.Name, p.Place, p.Home = convert(p.Name), convert(p.Place), convert(p.Home)
		p.Options, p.Catalogues = options(p.Options), each(p.Catalogues, catalogue)
		return p
	}
	return &Inputs{each(in.Paths, path), in.Stretches, each(in.Catalogues, catalogue), each(in.Yielding, convert)}
}

func each[T any](items []T, convert func(T) T) []T {
	items = slices.Clone(items)
	for i, item := range items {
		items[i] = convert(item)
	}
	return items
}

// Locate returns the absolute path for a name that starts as that of a document's file does, or "".
func (in *Inputs) Locate(sequence uint64, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	if number := in.Stretches.PathAt(sequence); number > 0 {
		if way, err := filepath.Rel(in.Paths[number-1].Name, name); err == nil {
			return path.Join(in.Paths[number-1].Place, filepath.ToSlash(way))
		}
	}
	return ""
}
