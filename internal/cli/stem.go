package cli

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

func stemCommand(c *console) *cobra.Command {
	var code string
	cmd := &cobra.Command{
		Use:   "stem --lang L [WORD...]",
		Short: "Show the stem, root and suffix of words",
		Long: `For each WORD, or else each word on standard input, print the word, its stem, its
root and its suffix, separated by tabs. The stem is folded. Root and suffix join to
the word as written.`,
		Example: `  ctsearch stem --lang gl cantaban cancións
  ctsearch stem --lang es < words.txt`,
		RunE: func(_ *cobra.Command, args []string) error {
			if code == "" {
				return errors.New("say which language the words are in, as in --lang es")
			}
			language, err := stem.ParseLanguage(code)
			if err != nil {
				return err
			}
			in := c.in
			if len(args) > 0 {
				in = strings.NewReader(strings.Join(args, "\n"))
			}
			lines := bufio.NewScanner(flushingReader{in, c.out})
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
