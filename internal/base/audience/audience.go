// Package audience tells who may read a file, and closes a folder to everybody else.
package audience

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const (
	mayRead, mayEnter     fs.FileMode = 0o4, 0o1
	groupBits, othersBits fs.FileMode = 0o070, 0o007
)

// Audience is who may read something besides its owner. The zero value is everybody.
type Audience struct {
	limited, hasGroup bool
	group             uint32
}

// Owner is nobody else.
var Owner = Audience{limited: true}

// Of returns who may read a file, of those who can get as far as a folder. Both paths are absolute
// and have no links. The folders above both shut the same people out of both, and so do not count.
func Of(file, folder string) (a Audience) {
	const separator = string(filepath.Separator)
	right, folder := mayRead, filepath.Clean(folder)+separator
	for at := filepath.Clean(file); at != filepath.Dir(at) && !strings.HasPrefix(folder, at+separator); at = filepath.Dir(at) {
		if info, err := os.Stat(at); err == nil {
			a = a.and(allowedBy(info, right))
		}
		right = mayEnter
	}
	return a
}

func allowedBy(info fs.FileInfo, right fs.FileMode) Audience {
	group, known := groupOf(info)
	if both := right<<3 | right; !known || info.Mode()&both == both {
		return Audience{}
	}
	return Audience{limited: true, hasGroup: info.Mode()&(right<<3) != 0, group: group}
}

func (a Audience) and(b Audience) Audience {
	switch {
	case !a.limited:
		return b
	case b.limited && a != b:
		return Owner
	}
	return a
}

// Confine closes a folder to those who are not in the audience. If that changes its
// mode, it returns the function that changes it back.
func (a Audience) Confine(folder string) (undo func() error, err error) {
	if !a.limited {
		return nil, nil
	}
	info, err := os.Stat(folder)
	if err != nil {
		return nil, err
	}
	mode := info.Mode() &^ othersBits
	if group, _ := groupOf(info); !a.hasGroup || group != a.group {
		mode &^= groupBits
	}
	if mode == info.Mode() {
		return nil, nil
	}
	return func() error { return os.Chmod(folder, info.Mode()) }, os.Chmod(folder, mode)
}
