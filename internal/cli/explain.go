package cli

import (
	"encoding/json"
	"fmt"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

// printExplanation lists every word for a script, and the commonest for a person.
func (c *console) printExplanation(e *index.Explanation) {
	const wordsOnTerminal = 30
	fmt.Fprintf(c.out, "query: %s\n", display.Name(e.Query, false))
	for _, term := range e.Terms {
		fmt.Fprintf(c.out, "%s stands for %s", display.Name(term.Term, false), counted(len(term.Words), "word"))
		separator := ": "
		for i, word := range term.Words {
			if c.terminal && i == wordsOnTerminal {
				fmt.Fprint(c.out, ", … (ctsearch words lists them all)")
				break
			}
			fmt.Fprintf(c.out, "%s%s (%d)", separator, word.Word, word.Count)
			separator = ", "
		}
		fmt.Fprintln(c.out)
	}
	fmt.Fprintln(c.out, "plan:")
	for _, step := range e.Plan {
		fmt.Fprintf(c.out, "  %s\n", display.Name(step, false))
	}
	fmt.Fprintln(c.out)
}

// withExplanation adds an "explain" field to a JSON object.
func withExplanation(object []byte, e *index.Explanation) ([]byte, error) {
	encoded, err := json.Marshal(e)
	return fmt.Appendf(object[:len(object)-1], `,"explain":%s}`, encoded), err
}
