package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/ingest"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// optionFlags adds the flags of the options that a store remembers.
func optionFlags(cmd *cobra.Command, files *index.FileOptions) {
	flags := cmd.Flags()
	add := func(o known.Option, options any) {
		if o.Field == "Format" {
			o.Choices = corpus.Formats()
		}
		usage := markPlaceholder(o.Usage)
		switch field := o.In(options).(type) {
		case *bool:
			flags.BoolVar(field, o.Name, false, o.Usage)
		case *[]string:
			if o.Repeated {
				flags.StringArrayVar(field, o.Name, nil, usage)
			} else {
				flags.StringSliceVar(field, o.Name, nil, usage)
			}
		case *string:
			if len(o.Choices) > 0 {
				choiceFlag(cmd, field, o.Name, usage, o.Choices...)
			} else {
				flags.StringVar(field, o.Name, "", usage)
			}
		}
	}
	for _, o := range known.Reading {
		add(o, files)
	}
	flags.StringArrayVar(&files.Catalogues, ingest.CatalogueOption, nil, "give documents the fields in this catalogue, a `FILE` in CSV, TSV, XLSX, JSON Lines, MARCXML, MODS or Dublin Core; may be repeated")
	for _, o := range known.Pairing {
		if o.Name == ingest.KeyOption {
			flags.StringArrayVar(&files.CatalogueKeys, o.Name, nil, markPlaceholder(o.Usage))
		} else {
			add(o, &files.CatalogueOptions)
		}
	}
	flags.StringSliceVar(&files.Forget, "forget", nil, "go back to the defaults of these remembered `OPTIONS`, such as exclude,metadata")
}

// markPlaceholder marks the first word in capitals as the name of the flag's value.
func markPlaceholder(usage string) string {
	words := strings.Fields(usage)
	for i, word := range words {
		if name := strings.TrimRight(word, ",;"); len(name) > 2 && strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ=") == "" {
			words[i] = "`" + name + "`" + word[len(name):]
			break
		}
	}
	return strings.Join(words, " ")
}

// settleOptions checks them, and takes a flag that is given empty or false for one to forget.
func settleOptions(cmd *cobra.Command, files *index.FileOptions, paths []string) error {
	isEmpty := func(value string) bool { return value == "" }
	files.Include, files.Exclude = slices.DeleteFunc(files.Include, isEmpty), slices.DeleteFunc(files.Exclude, isEmpty)
	reading, _ := known.Reading.Of(files)
	pairing, _ := known.Pairing.Of(&files.CatalogueOptions)
	if strings.Join(files.CatalogueKeys, "") == "" {
		files.CatalogueKeys = nil
	} else {
		pairing[ingest.KeyOption] = files.CatalogueKeys
	}
	switch {
	case slices.Contains(files.Catalogues, standardStream) && slices.Contains(paths, standardStream):
		return errors.New("standard input cannot be both the catalogue and the documents")
	case slices.Contains(files.Catalogues, "") || len(pairing) > 0 && len(files.Catalogues) == 0:
		return errors.New("name the catalogue with --metadata FILE")
	}
	for _, o := range slices.Concat(known.Reading, known.Pairing) {
		if cmd.Flags().Changed(o.Name) && reading[o.Name] == nil && pairing[o.Name] == nil {
			files.Forget = append(files.Forget, o.Name)
		}
	}
	return nil
}
