package index

import (
	"html"
	"strings"
)

// FieldMatch is a value in which [QueryOptions.Also] has found something.
type FieldMatch struct {
	Field string `json:"field"`
	Text  string `json:"text"`
	// Marks are as those of a [Snippet].
	Marks [][2]int `json:"marks"`
}

// HTML is as [Snippet.HTML].
func (m FieldMatch) HTML() string { return markedHTML(m.Text, m.Marks) }

// HTML returns the text, escaped, with the matches in <mark> elements. Those that overlap
// share one. Bytes that are not UTF-8 become U+FFFD.
func (s Snippet) HTML() string { return markedHTML(s.Text, s.Marks) }

func markedHTML(text string, marks [][2]int) string {
	var out strings.Builder
	done := 0
	writeUpTo := func(end int, tag string) {
		end = min(max(end, done), len(text))
		out.WriteString(html.EscapeString(strings.ToValidUTF8(text[done:end], "\uFFFD")))
		out.WriteString(tag)
		done = end
	}
	for len(marks) > 0 {
		start, end := marks[0][0], marks[0][1]
		for marks = marks[1:]; len(marks) > 0 && marks[0][0] < end; marks = marks[1:] {
			end = max(end, marks[0][1])
		}
		writeUpTo(start, "<mark>")
		writeUpTo(end, "</mark>")
	}
	writeUpTo(len(text), "")
	return out.String()
}
