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

// SniffVertical reports whether a file starts with a tag, and goes on with tags and
// tokens, most of which have columns.
func SniffVertical(head []byte) bool {
	if start := bytes.TrimLeft(head, "\ufeff \r\n"); !bytes.HasPrefix(start, []byte("<")) {
		return false
	}
	tokens, withColumns, structured := 0, 0, false
	for _, line := range sample(head) {
		if name, _, isTag := cutTag(line); isTag {
			structured = structured || slices.Contains([]string{"s", "p", "doc", "text"}, roleOf(name)) || declaredColumns(line) != nil
			continue
		}
		tabs := strings.Count(line, "\t")
		if line[0] == '\t' || line[0] == ' ' || strings.Contains(line, "</") || tabs == 0 && strings.Contains(line, " ") {
			return false
		}
		tokens, withColumns = tokens+1, withColumns+min(tabs, 1)
	}
	return structured && tokens > 0 && 3*withColumns >= 2*tokens
}

// NewVertical returns a reader of r, which starts with head. Its columns may be nil.
func NewVertical(r io.Reader, head []byte, columns []string) *Reader {
	reader := newReader(r)
	v := &vertical{Reader: reader, columns: columns, named: len(columns) > 0, usual: flow.Natural, outermost: true, ended: map[string]bool{}}
	for line := range bytes.Lines(head) {
		if line = bytes.TrimLeft(line, "\ufeff \t"); bytes.HasPrefix(line, []byte("<")) {
			v.survey(string(line))
		}
	}
	if bytes.Contains(head, []byte(noSpaceAfter)) {
		v.usual = flow.Apart
	}
	var first rows
	declared := false
	for _, line := range sample(head) {
		if _, _, isTag := cutTag(line); !isTag {
			first = append(first, strings.Split(line, "\t"))
		}
		declared = declared || declaredColumns(line) != nil
	}
	if !v.named {
		v.columns = first.usualColumns()
	}
	if v.named || !declared {
		reader.Doubt = first.doubt(v.columns)
	}
	reader.dialect = v
	return reader
}

// noSpaceAfter is how Korp records spacing, in a column.
const noSpaceAfter = "SpaceAfter=No"

type vertical struct {
	*Reader
	columns    []string
	named      bool // by the user, so no declaration counts
	fitted     bool // some line has had those columns
	usual      flow.Spacing
	glued      bool
	inSentence bool
	recent     memo

	open      []element
	holders   []*flow.Holder  // of those
	moved     bool            // a tag has come since the last token
	outermost bool            // documents are the outermost tags with attributes
	ended     map[string]bool // the tags that the start of the file ends, which may nest
}

// An element is a tag that has not ended.
type element struct {
	name       string // in lower case
	holders    []*flow.Holder
	isDocument bool
}

// roleOf gives the usual name for a tag of Korp's.
func roleOf(name string) string {
	switch name {
	case "sentence":
		return "s"
	case "paragraph":
		return "p"
	}
	return name
}

// survey notes what a line near the start of the file shows of its habits.
func (v *vertical) survey(line string) {
	switch name, _, isTag := cutTag(line); {
	case !isTag:
	case name == "g":
		v.usual = flow.Apart
	case name == "doc" || name == "text":
		v.outermost = false
	case name[0] == '/':
		v.ended[name[1:]] = true
	}
}

func (v *vertical) structure(line string, out *flow.Writer) bool {
	if line = strings.TrimSpace(line); !strings.HasPrefix(line, "<") {
		return line == ""
	}
	if !strings.HasPrefix(line, "</") {
		line = strings.Clone(line)
	}
	tag, rest, isTag := cutTag(line)
	if !isTag {
		return false
	}
	if tag[0] == '!' || tag[0] == '?' {
		if declared := declaredColumns(line); declared != nil && !v.named {
			v.columns, v.recent = declared, memo{}
		}
		return true
	}
	v.moved = true
	name, ends := strings.CutPrefix(tag, "/")
	role, starts := roleOf(name), !ends && !strings.HasSuffix(rest, "/")
	if role == "g" {
		v.glued = true
		return true
	}
	if ends || starts && (role == "s" || role == "p" || role == "doc" || role == "text" || !v.ended[name]) {
		v.end(name)
	}
	switch role {
	case "s":
		v.endSentence(out)
		v.inSentence = starts
	case "p":
		v.paragraphs = !ends
		out.Gap(flow.Line)
	case "head", "l", "u", "div":
		out.Gap(flow.Line)
	}
	if starts && len(v.holders) < flow.MaxHolders-1 {
		written := line[1:]
		v.start(name, written[:len(written)-len(rest)-len(">")], parseAttributes(rest))
	}
	return true
}

func (v *vertical) start(name, written string, attributes map[string][]string) {
	e := element{name: name, holders: []*flow.Holder{{Name: written, Attributes: attributes}}}
	if role := roleOf(name); role != name {
		e.holders = append(e.holders, &flow.Holder{Name: role})
	}
	e.isDocument = name == "doc" || name == "text" || v.outermost && len(attributes) > 0 &&
		!slices.ContainsFunc(v.open, func(e element) bool { return e.isDocument || roleOf(e.name) == "s" || roleOf(e.name) == "p" })
	if v.open, v.holders = append(v.open, e), append(v.holders, e.holders...); e.isDocument {
		v.describeNext()
		v.inSentence, v.paragraphs = roleOf(name) == "s", roleOf(name) == "p"
	}
}

// end closes the innermost tag of a name. Tags may overlap, so only a document takes others with it.
func (v *vertical) end(name string) {
	for i, e := range slices.Backward(v.open) {
		if e.name != name {
			continue
		}
		if v.open = slices.Delete(v.open, i, i+1); e.isDocument {
			v.open = v.open[:i]
			v.describeNext()
		}
		v.holders = make([]*flow.Holder, 0, len(v.holders))
		for _, e := range v.open {
			v.holders = append(v.holders, e.holders...)
		}
		return
	}
}

// describeNext starts a document with the attributes of all those that are open. The inner ones win.
func (v *vertical) describeNext() {
	v.startDocument()
	v.inSentence, v.header.Fields = false, map[string][]string{}
	for _, e := range v.open {
		if e.isDocument {
			maps.Copy(v.header.Fields, e.holders[0].Attributes)
		}
	}
	v.header.ID = strings.Join(v.header.Fields["id"], "|")
}

func (v *vertical) token(line string, out *flow.Writer) error {
	if word, attributes, found := v.recent.get(line); found {
		v.startToken(out)
		out.Repeat(attributes)
		out.Text([]byte(word))
		out.EndToken(word)
		return nil
	}
	values, wordAt := v.split(line), slices.Index(v.columns, wordColumn)
	if count := len(values); count > len(v.columns) && !v.fitted {
		return fatal{fmt.Errorf("it has %d columns: name them with --columns, as in %s%s",
			count, strings.Join(v.columns, ","), strings.Repeat(",_", min(count, maxColumns)-len(v.columns)))}
	} else if count > len(v.columns) || count <= wordAt || wordAt < 0 {
		return fmt.Errorf("the columns are %s, but the line has %d", strings.Join(v.columns, ","), count)
	}
	word := strings.TrimSpace(unescape(values[wordAt]))
	// A tag with attributes that comes only later, such as a name's, is no document.
	v.outermost = v.outermost && (v.fitted || slices.ContainsFunc(v.open, func(e element) bool { return e.isDocument }))
	if v.fitted = true; word == "" {
		return errors.New("the token has no word")
	}
	v.startToken(out)
	annotate(out, v.columns, values, word)
	if v.glued = strings.Contains(line, noSpaceAfter); !v.glued {
		v.recent.put(line, word, out.Own())
	}
	out.Text([]byte(word))
	out.EndToken(word)
	return nil
}

func (v *vertical) startToken(out *flow.Writer) {
	spacing := v.usual
	if v.glued {
		spacing = flow.Joined
	}
	if v.moved {
		out.Within(v.holders)
	}
	v.glued, v.moved = false, false
	out.StartToken(spacing, v.inSentence)
}

// cutTag returns the name of a line that is one tag, with a slash if it ends an element.
func cutTag(line string) (name, rest string, isTag bool) {
	line = strings.TrimSpace(line)
	if len(line) < 3 || line[0] != '<' || line[len(line)-1] != '>' {
		return "", "", false
	}
	inside := line[1 : len(line)-1]
	end := 1
	for end < len(inside) && (inside[end] > '>' || strings.IndexByte(" \t/>", inside[end]) < 0) {
		end++
	}
	name, rest = strings.ToLower(inside[:end]), inside[end:]
	return name, rest, (unicode.IsLetter(rune(name[0])) || strings.Contains("/?!", name[:1])) &&
		(!strings.Contains(rest, "\t") || strings.Contains(rest, `="`))
}

// parseAttributes takes values in either quotes, or in none. CWB writes a set of them as |a|b|.
func parseAttributes(rest string) (attributes map[string][]string) {
	if rest == "" {
		return nil
	}
	attributes = make(map[string][]string)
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
		values := []string{unescape(value)}
		if strings.HasPrefix(value, "|") && strings.HasSuffix(value, "|") {
			values = strings.FieldsFunc(values[0], func(r rune) bool { return r == '|' })
		}
		if name := strings.TrimPrefix(names[len(names)-1], "xml:"); name != "" && len(values) > 0 {
			attributes[name] = values[:min(len(values), maxFields)]
		}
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
