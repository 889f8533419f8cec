package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Argument is a path that a run was given.
type Argument struct {
	// Path opens it. Name, which is cleaned and has "/", starts the names of its files.
	Path, Name string
	// Real is absolute and has no links, so it is the same by whichever way it was reached.
	Real         string
	Folder, Pipe bool
}

// NewArgument looks at a path as it was typed. An object's URL is taken on trust.
func NewArgument(typed string) (Argument, error) {
	if typed == Stdin {
		return Argument{Path: Stdin, Name: Stdin, Real: Stdin, Pipe: true}, nil
	}
	if IsObject(typed) {
		url := strings.TrimSuffix(typed, "/")
		return Argument{Path: typed, Name: url, Real: url, Folder: true}, nil
	}
	info, err := os.Stat(typed)
	if err != nil {
		return Argument{}, fmt.Errorf("%s: %w", typed, Cause(err))
	}
	a := Argument{
		Path: typed, Name: fileName(filepath.ToSlash(filepath.Clean(typed))), Real: Resolve(typed),
		Folder: info.IsDir(), Pipe: !info.IsDir() && !info.Mode().IsRegular(),
	}
	// Cleaning sends "link/.." to the wrong folder, and so would name other files.
	if Resolve(filepath.Clean(typed)) != a.Real {
		a.Path, a.Name = a.Real, a.Real
	}
	return a, nil
}

// fileName keeps a file called "-" apart from standard input.
func fileName(cleaned string) string {
	if cleaned == Stdin {
		return "./" + Stdin
	}
	return cleaned
}

// Resolve returns an absolute path with "/" and without links, as far as the system can tell it.
func Resolve(path string) string {
	if !filepath.IsAbs(path) {
		// The working folder may itself have been reached through a link.
		if working, err := os.Getwd(); err == nil && filepath.VolumeName(path) == "" {
			if real, err := filepath.EvalSymlinks(working + string(filepath.Separator) + path); err == nil {
				return filepath.ToSlash(real)
			}
		}
	}
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return filepath.ToSlash(path)
}

// Within reports whether a cleaned path or a URL is top, or lies below it. Every relative
// path that does not climb lies below ".".
func Within(path, top string) bool {
	if top == "." {
		return !filepath.IsAbs(path) && !IsObject(path) && !Within(path, "..")
	}
	rest, found := strings.CutPrefix(path, top)
	return found && top != "" && (rest == "" || rest[0] == '/' || strings.HasSuffix(top, "/"))
}
