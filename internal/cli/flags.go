package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/stem"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "NAME" }

func (c choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("choose from %s", strings.Join(c.allowed, ", "))
	}
	*c.value = value
	return nil
}

func choiceFlag(cmd *cobra.Command, value *string, name, usage string, allowed ...string) {
	cmd.Flags().Var(choice{value, allowed}, name, usage+": "+strings.Join(allowed, "|"))
	completeFlag(cmd, name, allowed)
}

func completeFlag(cmd *cobra.Command, name string, allowed []string) {
	// This fails only for a flag that is missing or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp))
}

func languageCodes(first ...string) []string {
	for _, language := range stem.Languages() {
		first = append(first, language.String())
	}
	return first
}

// natural is a flag that takes a whole number from 0 up.
type natural struct{ value *int }

func (n natural) String() string { return strconv.Itoa(*n.value) }
func (n natural) Type() string   { return "N" }

func (n natural) Set(text string) (err error) {
	*n.value, err = parseNatural(text)
	return err
}

func parseNatural(text string) (int, error) {
	value, err := strconv.Atoi(text)
	if err != nil || value < 0 {
		return 0, errors.New("expected a whole number from 0 up")
	}
	return value, nil
}

func naturalFlag(cmd *cobra.Command, value *int, name, shorthand string, initial int, usage string) {
	*value = initial
	cmd.Flags().VarP(natural{value}, name, shorthand, usage)
}

// filterList is a flag that takes filters. An empty one, as from an unset variable, would
// let every document pass.
type filterList struct{ filters *[]string }

func (l filterList) String() string     { return strings.Join(*l.filters, " ") }
func (l filterList) Type() string       { return "FILTER" }
func (l filterList) GetSlice() []string { return *l.filters }

func (l filterList) Set(filter string) error {
	if filter == "" {
		return errors.New("the filter is empty")
	}
	*l.filters = append(*l.filters, filter)
	return nil
}

// setter is a flag without a value that sets a variable which it shares with its
// opposite, so that the last one given wins.
type setter struct {
	value *bool
	to    bool
}

func (s setter) String() string   { return "false" }
func (s setter) Type() string     { return "bool" }
func (s setter) IsBoolFlag() bool { return true }

func (s setter) Set(text string) error {
	given, err := strconv.ParseBool(text)
	if given {
		*s.value = s.to
	}
	return err
}

func switchFlag(cmd *cobra.Command, value *bool, to bool, name, shorthand, usage string) {
	cmd.Flags().VarPF(setter{value, to}, name, shorthand, usage).NoOptDefVal = "true"
}

// checkQuery finds a syntax error without a store, unless how the query reads depends
// on the store's fields.
func checkQuery(text string, o index.QueryOptions) error {
	depends := false
	fieldNames := func() []string { depends = true; return nil }
	_, err := new(query.Parser).Parse(text, query.Options{Exact: o.Exact, Stem: o.Stem, Lemma: o.Lemma, Any: o.Any, CQL: o.CQL, Spellings: o.Spellings, FieldNames: fieldNames})
	if depends {
		return nil
	}
	return err
}

const queryHelp = `Queries:
  cancion              canción, Canción, CANCION     =Canción           that spelling
  "a la mar"           a phrase                      a NEAR/5 b         at most 5 words apart
  a b, a OR b, a -b    all, either, without          ATLEAST/2(a b c)   two of them
  cant*, *ción, c?sa   wildcards                     casa~1             one typing error
  /prob(lema|ar)s?/    a regular expression          [lado TO lodo]     a range
  lemma:querer         quiero, quiso, quererla       stem:cantaba       its forms and relatives
  suffix:aban          an ending                     spelling:mujer     also muger, muxer
  path:*.txt           documents by id               author:galdos      by a word in a field
  gender=F, year:*     by a value, or having one     year>=1880         by a range
  [lemma="ir"] []{0,2} [pos="VERB"] within s         tokens, with --cql`
