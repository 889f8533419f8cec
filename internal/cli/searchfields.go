package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// facetValuesShown is for each facet in text, unless told otherwise.
const facetValuesShown = 10

// shownFields returns those to print under each hit: the ones asked for, or else those of
// title, author and date that the store has, and then the one that sorts.
func (f *searchFlags) shownFields(ix *index.Index) (report.Shown, error) {
	shown, err := report.Show(ix, f.show...)
	if err != nil {
		return nil, err
	}
	if len(f.show) == 0 {
		for _, usual := range []string{"title", "author", "date"} {
			if name, err := ix.FieldName(usual); err == nil {
				shown = append(shown, name)
			}
		}
	}
	if f.options.Sort == "" {
		return shown, nil
	}
	name, err := ix.FieldName(strings.TrimPrefix(f.options.Sort, "-"))
	if !slices.Contains(shown, name) {
		shown = append(shown, name)
	}
	return shown, err
}

// printFields prints a line of a hit's values, if it has any.
func (s *search) printFields(fields index.Fields) error {
	const indent = 2
	var values []string
	for _, name := range s.shown {
		if value := report.Values(fields, name); value != "" {
			values = append(values, display.Flowing(value))
		}
	}
	if len(values) == 0 {
		return nil
	}
	return s.writeWrapped(append(display.AppendSpaces(nil, indent), strings.Join(values, " · ")...), indent)
}

func (s *search) printFacets(result *index.Result) (err error) {
	const countWidth = 7
	for i, facet := range result.Facets {
		if i > 0 || len(result.Hits) > 0 {
			err = cmp.Or(err, s.writeLine(nil))
		}
		err = cmp.Or(err, s.writeLine(s.appendStyled(nil, styleID, display.Flowing(facet.Field))))
		for _, value := range facet.Values {
			line := fmt.Appendf(nil, "%*d  %s", countWidth, value.Count, display.Flowing(value.Value))
			err = cmp.Or(err, s.writeWrapped(line, countWidth+2))
		}
		if facet.Omitted > 0 {
			note := fmt.Sprintf("%*s  and %s; --facet-limit shows others", countWidth, "", counted(facet.Omitted, "more value"))
			err = cmp.Or(err, s.writeLine(s.appendStyled(nil, styleFaint, note)))
		}
	}
	return err
}
