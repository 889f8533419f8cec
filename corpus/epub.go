package corpus

import (
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/markup"
)

// listsPages reports whether an item of an EPUB's manifest may have its list of pages.
func listsPages(item *markup.Tag) bool {
	kind := item.Attribute("media-type")
	return strings.Contains(kind, "dtbncx") || strings.Contains(kind, "page-map") || strings.Contains(" "+item.Attribute("properties")+" ", " nav ")
}

// listedPages returns the labels of the first list that has any, by part in lower
// case and then by the id at which each page starts. A book is read without a list
// that is damaged.
func (b *bundle) listedPages() map[string]map[string]string {
	pages := map[string]map[string]string{}
	for _, list := range b.pageLists {
		b.s.doubts.add(b.optional(list, func(r io.Reader) {
			markup.PageList(r, func(link, label string) {
				file, id, _ := strings.Cut(link, "#")
				if unescaped, err := url.PathUnescape(id); err == nil {
					id = unescaped
				}
				if file == "" {
					file = path.Base(list)
				}
				part := strings.ToLower(resolveLink(path.Dir(list), file))
				if pages[part] == nil {
					pages[part] = map[string]string{}
				}
				pages[part][id] = label
			})
		}))
		if len(pages) > 0 {
			break
		}
	}
	return pages
}
