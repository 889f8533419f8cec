package tagged

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"maps"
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

// defaultColumns are those of TreeTagger and CWB. A file may lack the last ones.
var defaultColumns = []string{wordColumn, "pos", "lemma"}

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

// SniffVertical reports whether a file starts with a tag, and goes on with tags and
// tokens that have the same number of columns.
func SniffVertical(head []byte) bool {
	if start := bytes.TrimLeft(head, "\ufeff \r\n"); !bytes.HasPrefix(start, []byte("<")) {
		return false
	}
	tabs, structured := 0, false
	for _, line := range sample(head) {
		if name, _, isTag := cutTag(line); isTag {
			structured = structured || name == "s" || name == "p" || name == "doc" || name == "text"
			continue
		}
		own := strings.Count(line, "\t")
		if own == 0 || line[0] == '\t' || line[0] == ' ' || tabs > 0 && own != tabs {
			return false
		}
		tabs = own
	}
	return structured && tabs > 0
}

// NewVertical returns a reader of r, which starts with head. Its columns may be nil.
func NewVertical(r io.Reader, head []byte, columns []string) *Reader {
	reader := newReader(r)
	v := &vertical{Reader: reader, columns: columns, usual: flow.Natural}
	if bytes.Contains(head, []byte("\n<g/>")) || bytes.Contains(head, []byte("\n<g />")) {
		v.usual = flow.Apart
	}
	reader.dialect = v
	return reader
}

type vertical struct {
	*Reader
	columns    []string
	fitted     bool // some line has had those columns
	usual      flow.Spacing
	glued      bool
	inSentence bool
	open       []container
}

// A container is a doc or a text element.
type container struct {
	name       string
	line       int
	attributes map[string]string
}

func (v *vertical) structure(line string, out *flow.Writer) bool {
	name, rest, isTag := cutTag(line)
	if !isTag {
		return strings.TrimSpace(line) == ""
	}
	empty := strings.HasSuffix(rest, "/")
	switch name {
	case "g":
		v.glued = true
	case "s", "/s":
		v.endSentence(out)
		v.inSentence = name == "s" && !empty
	case "p":
		v.startParagraph(out)
	case "/p":
		v.paragraphs = false
		out.Gap(flow.Line)
	case "head", "/head", "l", "/l", "u", "/u", "div", "/div":
		out.Gap(flow.Line)
	case "doc", "text", "/doc", "/text":
		if at := slices.IndexFunc(v.open, func(c container) bool { return c.name == strings.TrimPrefix(name, "/") }); at >= 0 {
			v.open = v.open[:at]
		}
		if name[0] != '/' && !empty {
			v.open = append(v.open, container{name, v.number, parseAttributes(rest)})
		}
		v.describeNext()
	}
	return true
}

// describeNext starts a document with the attributes of all that is open. The inner ones win.
func (v *vertical) describeNext() {
	v.startDocument()
	v.inSentence = false
	all := make(map[string]string)
	for _, c := range v.open {
		maps.Copy(all, c.attributes)
	}
	for name, value := range all {
		v.header.add(name, value)
	}
	v.header.ID = all["id"]
}

func (v *vertical) token(line string, out *flow.Writer) error {
	count := strings.Count(line, "\t") + 1
	if len(v.columns) == 0 && count > len(defaultColumns) {
		return fatal{fmt.Errorf("it has %d columns: name them with --columns, as in word,pos,lemma%s",
			count, strings.Repeat(",_", min(count, maxColumns)-len(defaultColumns)))}
	} else if len(v.columns) == 0 {
		v.columns = defaultColumns[:count]
	}
	if count != len(v.columns) {
		err := fmt.Errorf("the columns are %s, but the line has %d", strings.Join(v.columns, ","), count)
		if !v.fitted {
			return fatal{fmt.Errorf("%w: name them with --columns, with _ for one to leave out", err)}
		}
		return err
	}
	values := strings.Split(line, "\t")
	word := strings.TrimSpace(unescape(values[slices.Index(v.columns, wordColumn)]))
	if v.fitted = true; word == "" {
		return errors.New("the token has no word")
	}
	spacing := v.usual
	if v.glued {
		spacing, v.glued = flow.Joined, false
	}
	out.StartToken(spacing, v.inSentence)
	for i, name := range v.columns {
		// TreeTagger writes <unknown> for a lemma that it lacks.
		if name != wordColumn && name != ignoredColumn && values[i] != "<unknown>" {
			out.Annotate(name, unescape(values[i]))
		}
	}
	out.Text([]byte(word))
	out.EndToken(word)
	return nil
}

// cutTag returns the name of a line that is one tag, with a slash if it ends an element.
func cutTag(line string) (name, rest string, isTag bool) {
	line = strings.TrimSpace(line)
	if len(line) < 3 || line[0] != '<' || line[len(line)-1] != '>' {
		return "", "", false
	}
	inside := line[1 : len(line)-1]
	end := 1 + strings.IndexAny(inside[1:]+" ", " \t/>")
	name, rest = strings.ToLower(inside[:end]), inside[end:]
	return name, rest, (unicode.IsLetter(rune(name[0])) || strings.Contains("/?!", name[:1])) &&
		(!strings.Contains(rest, "\t") || strings.Contains(rest, `="`))
}

// parseAttributes takes values in either quotes, or in none.
func parseAttributes(rest string) map[string]string {
	attributes := make(map[string]string)
	for len(attributes) < maxFields/2 {
		before, after, found := strings.Cut(rest, "=")
		names, after := strings.Fields(before), strings.TrimSpace(after)
		if !found || len(names) == 0 || after == "" {
			break
		}
		end := " "
		if after[0] == '"' || after[0] == '\'' {
			end, after = after[:1], after[1:]
		}
		var value string
		value, rest, _ = strings.Cut(after, end)
		attributes[strings.TrimPrefix(names[len(names)-1], "xml:")] = unescape(value)
	}
	return attributes
}

// unescape expands only whole references, since many files leave their ampersands bare.
func unescape(text string) string {
	const longest = len("&#x10FFFF;")
	if !strings.Contains(text, "&") {
		return text
	}
	parts := strings.Split(text, "&")
	for i, part := range parts[1:] {
		parts[i+1] = "&" + part
		if end := strings.IndexByte(part[:min(len(part), longest)], ';'); end > 0 {
			if plain := html.UnescapeString("&" + part[:end+1]); plain == ";" || !strings.HasSuffix(plain, ";") {
				parts[i+1] = plain + part[end+1:]
			}
		}
	}
	return strings.Join(parts, "")
}
