package sheet

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/period"
)

// Census counts the values of a field that will not compare as its others do.
type Census struct {
	ordered         int
	text, ambiguous tally
	serial          tally // of five digits, as a spreadsheet counts days
	last            string
	lastTally       *tally // nil if it was ordered
}

type tally struct {
	count int
	first Cell
}

func (t *tally) add(cell Cell) {
	if t.count++; t.count == 1 {
		t.first = cell
	}
}

func (t *tally) String() string {
	return fmt.Sprintf("(values: %d, the first %.60q on line %d)", t.count, t.first.Text, t.first.Line)
}

func isNumber(text string) bool {
	if strings.Trim(text, "0123456789+-.eE") != "" {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// Add counts a value that is not empty.
func (c *Census) Add(line int, value []byte) {
	const enough = 1000 // to tell a field of text, which need not be read further
	const longest = 100 // no date or number is as long
	if c.text.count > enough && c.read() == 0 {
		c.text.count++
		return
	}
	if value = value[:min(len(value), longest)]; string(value) != c.last {
		c.last, c.lastTally = string(value), nil
		if text := strings.TrimSpace(c.last); !isNumber(text) {
			if p, ok := period.Parse(text); !ok {
				c.lastTally = &c.text
			} else if p.Ambiguous {
				c.lastTally = &c.ambiguous
			}
		} else if days, _, _ := strings.Cut(text, "."); len(days) == 5 && isDigit(days[0]) {
			c.lastTally = &c.serial
		}
	}
	if c.lastTally != nil {
		c.lastTally.add(Cell{Line: line, Text: c.last})
	} else {
		c.ordered++
	}
}

func (c *Census) read() int { return c.ordered + c.ambiguous.count + c.serial.count }

// Report warns if the field is one of dates or numbers, by its name or by half of its values.
func (c *Census) Report(name string, warn func(error)) {
	dated := period.NamesDates(name)
	if dated && c.serial.count > 0 {
		warn(fmt.Errorf("a number in %.40q looks like a spreadsheet's count of days, and is no date: format it as one, and save again %s", name, &c.serial))
	}
	if c.text.count > 0 && (c.read() >= max(c.text.count, 2) || dated && (c.read() > 0 || strings.ContainsAny(c.text.first.Text, "0123456789"))) {
		warn(fmt.Errorf("what is neither a date nor a number in %.40q is in no range, and sorts last %s", name, &c.text))
	}
	if c.ambiguous.count > 0 {
		warn(fmt.Errorf("a date in %.40q whose day could be its month counts as its whole year: write it as 1884-12-31 %s", name, &c.ambiguous))
	}
}
