package doctable

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// The most that one document has: starts of pages, and bytes in a label.
const (
	maxPages = 1 << 18
	maxLabel = 64
)

// Page is where a document's text goes on to a printed page. Label is "" if the
// text from there has none.
type Page struct {
	Offset int
	Label  string
}

// PageList is a document's pages in one string, as they wait for a segment and as an
// archive keeps them. Most take two or three bytes, as their labels follow from the last.
type PageList string

// PackPages packs pages whose offsets ascend.
func PackPages(pages []Page) PageList {
	var data []byte
	least, label := 0, ""
	for _, page := range pages {
		spelled := page.Label != labelAfter(label)
		if data = packed.AppendInts(data, (page.Offset-least)<<1|bit(spelled)); spelled {
			data = packed.AppendString(data, page.Label)
		}
		least, label = page.Offset+1, page.Label
	}
	return PageList(data)
}

func labelAfter(label string) string {
	number, err := strconv.ParseUint(label, 10, 31)
	if err != nil {
		return "1"
	}
	return strconv.FormatUint(number+1, 10)
}

// Within reports whether a list from outside is sound, for a text of that size.
func (l PageList) Within(size int64) bool {
	pages, sound := l.unpack()
	return sound && (len(pages) == 0 || int64(pages[len(pages)-1].Offset) < size)
}

func (l PageList) unpack() (pages []Page, sound bool) {
	data, least, label := []byte(l), uint64(0), ""
	for len(data) > 0 {
		step, size := binary.Uvarint(data)
		offset := least + step>>1
		if size <= 0 || offset > math.MaxInt || len(pages) == maxPages {
			return nil, false
		}
		if data, label = data[size:], labelAfter(label); step&1 != 0 {
			if len(data) == 0 || int(data[0]) > min(maxLabel, len(data)-1) {
				return nil, false
			}
			data, label = data[1+data[0]:], string(data[1:1+data[0]])
		}
		pages, least = append(pages, Page{int(offset), label}), offset+1
	}
	return pages, true
}
