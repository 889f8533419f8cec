package tagged

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

const (
	wordColumn    = "word"
	ignoredColumn = "_"
	maxColumns    = 64
)

// CheckColumns reports what is wrong with the names of a vertical file's columns, if any are given.
func CheckColumns(names []string) error {
	for i, name := range names {
		switch {
		case name == "" || unicode.IsDigit(rune(name[0])) ||
			strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !flow.InWord(r) }):
			return fmt.Errorf("the column %q needs a name of letters, digits and _, which does not start with a digit", name)
		case name != ignoredColumn && slices.Contains(names[:i], name):
			return fmt.Errorf("the column %q is named twice", name)
		}
	}
	if len(names) > maxColumns {
		return fmt.Errorf("a vertical file is limited to %d columns", maxColumns)
	}
	if len(names) > 0 && !slices.Contains(names, wordColumn) {
		return errors.New("one of the columns must be word, as in word,pos,lemma")
	}
	return nil
}

// declaredColumns reads Korp's comment, "<!-- #vrt positional-attributes: word lemma lex/ -->".
// Columns that only number the tokens are left out, as they would make each a symbol of its own.
func declaredColumns(line string) (names []string) {
	label, list, _ := strings.Cut(strings.TrimSuffix(strings.TrimSpace(line), "-->"), ":")
	if label = strings.ToLower(label); !strings.HasPrefix(label, "<!--") || !strings.Contains(label, "positional") {
		return nil
	}
	for name := range strings.FieldsSeq(list) {
		if name = flow.AttributeName(name); slices.Contains(names, name) || slices.Contains([]string{"", "id", "ref", "head", "dephead", "deps"}, name) {
			name = ignoredColumn
		}
		names = append(names, name)
	}
	if len(names) > 0 && !slices.Contains(names, wordColumn) {
		names[max(slices.Index(names, "form"), 0)] = wordColumn
	}
	return names[:min(len(names), maxColumns)]
}

// rows are the first tokens of a file.
type rows [][]string

// most reports whether a test holds for over a share of the rows that have a column.
func (all rows) most(column int, share float64, test func(row []string, value string) bool) bool {
	tried, passed := 0, 0
	for _, row := range all {
		if column >= 0 && column < len(row) {
			if tried++; test(row, row[column]) {
				passed++
			}
		}
	}
	return float64(passed) > share*float64(tried)
}

// usualColumns are those of TreeTagger and CWB, or of Sketch Engine, whose lemmas end as in boat-n.
func (all rows) usualColumns() []string {
	isLempos := func(_ []string, value string) bool {
		at := len(value) - len("-n")
		return at > 0 && value[at] == '-' && unicode.IsLower(rune(value[at+1]))
	}
	if all.most(2, 0.75, isLempos) {
		return []string{wordColumn, "pos", "lempos"}
	}
	return []string{wordColumn, "pos", "lemma"}
}

// doubt says so if the columns do not look like their names. A lemma mostly starts as its word does.
func (all rows) doubt(columns []string) error {
	word, pos, lemma := slices.Index(columns, wordColumn), slices.Index(columns, "pos"), slices.Index(columns, "lemma")
	width := 0
	for _, row := range all {
		width = max(width, len(row))
	}
	likeWord := func(row []string, value string) bool {
		size := min(len(value), 2)
		return word < len(row) && size > 0 && len(row[word]) >= size && strings.EqualFold(row[word][:size], value[:size]) &&
			(value == row[word] || value != strings.ToUpper(value))
	}
	switch {
	case word < 0 || width == 0:
	case width > 1 && len(all) > 2 && all.most(word, 0.9, func(_ []string, value string) bool { return strings.Trim(value, "0123456789") == "" }):
		return errors.New("its words are all numbers: --columns names the columns, with _ for one to leave out")
	case all.most(pos, 0.4, likeWord) && !all.most(lemma, 0.4, likeWord):
		swapped := slices.Clone(columns)
		if swapped[pos] = "lemma"; lemma >= 0 {
			swapped[lemma] = "pos"
		}
		return fmt.Errorf("its columns look swapped, with lemmas in that of pos: give --columns %s", strings.Join(swapped[:min(width, len(swapped))], ","))
	}
	return nil
}

// annotate gives a token the values of its columns, of which the last may be missing.
func annotate(out *flow.Writer, columns, values []string, word string) {
	for _, give := range []func(name, value string){out.Annotate, out.Infer} {
		for i, value := range values {
			switch name := columns[i]; {
			case name == wordColumn, name == ignoredColumn:
			case value == "<unknown>", value == "__UNDEF__": // what TreeTagger and CWB write for none
			case name == "lemmacomp", strings.Contains(word, "|") && strings.HasPrefix(name, "lem"): // their bars are their own
				give(name, unescape(value))
			default:
				for one := range strings.SplitSeq(value, "|") {
					give(name, unescape(one))
				}
			}
		}
	}
}
