package index

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// ImageSites returns the start of every [Image]'s URL up to its path, such as
// "https://images.example", in order and each once. A page that shows them must allow these.
func (ix *Index) ImageSites(ctx context.Context) (sites []string, err error) {
	where := ix.filtersAnd("")
	err = ix.root().inspect(ctx, func(s *snapshot) {
		search := s.Survey(ctx, where...)
		for i, in := range s.Segments {
			if in.HasScans {
				sites = append(sites, eval.Ask(search, i, imageSitesQuestion{})...)
			}
		}
		search.Release()
	})
	slices.Sort(sites)
	return slices.Compact(sites), err
}

type imageSitesQuestion struct{}

func init() { eval.Register(imageSitesQuestion{}) }

func (imageSitesQuestion) Answer(s *eval.Searcher) []string {
	sites, in := map[string]bool{}, s.Segment()
	for _, document := range in.Set.AppendTo(nil) {
		guard.Alive(s.Context())
		for _, image := range in.Scan(int(document)).Images() {
			for _, link := range [...]string{image.Source, image.Service} {
				if _, rest, isURL := strings.Cut(link, "://"); isURL {
					if site := link[:len(link)-len(rest)+strings.IndexAny(rest+"/", "/?#")]; !sites[site] {
						s.Charge(len(site))
						sites[strings.Clone(site)] = true
					}
				}
			}
		}
	}
	return slices.Collect(maps.Keys(sites))
}
