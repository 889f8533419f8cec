package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
)

// The colours, as ripgrep has them.
const (
	styleID    = "\x1b[35m"
	styleLine  = "\x1b[32m"
	styleMatch = "\x1b[1;31m"
	styleFaint = "\x1b[2m"
	styleEnd   = "\x1b[0m"
)

// console is a command's standard streams.
type console struct {
	program, version string

	in       io.Reader
	out      *bufio.Writer
	messages io.Writer
	// saying lets several goroutines write messages and progress.
	saying sync.Mutex

	// terminal, colour and columns, which is 0 if unknown, describe standard output.
	terminal, colour bool
	columns          int
	// messageColumns is the same for standard error.
	messageColumns int
	// showsProgress says that messages go to a terminal.
	showsProgress bool
	progressDue   time.Time
	progressShown bool
	// bom says that a table starts with a byte order mark.
	bom bool
	// temporary says that the store was made for this run, and has lost its folder.
	temporary bool
	// hinted says that the query has got a hint.
	hinted bool
	// where has the filters of the subcorpus.
	where []string
	// variants are the user's own spellings, if any.
	variants *index.Variants
}

func newConsole(in io.Reader, out, messages io.Writer) *console {
	const pipeCapacity = 64 << 10
	capable := os.Getenv("TERM") != "dumb"
	c := &console{program: "ctsearch", version: Version, in: in, out: bufio.NewWriterSize(out, pipeCapacity), messages: messages, terminal: isTerminal(out)}
	c.colour = c.terminal && capable && os.Getenv("NO_COLOR") == ""
	c.columns, c.messageColumns = columnsOf(out), columnsOf(messages)
	c.showsProgress = capable && isTerminal(messages)
	return c
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// columnsOf returns the width of a terminal, or 0 for any other stream.
func columnsOf(stream any) (columns int) {
	if file, ok := stream.(*os.File); ok {
		columns, _, _ = term.GetSize(int(file.Fd()))
	}
	return max(columns, 0)
}

// say prints a line on standard error.
func (c *console) say(format string, args ...any) {
	c.saying.Lock()
	defer c.saying.Unlock()
	c.eraseProgress()
	fmt.Fprintf(c.messages, "%s: %s\n", c.program, display.Name(fmt.Sprintf(format, args...), false))
}

// progress shows a status line on a terminal, a few times a second.
func (c *console) progress(status func() string) {
	const interval = 100 * time.Millisecond
	if !c.showsProgress {
		return
	}
	c.saying.Lock()
	defer c.saying.Unlock()
	if now := time.Now(); now.After(c.progressDue) {
		c.progressDue, c.progressShown = now.Add(interval), true
		line := status()
		if c.messageColumns > 1 { // a line that wraps could not be erased
			line = display.CutEnd(line, c.messageColumns-1)
		}
		fmt.Fprintf(c.messages, "\r\x1b[K%s", line)
	}
}

// stage shows a status line at once.
func (c *console) stage(status string) {
	c.progressDue = time.Time{}
	c.progress(func() string { return status })
}

// byteProgress shows what is being done, and returns a function that adds how much.
func (c *console) byteProgress(doing string) func(done, total int64) {
	c.stage(doing)
	return func(done, total int64) {
		if done == total { // what follows may take a while, so the line must not stop short
			c.progressDue = time.Time{}
		}
		c.progress(func() string {
			if total == 0 {
				return fmt.Sprintf("%s: %s", doing, byteSize(done))
			}
			return fmt.Sprintf("%s: %s of %s", doing, byteSize(done), byteSize(total))
		})
	}
}

func (c *console) endProgress() {
	c.saying.Lock()
	defer c.saying.Unlock()
	c.eraseProgress()
}

func (c *console) eraseProgress() {
	if c.progressShown {
		c.progressShown = false
		fmt.Fprint(c.messages, "\r\x1b[K")
	}
}

// name returns an id as it may be printed.
func (c *console) name(id string) string { return display.Name(id, !c.terminal) }

// appendStyled appends text, in a style if there is colour.
func (c *console) appendStyled(dst []byte, style, text string) []byte {
	if !c.colour {
		return append(dst, text...)
	}
	return append(append(append(dst, style...), text...), styleEnd...)
}

// appendMarked appends text through show, with its marks in colour.
func (c *console) appendMarked(dst, text []byte, marks [][2]int, show func(dst, text []byte) []byte) []byte {
	done := 0
	for _, mark := range marks {
		if from := max(mark[0], done); c.colour && from < mark[1] {
			dst = append(show(dst, text[done:from]), styleMatch...)
			dst, done = append(show(dst, text[from:mark[1]]), styleEnd...), mark[1]
		}
	}
	return show(dst, text[done:])
}

// writeLine ends a line, which was appended to c.out.AvailableBuffer, and writes it.
func (c *console) writeLine(line []byte) error {
	_, err := c.out.Write(append(line, '\n'))
	return err
}

// writeWrapped writes a line, which on a terminal breaks between words.
func (c *console) writeWrapped(line []byte, indent int) error {
	return c.writeLine(display.AppendWrapped(c.out.AvailableBuffer(), string(line), c.columns, indent))
}

// writeJSON writes a value on one line.
func (c *console) writeJSON(value any) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// counted returns "1 file" or "2,500 files".
func counted(count int, noun string) string {
	switch {
	case count == 1:
	case strings.HasSuffix(noun, "ch"):
		noun += "es"
	default:
		noun += "s"
	}
	return grouped(int64(count)) + " " + noun
}

func grouped(number int64) string {
	digits := strconv.FormatInt(number, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// byteSize returns a size in decimal units, such as "52.1 MB".
func byteSize(size int64) string {
	if size < 1000 {
		return fmt.Sprintf("%d B", size)
	}
	value, units := float64(size)/1000, "kMGTPE"
	for value >= 999.95 {
		value, units = value/1000, units[1:]
	}
	return fmt.Sprintf("%.1f %cB", value, units[0])
}

func percent(part, whole int64) float64 { return 100 * float64(part) / float64(max(whole, 1)) }
