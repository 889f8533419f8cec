package write

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// maxRegionNames bounds the names of regions and of their attributes in one run, since each is a column.
const maxRegionNames = 1024

var errRegionNames = fmt.Errorf("the documents added at one time are limited to %d names of regions and their attributes", maxRegionNames)

// regionPacker keeps the regions of a run's documents within the limits.
type regionPacker struct {
	names map[string]bool
	list  regions.List // of the current document, if done
	done  bool
}

func (p *regionPacker) admit(name string) error {
	if !p.names[name] && len(p.names) == maxRegionNames {
		return errRegionNames
	}
	if p.names == nil {
		p.names = make(map[string]bool)
	}
	p.names[name] = true
	return nil
}

// regionsGiven returns the regions of the current document, whose text has been read.
func (r *fileReader) regionsGiven() regions.List {
	p, d := &r.regions, r.document
	if d.Regions == nil {
		return ""
	}
	if p.done {
		return p.list
	}
	warned := false
	excess := func(name string, cause error) {
		if !warned {
			warned = true
			r.to.Warned(corpus.Warning{Path: d.Path, Reason: fmt.Sprintf("%v, so some regions or attributes are left out, first %.40q", cause, name)})
		}
	}
	type shared struct {
		kind       string
		attributes uintptr
	}
	given, sets := d.Regions(), make(map[shared]fields.Set)
	all := make([]regions.Given, 0, len(given))
	for _, region := range given {
		kind := strings.ReplaceAll(strings.ToValidUTF8(region.Name, "_"), ".", "_")
		if kind == "" || region.Start >= region.End {
			continue
		}
		if err := p.admit(kind); err != nil {
			excess(kind, err)
			continue
		}
		key := shared{kind, reflect.ValueOf(region.Attributes).Pointer()}
		set, found := sets[key]
		if !found {
			dotted := make(map[string][]string, len(region.Attributes))
			for name, values := range region.Attributes {
				dotted["."+name] = values
			}
			set = fields.Clean(dotted).Limit(func(name string) error { return p.admit(kind + name) }, excess)
			sets[key] = set
		}
		all = append(all, regions.Given{Kind: kind, Start: region.Start, End: region.End, Attributes: set})
	}
	p.list, p.done = regions.Pack(all), true
	return p.list
}
