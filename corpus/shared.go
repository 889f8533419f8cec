package corpus

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/internal/input"
)

// Shared is [Walk] in two halves, so that one machine can list files and others read
// them. It speaks in internal types, so it serves only the cluster module.
type Shared struct {
	Options Options
	Objects input.Objects
}

// List passes found each file that Walk would come to, in the same order. A path may also be
// the URL of objects. Of the functions in the options, it calls only Ignore and Skipped.
func (s Shared) List(ctx context.Context, paths []string, found func(input.File)) error {
	w, err := newWalker(ctx, s.Options, nil)
	if err != nil {
		return err
	}
	var local []string
	for _, name := range paths {
		if input.IsObject(name) {
			continue
		}
		if local = append(local, name); isPipe(name) {
			return fmt.Errorf("%s: a cluster cannot read standard input or a pipe; save it as a file that every node sees", name)
		}
	}
	arguments, err := w.newArguments(local)
	w.listed = func(at place, info fs.FileInfo) {
		found(input.File{
			Path: at.real, Name: at.id, Below: at.below,
			Size: info.Size(), ModTime: info.ModTime().UnixNano(), Included: w.options.includes(at),
		})
	}
	for i := 0; i < len(paths) && err == nil; i++ {
		if input.IsObject(paths[i]) {
			err = s.listObjects(ctx, strings.TrimSuffix(paths[i], "/"), found)
		} else {
			err, arguments = w.walkArgument(arguments[0]), arguments[1:]
		}
	}
	return err
}

// listObjects takes the objects below a URL as if their keys were paths in a folder.
func (s Shared) listObjects(ctx context.Context, url string, found func(input.File)) error {
	objects, err := s.Objects.List(ctx, url)
	if err == nil && len(objects) == 0 {
		err = fmt.Errorf("%s: no such object or prefix", url)
	}
	if err != nil {
		return err
	}
	slices.SortFunc(objects, func(a, b input.File) int {
		return strings.Compare(strings.ReplaceAll(a.Path, "/", "\x00"), strings.ReplaceAll(b.Path, "/", "\x00"))
	})
	for _, object := range objects {
		at := place{id: object.Path, below: strings.TrimPrefix(object.Path[len(url):], "/")}
		wanted := !strings.HasSuffix(at.id, "/") && s.Options.wantsFile(at) // consoles mark a folder with an empty object
		for folder := path.Dir(at.below); wanted && folder != "." && folder != "/"; folder = path.Dir(folder) {
			wanted = !isVersionControl(path.Base(folder)) && !matchesAny(s.Options.Exclude, place{id: url + "/" + folder, below: folder})
		}
		if wanted {
			object.Name, object.Below, object.Included = at.id, at.below, s.Options.includes(at)
			found(object)
		}
	}
	return nil
}

// LinesEncoding returns the encoding of a file that Walk would read as JSON Lines, or "" for
// any other, or for one that cannot be cut at its line feeds. It judges the encoding by
// the start of the file alone, unless it is to be thorough.
func (s Shared) LinesEncoding(ctx context.Context, file input.File, thorough bool) (string, error) {
	w, err := newWalker(ctx, s.Options, nil)
	if err != nil {
		return "", err
	}
	format := cmp.Or(w.options.Format, formatByName(file.Name))
	if !file.Included || format != formatJSONL && format != formatJSON {
		return "", nil
	}
	r, err := file.Open(ctx, s.Objects, 0)
	if err != nil {
		return "", err
	}
	defer r.Close() //nolint:errcheck // only read
	start := stream{rest: cancellable{ctx, r}}
	if err := start.load(w.buffers.take()); err != nil || formatBySignature(start.head) != "" || unsupported(start.head) != nil {
		return "", err
	}
	var ahead io.Reader
	if thorough {
		ahead = start.rest
	}
	encoding, err := charset.Choose(w.encoding, start.head, ahead)
	if err != nil || strings.HasPrefix(encoding.String(), "utf-16") || w.encoding != (charset.Encoding{}) && !encoding.IsUTF8() {
		return "", err
	}
	if start.head = bytes.TrimPrefix(start.head, []byte("\ufeff")); w.chooseRecords(start, format) != formatJSONL {
		return "", nil
	}
	return encoding.String(), nil
}

// Reader returns a function that visits the documents of a file from List, or of its Part.
// A whole file must be on this machine.
func (s Shared) Reader(ctx context.Context, visit func(*Document) error) (func(input.File) error, error) {
	w, err := newWalker(ctx, s.Options, visit)
	return func(file input.File) error {
		whole := stream{
			name: file.Name, clue: file.Name, below: file.Below, included: file.Included,
			source: Source{Path: file.Name, Size: file.Size, ModTime: file.ModTime},
		}
		if file.Part == nil {
			return w.open(file.Path, whole)
		}
		return file.ReadPart(ctx, s.Objects, func(r io.Reader) error { return w.readPart(whole, file.Part, r) })
	}, err
}

func (w *walker) readPart(s stream, part *input.Part, r io.Reader) error {
	encoding, err := charset.Parse(part.Encoding)
	if err != nil {
		return err
	}
	s.rest, s.linesBefore, s.doubts = encoding.NewReader(r), part.Before, new(doubts)
	defer w.warn(s)
	if encoding.IsUTF8() && !part.IsUTF8 {
		s.doubts.add(errInvalidUTF8)
	}
	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	if err := s.load(buffer); err != nil {
		return err
	}
	return w.readRecords(s, formatJSONL)
}
