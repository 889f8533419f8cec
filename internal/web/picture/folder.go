// Package picture opens the page images below a folder, and cuts and shrinks them within bounds.
package picture

import (
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/semaphore"
)

const (
	// maxPixels is the most of one image, and of all that are decoded at once.
	maxPixels = 80_000_000
	maxBytes  = 512 << 20
	maxSide   = 65_000 // about what JPEG can hold
	// maxSent is the most pixels of an answer.
	maxSent    = 16_000_000
	maxWorkers = 4
	maxWaiting = 256
)

var (
	errOutside = errors.New("it is not below the folder")
	errLink    = errors.New("it is reached through a link")
	errNoImage = errors.New("it is not a JPEG, PNG or TIFF file")
)

// Folder is safe for concurrent use.
type Folder struct {
	path    string
	pixels  *semaphore.Weighted
	workers int
	waiting chan struct{}
}

// NewFolder checks that a path is a folder's. It may itself be a link.
func NewFolder(path string) (*Folder, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder", path)
	}
	workers := min(max(runtime.GOMAXPROCS(0)/2, 1), maxWorkers) // searches keep the other cores
	return &Folder{path, semaphore.NewWeighted(maxPixels), workers, make(chan struct{}, maxWaiting)}, nil
}

// File is an open image, within the limits.
type File struct {
	*os.File
	Info   os.FileInfo
	Size   image.Point
	format string
	folder *Folder
}

// Open takes an absolute path. It refuses all but an image below the folder, reached from there without a link.
func (f *Folder) Open(path string) (*File, error) {
	root, err := os.OpenRoot(f.path) // which holds even if a link appears after the check
	if err != nil {
		return nil, err
	}
	defer root.Close() //nolint:errcheck // only read
	name, checked, err := nameBelow(root, filepath.Clean(path))
	if err != nil {
		return nil, err
	}
	opened, err := root.Open(name)
	if err != nil {
		return nil, err
	}
	file := &File{File: opened, Info: checked, folder: f}
	if err := file.readHeader(); err != nil {
		return nil, errors.Join(err, opened.Close())
	}
	return file, nil
}

// nameBelow knows the root by what it is, since the store and the user may reach it by different names.
func nameBelow(root *os.Root, path string) (name string, info os.FileInfo, err error) {
	top, err := root.Stat(".")
	if err != nil {
		return "", nil, err
	}
	if info, err = os.Lstat(path); err != nil {
		return "", nil, err
	}
	linked := false
	for at := path; at != filepath.Dir(at); at = filepath.Dir(at) {
		step, err := os.Lstat(at)
		if err != nil {
			return "", nil, err
		}
		name, linked = filepath.Join(filepath.Base(at), name), linked || step.Mode()&os.ModeSymlink != 0
		switch above, err := os.Stat(filepath.Dir(at)); {
		case err != nil || !os.SameFile(above, top):
		case linked:
			return "", nil, errLink
		case !info.Mode().IsRegular():
			return "", nil, errNoImage
		default:
			return name, info, nil
		}
	}
	return "", nil, errOutside
}

func (f *File) readHeader() error {
	if opened, err := f.Stat(); err != nil || !os.SameFile(opened, f.Info) {
		return errLink
	}
	if f.Info.Size() > maxBytes {
		return fmt.Errorf("it is larger than %d MiB", maxBytes>>20)
	}
	var start [2]byte
	_, _ = f.ReadAt(start[:], 0) // a shorter file is of no format
	f.format = formatsByStart[string(start[:])]
	if f.format == "" {
		return errNoImage
	}
	config, err := formats[f.format].header(f.contents())
	if err != nil {
		return err
	}
	if f.Size = image.Pt(config.Width, config.Height); min(f.Size.X, f.Size.Y) < 1 || max(f.Size.X, f.Size.Y) > maxSide || f.Size.X > maxPixels/f.Size.Y {
		return fmt.Errorf("it has %d by %d pixels, and may have %d on a side and %d million in all", f.Size.X, f.Size.Y, maxSide, maxPixels/1_000_000)
	}
	return nil
}

func (f *File) contents() *io.SectionReader { return io.NewSectionReader(f, 0, f.Info.Size()) }
