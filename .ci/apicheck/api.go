package main

import (
	"bytes"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// api has the packages that other modules can import, by path.
type api map[string]*types.Package

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func load(module string) (api, error) {
	loaded, err := packages.Load(&packages.Config{Dir: module, Mode: packages.NeedName | packages.NeedTypes}, "./...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 {
		return nil, errors.New("the module does not compile")
	}
	public := api{}
	for _, p := range loaded {
		if p.Name != "main" && !isInternal(p.PkgPath) {
			public[p.PkgPath] = p.Types
		}
	}
	return public, nil
}

// freeze writes a file for each package: its path on a line, and then its export data.
func freeze(public api, release string) error {
	folder := filepath.Join(release, "go")
	if err := errors.Join(os.MkdirAll(release, 0o777), os.Mkdir(folder, 0o777)); err != nil {
		return err
	}
	for path, p := range public {
		data := bytes.NewBufferString(path + "\n")
		// An empty file set keeps this machine's paths out.
		if err := gcexportdata.Write(data, token.NewFileSet(), p); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, strings.ReplaceAll(path, "/", "_")), data.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func thaw(release string) (api, error) {
	folder := filepath.Join(release, "go")
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s has no packages", folder)
	}
	public := api{}
	for _, file := range files {
		data, err := os.ReadFile(filepath.Join(folder, file.Name()))
		if err != nil {
			return nil, err
		}
		path, exported, _ := strings.Cut(string(data), "\n")
		public[path], err = gcexportdata.Read(strings.NewReader(exported), token.NewFileSet(), map[string]*types.Package{}, path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name(), err)
		}
	}
	return public, nil
}
