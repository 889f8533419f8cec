package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/picture"
	"github.com/ctsearch/ctsearch/corpus/internal/volume"
	"github.com/ctsearch/ctsearch/internal/input"
)

var (
	errLoneMETS  = errors.New("a METS file is read with its pages only in a folder or a zip archive: unpack it first")
	errNoPages   = errors.New("a METS file that lists no pages of OCR")
	errNotPage   = errors.New("it is not ALTO, PAGE, hOCR or FineReader XML")
	errNotFound  = errors.New("it is missing, hidden, excluded, outside the paths given, or not OCR")
	errRemote    = errors.New("nothing is fetched from a URL: save it below the METS file")
	errTooLinked = errors.New("its divisions hold its words more than 64 times over, and the rest will have no regions")
)

// An opener reads a file of a listing.
type opener func(File) (io.ReadCloser, error)

// withText passes use a file of a volume, loaded and in UTF-8.
func (w *walker) withText(file File, open opener, format string, use func(*decoded) error) error {
	in, err := open(file)
	if err != nil {
		return err
	}
	defer in.Close() //nolint:errcheck // only read
	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	s := stream{rest: cancellable{w.ctx, in}}
	if err := s.load(buffer); err != nil {
		return err
	}
	text, err := w.decode(s, format, w.encoding)
	defer text.release()
	if err != nil {
		return err
	}
	return use(&text)
}

// readMETS returns what it could read, even with an error.
func (w *walker) readMETS(file File, open opener) (*markup.METS, error) {
	mets := new(markup.METS)
	err := w.withText(file, open, formatXML, func(text *decoded) (err error) {
		mets, err = markup.ReadMETS(text.reader())
		return err
	})
	return mets, err
}

// A binding is the reading of one volume.
type binding struct {
	*input.Volume
	w      *walker
	s      stream
	open   opener
	shelf  *volume.Shelf
	leaves []volume.Leaf
	// outline has the logical structure, and where in the text each file, page and element is.
	outline *volume.Outline
	images  []Image
	skips   []Skip
}

// readVolume visits the pages of a volume as one document.
func (w *walker) readVolume(s stream, v *input.Volume, open opener) error {
	s.doubts = new(doubts)
	defer w.warn(s)
	b := &binding{Volume: v, w: w, s: s, open: open, shelf: volume.NewShelf(v.Pages, v.Images), outline: volume.NewOutline()}
	d, facts := &Document{ID: s.name, Format: formatVolume, Encoding: "utf-8"}, new(about.Facts)
	for i := range v.Lists {
		mets, err := w.readMETS(v.Lists[i].File, open)
		if i == 0 {
			d.Format, *facts, b.leaves = formatMETS, mets.Facts, b.shelf.Leaves(&v.Lists[0], mets)
		}
		if i == 0 && len(v.Pages) == 0 {
			return w.skip(s.name, 0, cmp.Or(err, b.whyEmpty()))
		}
		if err != nil {
			b.skip(v.Lists[i].Name, "the rest of it", err)
		}
		b.outline.Add(b.shelf, &v.Lists[i], mets, i == 0)
	}
	for i := 0; len(v.Lists) == 0 && i < len(v.Pages); i++ {
		b.leaves = append(b.leaves, volume.Leaf{Texts: []volume.Listed{{Member: b.shelf.Named(v.Pages[i].Name)}}})
	}
	var scan Scan
	d.Scan = func() Scan { return scan }
	unread, err := w.visitFlow(s, d, facts, func(out *flow.Writer) error {
		pages := markup.NewScan(out, true)
		if err := b.extract(out, pages); err != nil {
			return err
		}
		if scan = w.scanOf(s, out, pages.Pages, b.images); !b.outline.Mark(out) {
			s.doubts.add(errTooLinked)
		}
		return nil
	})
	if unread != nil {
		err = w.skip(s.name, 0, unread)
	}
	for i := 0; i < len(b.skips) && err == nil && w.options.Skipped != nil; i++ {
		err = cmp.Or(w.ctx.Err(), w.options.Skipped(b.skips[i]))
	}
	for _, m := range v.Texts() {
		if name := b.named(m.Name); unread == nil && err == nil && w.options.Gathered != nil && name != s.name {
			w.options.Gathered(name)
		}
	}
	return err
}

func (b *binding) whyEmpty() error {
	for _, leaf := range b.leaves {
		if len(leaf.Texts) > 0 {
			name, cause := b.missing(leaf.Texts[0])
			return fmt.Errorf("none of its pages can be read, such as %q: %w", name, cause)
		}
	}
	return errNoPages
}

// missing returns the name of a file that is not on the shelf, and why.
func (b *binding) missing(file volume.Listed) (name string, cause error) {
	if name = b.linked(file); isWeb(name) {
		return name, errRemote
	}
	return name, errNotFound
}

// linked returns the name that a listed file has, or would have.
func (b *binding) linked(file volume.Listed) string {
	if file.Member != nil {
		return b.named(file.Member.Name)
	}
	link, isRelative := volume.Local(file.Links[0])
	if isRelative {
		return b.named(volume.Join(b.Folder, link))
	}
	return link
}

// named makes a member's name start as the document's does, which may have been reached another way.
func (b *binding) named(name string) string {
	folder := b.s.name
	if len(b.Lists) > 0 {
		folder = volume.Folder(folder)
	}
	if way, err := filepath.Rel(b.Folder, name); folder != b.Folder && err == nil {
		return volume.Join(folder, filepath.ToSlash(way))
	}
	return name
}

// skip notes what is left out. That is reported once the document has been visited.
func (b *binding) skip(name, what string, cause error) {
	reason := fmt.Sprintf("%s is left out of %q: %v", what, b.s.name, input.Cause(cause))
	b.skips = append(b.skips, Skip{Path: b.named(name), Reason: reason, Temporary: isTemporary(cause)})
}

// extract writes the pages. One that has no text keeps its place and its image.
func (b *binding) extract(out *flow.Writer, pages *markup.Scan) error {
	read := make(map[*input.Member]bool)
	for at := 0; at < len(b.leaves); {
		text, labels, first := b.leaves[at].Text(), []string{b.leaves[at].Label}, len(pages.Pages)
		for text != nil && at+len(labels) < len(b.leaves) && b.leaves[at+len(labels)].Text() == text {
			labels = append(labels, b.leaves[at+len(labels)].Label)
		}
		what := fmt.Sprint("page ", first+1)
		if text != nil && !read[text] {
			if err := b.extractFile(pages, text, labels); err != nil && out.Err() == nil {
				b.skip(text.Name, what, err)
			}
		} else if listed := b.leaves[at].Texts; text == nil && len(listed) > 0 {
			name, cause := b.missing(listed[0])
			b.skips = append(b.skips, Skip{Path: name, Reason: fmt.Sprintf("%s is left out of %q: %v", what, b.s.name, cause)})
		}
		var err error
		if read[text] = true; len(pages.Pages) == first {
			err = pages.Extract(strings.NewReader(""), markup.XML, labels)
		}
		if err = cmp.Or(b.w.ctx.Err(), out.Err(), err); err != nil {
			return err
		}
		for i, page := range pages.Pages[first:] {
			var leaf volume.Leaf
			if i < len(labels) {
				leaf = b.leaves[at+i]
				b.outline.StartLeaf(page.FirstElement)
			}
			b.images = append(b.images, b.imageOf(leaf, text, page))
		}
		at += len(labels)
	}
	pages.Close()
	return nil
}

func (b *binding) extractFile(pages *markup.Scan, file *input.Member, labels []string) error {
	format := cmp.Or(formatByName(file.Name), formatXML)
	return b.w.withText(file.File, b.open, format, func(text *decoded) error {
		dialect := markup.XML
		if format != formatText {
			if _, dialect = chooseDialect(file.Name, text.head, format); !dialect.IsOCR() {
				return errNotPage
			}
		}
		if text.doubt != nil {
			b.s.doubts.add(fmt.Errorf("its page %q: %w", path.Base(file.Name), text.doubt))
		}
		pages.Elements = b.outline.Elements(file)
		defer func() { pages.Elements = nil }()
		return pages.Extract(text.reader(), dialect, labels)
	})
}

// imageOf prefers what the METS file says, then an image that is there, and then what the page says.
func (b *binding) imageOf(leaf volume.Leaf, text *input.Member, page markup.ScannedPage) (image Image) {
	var file *input.Member
	for i, listed := range leaf.Images {
		link := b.linked(listed)
		service := serviceOf(listed.Links[0])
		if listed.IsService() && isWeb(link) && !picture.IsNamed(link) {
			service = cmp.Or(service, strings.TrimSuffix(link, "/"))
		}
		if image.Service = cmp.Or(image.Service, service); i == 0 && (service == "" || picture.IsNamed(link)) {
			image.Source, image.Width, image.Height, file = link, listed.Width, listed.Height, listed.Member
		}
	}
	if text != nil && file == nil && !isWeb(image.Source) {
		named, folder := imageNamed(text.Name, page.Image), b.Folder
		if len(b.Lists) == 0 {
			folder = volume.ImageFolder(folder)
		} else if link, isRelative := volume.Local(page.Image); isRelative && strings.Contains(link, "/") && !strings.HasPrefix(link, ".") {
			named = volume.Join(folder, link) // as in the workspaces of OCR-D
		}
		if file = cmp.Or(b.shelf.Named(named), b.shelf.ImageLike(folder, text.Name)); file != nil {
			image.Source = b.named(file.Name)
		} else if image.Source == "" && named != "" {
			if image.Source = named; !isWeb(named) {
				image.Source = b.named(named)
			}
		}
	}
	if file != nil && image.Width == 0 && (page.Unit != "pixel" || page.Width == 0) {
		image.Width, image.Height = picture.Size(b.open(file.File))
	}
	return image
}
