package corpus

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/ctsearch/ctsearch/internal/input"
)

// member returns the stream of an archive's member, still without its bytes,
// and whether to read it.
func (w *walker) member(archive stream, name string) (_ stream, wanted bool) {
	w.budget.unpacked += memberCost
	// Cleaning from the root leaves no way out of the archive's own id.
	name = path.Clean("/" + name)[1:]
	if name == "" {
		name = "_"
	}
	id := archive.name + "/" + name
	s := archive.inner(id, path.Join(archive.below, name))
	if strings.HasPrefix(path.Base(name), "._") {
		return s, false // the attributes that macOS stores beside each file
	}
	for part := name; part != "."; part = path.Dir(part) {
		// A glob may also spell the path as the archive lists it.
		if w.rules.Excludes(archive.name+"/"+part, part) || w.rules.Excludes(part, path.Join(archive.below, part)) ||
			part != name && input.IsVersionControl(path.Base(part)) {
			w.filtered(s)
			return s, false
		}
	}
	s.included = archive.included && !archive.piped || w.rules.Includes(id, s.below) || w.rules.Includes(name, name)
	if wanted = s.included || input.NamesArchive(name); !wanted {
		w.filtered(s)
	} else if wanted = w.rules.Hidden || !input.IsHidden(name); !wanted {
		w.passOver(id)
	}
	return s, wanted
}

// inner returns the stream of something in an archive.
func (s *stream) inner(id, below string) stream {
	return stream{name: id, clue: id, below: below, source: s.source, depth: s.depth + 1, attached: s.attached, held: s.held}
}

func (w *walker) filtered(s stream) {
	if w.options.Filtered != nil {
		w.options.Filtered(s.name)
	}
}

func (w *walker) readTar(s stream) error {
	var packed int64
	counted := counter{cancellable{w.ctx, s.reader()}, &packed}
	archive := tar.NewReader(counted)
	for {
		if w.budget.exhausted() {
			return w.abandon(s)
		}
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			// The checksum of a compressed archive comes after its end.
			if _, err = io.Copy(io.Discard, counted); err == nil {
				return nil
			}
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return w.skip(s.name, 0, w.damaged(formatTar, err))
		}
		if header.Typeflag == tar.TypeDir {
			w.budget.unpacked += memberCost
			continue
		}
		member, wanted := w.member(s, header.Name)
		if !wanted {
			continue
		}
		switch header.Typeflag {
		case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse:
			// A sparse member expands as a compressed one does.
			packed = 0
			member.rest = &unpacker{w: w, r: archive, format: formatTar, packed: &packed}
			err = w.read(member)
		case tar.TypeLink: // an ordinary file to whoever packed it, but its bytes have gone by
			err = w.skip(member.name, 0, fmt.Errorf("a hard link to %q", header.Linkname))
		default:
			continue
		}
		if err != nil {
			return err
		}
	}
}

// abandon gives up on an archive once its file has used up the budget.
func (w *walker) abandon(archive stream) error {
	if archive.name != archive.source.Path {
		return nil // the outermost archive reports it
	}
	return w.skip(archive.name, 0, errExpansion)
}
