// Package outfile writes files that appear whole or not at all.
//
// github.com/google/renameio does not do this on Windows, and always replaces a
// file that exists.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write makes the file at path from what fill writes to a draft beside it. The
// file is on disk when Write returns, so its source can then be removed. After
// an error nothing is left. Unless force is set, a path that exists is an error
// that wraps [fs.ErrExist]. The draft has mode, less the umask, from the start.
func Write(path string, mode fs.FileMode, force bool, fill func(draft *os.File) error) error {
	if err := refuse(path, force); err != nil {
		return err
	}
	folder := filepath.Dir(path)
	draftPath := filepath.Join(folder, fmt.Sprintf(".ctsearch-%016x.part", rand.Uint64()))
	draft, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return renamed(err, draftPath, path)
	}
	defer func() { _ = os.Remove(draftPath) }() // it is gone already if it was renamed
	if err = fill(draft); err == nil {
		err = draft.Sync()
	}
	if err = cmp.Or(err, draft.Close()); err == nil {
		err = publish(draftPath, path, force)
	}
	if err != nil {
		return renamed(err, draftPath, path)
	}
	syncFolder(folder)
	return nil
}

func refuse(path string, force bool) error {
	info, err := os.Lstat(path)
	switch {
	case err != nil:
		return nil // any trouble with the path shows again in writing
	case !info.Mode().IsRegular() && info.Mode()&fs.ModeSymlink == 0:
		return fmt.Errorf("%s exists and is not a plain file, so it is left alone", path)
	case !force:
		return fmt.Errorf("%s: %w", path, fs.ErrExist)
	}
	return nil
}

// publish gives the draft its name. A link, unlike a rename, fails if another
// program has taken the name meanwhile, but not every file system has links.
func publish(draftPath, path string, force bool) error {
	if !force && os.Link(draftPath, path) == nil {
		return nil
	}
	if err := refuse(path, force); err != nil {
		return err
	}
	return os.Rename(draftPath, path)
}

// renamed makes an error about the draft name the file that the user knows.
func renamed(err error, draftPath, path string) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == draftPath {
		failure.Path = path
	}
	return err
}

// syncFolder makes a new name last, where the system allows that.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}
