package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

func stemCommand(c *console) *cobra.Command {
	var code string
	cmd := &cobra.Command{
		Use:   "stem --lang L",
		Short: "Show the stem, root and suffix of words",
		Long: `For each word on standard input, print the word, its stem, its root and its suffix,
separated by tabs. The stem is folded. Root and suffix join to the word as written.`,
		Example: `  echo 'cantaban cancións' | ctsearch stem --lang gl`,
		Args:    arguments(0, 0), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error {
			if code == "" {
				return errors.New("say which language the words are in, as in --lang es")
			}
			language, err := stem.ParseLanguage(code)
			if err != nil {
				return err
			}
			lines := bufio.NewScanner(flushingReader{c.in, c.out})
			lines.Buffer(nil, math.MaxInt)
			for lines.Scan() {
				for _, span := range tokenize.Words(nil, lines.Bytes()) {
					word := string(lines.Bytes()[span.Start:span.End])
					root, suffix := stem.Split(language, word)
					fmt.Fprintf(c.out, "%s\t%s\t%s\t%s\n", word, stem.Stem(language, word), root, suffix)
				}
			}
			return lines.Err()
		},
	}
	choiceFlag(cmd, &code, "lang", "the words' language", languageCodes()...)
	return cmd
}
