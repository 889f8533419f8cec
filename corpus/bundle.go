package corpus

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
)

const (
	epubContainer  = "META-INF/container.xml"
	epubEncryption = "META-INF/encryption.xml"
	odfManifest    = "META-INF/manifest.xml"
	ooxmlTypes     = "[Content_Types].xml"
	// maxParts bounds the memory that a list of parts takes.
	maxParts = 100_000
	// maxPageLists allows for one of each kind.
	maxPageLists = 3
)

var errMissing = errors.New("missing")

// A bundle is a zip archive that is one document: EPUB, DOCX or OpenDocument.
type bundle struct {
	w      *walker
	s      stream
	format string
	parts  map[string]*zip.File // by name in lower case, since links often get the case wrong
	unread []Skip               // the embedded files that were left out

	metadata  string   // the part with the title
	styles    string   // the part with an office document's named styles
	pageLists []string // the parts of an EPUB that may list its pages
}

// newBundle finds what an archive is. Its format is formatZip if it is no bundle.
func newBundle(w *walker, s stream, archive *zip.Reader) *bundle {
	b := &bundle{w: w, s: s, format: formatZip, parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		b.parts[strings.ToLower(zipName(file))] = file
	}
	switch named := formatByName(s.clue); {
	case b.part(epubContainer) != nil:
		b.format = formatEPUB
	case b.part("word/document.xml") != nil, b.part(ooxmlTypes) != nil && b.part("word/document2.xml") != nil:
		b.format = formatDOCX
	case b.part("content.xml") != nil && (b.part("mimetype") != nil || b.part(odfManifest) != nil):
		b.format = formatODT
	case b.part(ooxmlTypes) != nil && (b.part("xl/workbook.xml") != nil || b.part("ppt/presentation.xml") != nil):
		b.format = ""
	case named == formatEPUB || named == formatDOCX || named == formatODT:
		b.format = named
	}
	return b
}

func (b *bundle) part(name string) *zip.File { return b.parts[strings.ToLower(name)] }

func (b *bundle) read() error {
	if !b.s.included {
		return nil
	}
	var names []string
	var dialect markup.Dialect
	var err error
	describe := markup.DescribeOffice
	switch b.format {
	case formatEPUB:
		dialect, describe = markup.XHTML, markup.DescribeEPUB
		names, err = b.epubParts()
	case formatDOCX:
		dialect = markup.Word
		names, err = b.docxParts()
	case formatODT:
		dialect = markup.OpenDocument
		names, err = b.odfParts()
	default:
		err = errors.New("XLSX and PPTX are not supported: save it as OpenDocument")
	}
	if err != nil {
		return b.w.skip(b.s.name, 0, err)
	}
	// A book that lacks a chapter is still worth having.
	var present []string
	for _, name := range names {
		if b.part(name) != nil || b.format != formatEPUB {
			present = append(present, name)
		} else if err := b.w.skip(b.s.name+path.Clean("/"+name), 0, errMissing); err != nil {
			return err
		}
	}
	var facts *about.Facts
	b.s.doubts.add(b.optional(b.metadata, func(r io.Reader) { facts = describe(r) }))
	var styles markup.Styles
	b.s.doubts.add(b.optional(b.styles, func(r io.Reader) { styles = markup.ReadStyles(r) }))
	pages := b.listedPages()
	err = b.w.visitExtracted(b.s, b.format, "utf-8", facts, func(out *flow.Writer) error {
		for _, name := range present {
			rest := markup.Bundle{Embed: b.embedder(out, name), Pages: pages[strings.ToLower(name)], Styles: styles}
			if err := b.open(name, func(r io.Reader) error { return markup.ExtractPart(out, r, dialect, rest) }); err != nil {
				return err
			}
		}
		return nil
	})
	for _, chunk := range b.unread {
		if err == nil && b.w.options.Skipped != nil {
			err = b.w.options.Skipped(chunk)
		}
	}
	return err
}

// open calls use with a part as UTF-8.
func (b *bundle) open(name string, use func(io.Reader) error) (err error) {
	defer func() {
		if err != nil && b.w.ctx.Err() == nil {
			err = fmt.Errorf("its part %q: %w", name, err)
		}
	}()
	file := b.part(name)
	if file == nil {
		return errMissing
	}
	content, err := b.w.openZipMember(file)
	if err != nil {
		return err
	}
	defer content.Close() //nolint:errcheck // only read
	buffer := b.w.buffers.take()
	defer b.w.buffers.release(buffer)
	s := stream{rest: content}
	if err := s.load(buffer); err != nil {
		return err
	}
	// Options.Encoding is meant for loose files, which cannot say theirs.
	text, err := b.w.decode(s, formatXML, charset.Encoding{})
	defer text.release()
	if err != nil {
		return err
	}
	return use(text.reader())
}

// optional is open for a part that the bundle need not have.
func (b *bundle) optional(name string, use func(io.Reader)) error {
	if b.part(name) == nil {
		return nil
	}
	return b.open(name, func(r io.Reader) error { use(r); return nil })
}

func (b *bundle) tags(name string, visit func(*markup.Tag)) error {
	return b.open(name, func(r io.Reader) error { return markup.Tags(r, visit) })
}

// resolveLink returns the name of the part that a link in a folder points to.
func resolveLink(folder, link string) string {
	link, _, _ = strings.Cut(link, "#")
	if unescaped, err := url.PathUnescape(link); err == nil {
		link = unescaped
	}
	if path.IsAbs(link) {
		folder = ""
	}
	return path.Join("/", folder, link)[1:]
}

// epubParts returns the chapters in reading order.
func (b *bundle) epubParts() (names []string, err error) {
	var root string
	if err := b.tags(epubContainer, func(t *markup.Tag) {
		if t.Name == "rootfile" {
			root = cmp.Or(root, resolveLink("", t.Attribute("full-path")))
		}
	}); err != nil {
		return nil, err
	}
	b.metadata = root
	var spine []string
	items := map[string]string{}
	if err := b.tags(root, func(t *markup.Tag) {
		if t.Name == "item" && listsPages(t) && len(b.pageLists) < maxPageLists {
			b.pageLists = append(b.pageLists, resolveLink(path.Dir(root), t.Attribute("href")))
		}
		switch kind := t.Attribute("media-type"); {
		case len(items)+len(spine) > maxParts:
			err = fmt.Errorf("it lists more than %d parts", maxParts)
		case t.Name == "item" && (kind == "" || strings.Contains(kind, "ml")):
			items[t.Attribute("id")] = resolveLink(path.Dir(root), t.Attribute("href"))
		case t.Name == "itemref":
			spine = append(spine, t.Attribute("idref"))
		}
	}); err != nil {
		return nil, err
	}
	listed := map[string]bool{}
	for _, id := range spine {
		if name := items[id]; name != "" && !listed[name] {
			names, listed[name] = append(names, name), true
		}
	}
	// Free books have this part too, for their obfuscated fonts.
	if err == nil && b.part(epubEncryption) != nil {
		var locked bool
		err = b.tags(epubEncryption, func(t *markup.Tag) { locked = locked || listed[resolveLink("", t.Attribute("uri"))] })
		if locked {
			err = fmt.Errorf("%w (DRM)", errEncrypted)
		}
	}
	return names, err
}

// docxParts returns the body and then the notes.
func (b *bundle) docxParts() (names []string, err error) {
	body := "word/document.xml"
	b.metadata = "docProps/core.xml"
	if b.part("_rels/.rels") != nil {
		err = b.tags("_rels/.rels", func(t *markup.Tag) {
			if strings.HasSuffix(t.Attribute("type"), "/officeDocument") {
				body = resolveLink("", t.Attribute("target"))
			} else if strings.HasSuffix(t.Attribute("type"), "/core-properties") {
				b.metadata = resolveLink("", t.Attribute("target"))
			}
		})
	}
	names, b.styles = []string{body}, path.Join(path.Dir(body), "styles.xml")
	for _, notes := range []string{"footnotes.xml", "endnotes.xml"} {
		if name := path.Join(path.Dir(body), notes); b.part(name) != nil {
			names = append(names, name)
		}
	}
	return names, err
}

func (b *bundle) odfParts() (names []string, err error) {
	b.metadata, b.styles = "meta.xml", "styles.xml"
	var locked bool
	if b.part(odfManifest) != nil {
		err = b.tags(odfManifest, func(t *markup.Tag) { locked = locked || t.Name == "encryption-data" })
	}
	if locked {
		err = errEncrypted
	}
	return []string{"content.xml"}, err
}
