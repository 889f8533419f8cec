package workload

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// textFiles writes TextFolder and JoinedFile. The records of one source stay in
// one file, since a file for each would make ripgrep slower than it is in use.
type textFiles struct {
	folder          string
	joined, current *os.File
	source          string
	count           int
}

func createTextFiles(dir string) (*textFiles, error) {
	folder := filepath.Join(dir, TextFolder)
	if err := os.Mkdir(folder, 0o700); err != nil {
		return nil, err
	}
	joined, err := os.Create(filepath.Join(dir, JoinedFile))
	return &textFiles{folder: folder, joined: joined}, err
}

func (f *textFiles) add(source string, text []byte) error {
	if f.current == nil || source != f.source {
		if err := f.closeCurrent(); err != nil {
			return err
		}
		// Padding keeps the order of the names that of JoinedFile.
		file, err := os.Create(filepath.Join(f.folder, fmt.Sprintf("%08d.txt", f.count)))
		if err != nil {
			return err
		}
		f.current, f.source = file, source
		f.count++
	}
	_, err := io.MultiWriter(f.current, f.joined).Write(text)
	return err
}

func (f *textFiles) closeCurrent() error {
	file := f.current
	if file == nil {
		return nil
	}
	f.current = nil
	return file.Close()
}

func (f *textFiles) close() error {
	return errors.Join(f.closeCurrent(), f.joined.Close())
}
