package cli

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
)

// declaredFlags adds the flags that the tags of some structs declare, and has them checked
// before the command runs. Each of options points to one.
func (c *console) declaredFlags(cmd *cobra.Command, options ...any) {
	var required []option.Option
	for _, target := range options {
		for _, o := range option.For("cli", reflect.TypeOf(target).Elem()) {
			if addFlag(cmd, declaredValue{o, target}); o.Required {
				required = append(required, o)
			}
		}
	}
	var stopwordFiles []string
	stopwords, counts := option.Find(options[0], "stopwords")
	if counts {
		cmd.Flags().StringArrayVar(&stopwordFiles, "stopwords", nil, "leave out the words in `FILE`")
		_ = cmd.MarkFlagFilename("stopwords") // this fails only for a flag that is missing
	}
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		for _, o := range required {
			if !cmd.Flags().Changed(o.Flag) {
				return fmt.Errorf("%s needs --%s, to %s", cmd.Name(), o.Flag, o.Help)
			}
		}
		if err := cmp.Or(option.Check(options[0]), queryOptionsIn(options[0]).Validate()); err != nil {
			return withFlagNames(err)
		}
		for _, path := range stopwordFiles {
			words, err := c.readStopwords(cmd.Context(), path)
			if err != nil {
				return err
			}
			stopwords.SetString(stopwords.String() + words + "\n")
		}
		return nil
	}
	if _, queries := option.Find(options[0], "spellings"); queries {
		c.variantsFlag(cmd)
	}
}

func addFlag(cmd *cobra.Command, v declaredValue) {
	if v.Default != "" {
		_ = v.Set(v.Default) // a test holds the defaults to their options
	}
	switch flags := cmd.Flags(); {
	case v.Kind == reflect.Bool:
		flags.BoolVarP(v.In(v.target).Addr().Interface().(*bool), v.Flag, v.Short, false, v.Help)
	case v.Filter:
		flags.VarP(filterList{v.In(v.target).Addr().Interface().(*[]string)}, v.Flag, v.Short, markPlaceholder(v.Help))
	case v.Kind == reflect.Slice:
		flags.StringArrayVarP(v.In(v.target).Addr().Interface().(*[]string), v.Flag, v.Short, nil, markPlaceholder(v.Help)+"; may be repeated")
	case v.Choices != nil:
		flags.VarP(v, v.Flag, v.Short, v.Help+": "+strings.Join(v.Choices, "|"))
		completeFlag(cmd, v.Flag, v.Choices)
	default:
		flags.VarP(v, v.Flag, v.Short, markPlaceholder(v.Help))
	}
}

// declaredValue is a flag that takes one word or number.
type declaredValue struct {
	option.Option
	target any
}

func (v declaredValue) String() string        { return v.Default }
func (v declaredValue) Set(text string) error { return withFlagNames(v.Option.Set(v.target, text)) }

func (v declaredValue) Type() string {
	if v.Kind == reflect.String || v.Choices != nil {
		return "NAME"
	}
	return "N"
}

// withFlagNames has a refusal name its options as flags.
func withFlagNames(err error) error {
	m, coded := message.Of(err)
	if !coded {
		return err
	}
	for _, arg := range []string{"option", "other"} {
		if name := m.Args[arg]; name != "" {
			m.Args[arg] = "--" + strings.ReplaceAll(name, "_", "-")
		}
	}
	return m
}

// queryOptionsIn returns those of the struct that options points to, if it has any.
func queryOptionsIn(options any) (reading index.QueryOptions) {
	if own, is := options.(*index.QueryOptions); is {
		return *own
	}
	if field := reflect.ValueOf(options).Elem().FieldByName("QueryOptions"); field.IsValid() {
		reading = field.Interface().(index.QueryOptions)
	}
	return reading
}
