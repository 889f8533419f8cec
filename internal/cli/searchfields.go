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
// title, author and date that the store has, and then those that sort.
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
	keys := []string{f.options.Sort}
	if _, err := ix.FieldName(strings.TrimPrefix(keys[0], "-")); err != nil {
		keys = strings.Split(keys[0], ",")
	}
	for _, key := range keys {
		name, err := ix.FieldName(strings.TrimPrefix(strings.TrimSpace(key), "-"))
		if err != nil {
			return nil, err
		}
		if !slices.Contains(shown, name) {
			shown = append(shown, name)
		}
	}
	return shown, nil
}

// printFields prints a line of a hit's values, if it has any: those that are shown, and those that match.
func (s *search) printFields(hit index.Hit) error {
	const indent = 2
	names := slices.Clone(s.shown)
	for _, match := range hit.FieldMatches {
		if !slices.Contains(names, match.Field) {
			names = append(names, match.Field)
		}
	}
	line := display.AppendSpaces(nil, indent)
	for _, name := range names {
		for i, value := range hit.Fields.Get(name) {
			if i > 0 {
				line = append(line, "; "...)
			} else if len(line) > indent {
				line = append(line, " · "...)
			}
			var marks [][2]int
			if at := slices.IndexFunc(hit.FieldMatches, func(m index.FieldMatch) bool { return m.Field == name && m.Text == value }); at >= 0 {
				marks = hit.FieldMatches[at].Marks
			}
			line = s.appendMarked(line, []byte(value), marks, display.AppendFlowing)
		}
	}
	if len(line) == indent {
		return nil
	}
	return s.writeWrapped(line, indent)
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
