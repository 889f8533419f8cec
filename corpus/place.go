package corpus

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

const stdinPath = "-"

// A place is a file or a folder under each of the names that a walk needs.
type place struct {
	path  string // to open it
	id    string // cleaned and with "/"
	below string // the part of id below the argument
	// real is absolute and has no links in its folders, so it is the same by
	// whichever way the place was reached.
	real string
}

func (p place) child(name string) place {
	return place{
		path:  filepath.Join(p.path, name),
		id:    documentID(path.Join(p.id, name)),
		below: path.Join(p.below, name),
		real:  filepath.Join(p.real, name),
	}
}

// documentID keeps a file called "-" apart from standard input.
func documentID(cleaned string) string {
	if cleaned == stdinPath {
		return "./" + stdinPath
	}
	return cleaned
}

// An argument is a path given to Walk. Its info is nil for standard input.
type argument struct {
	place
	info fs.FileInfo
}

func newArgument(name string) (argument, error) {
	if name == stdinPath {
		return argument{place: place{id: stdinPath, real: stdinPath}}, nil
	}
	info, err := os.Stat(name)
	if err != nil {
		return argument{}, fmt.Errorf("%s: %w", name, cause(err))
	}
	at := place{path: name, id: documentID(filepath.ToSlash(filepath.Clean(name)))}
	folder, base := name, ""
	if !info.IsDir() {
		folder, base = filepath.Split(name)
	}
	real := resolve(folder)
	at.real = filepath.Join(real, base)
	// Cleaning sends "link/.." to the wrong folder, and so would name other files.
	if resolve(filepath.Clean(folder)) != real {
		at.path, at.id = at.real, filepath.ToSlash(at.real)
	}
	return argument{at, info}, nil
}

// resolve returns the absolute path of a folder without links, as far as the
// system can tell it.
func resolve(dir string) string {
	if !filepath.IsAbs(dir) {
		// The working folder may itself have been reached through a link.
		if working, err := os.Getwd(); err == nil && filepath.VolumeName(dir) == "" {
			if real, err := filepath.EvalSymlinks(working + string(filepath.Separator) + dir); err == nil {
				return real
			}
		}
	}
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		dir = real
	}
	if absolute, err := filepath.Abs(dir); err == nil {
		return absolute
	}
	return dir
}

// contains reports whether the resolved path inner is outer or lies below it.
func contains(outer, inner string) bool {
	const separator = string(filepath.Separator)
	return inner == outer || strings.HasPrefix(inner, strings.TrimSuffix(outer, separator)+separator)
}

// cause drops the system call and the path from an error, for messages that
// name the file themselves.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
