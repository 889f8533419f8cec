package naive

import (
	"sort"
	"strings"
	"unicode"
)

// LineEnd returns what ends the document's lines: a line feed, unless it has
// carriage returns alone.
func (d *Document) LineEnd() string {
	if !strings.Contains(d.Text, "\n") && strings.Contains(d.Text, "\r") {
		return "\r"
	}
	return "\n"
}

// Lines returns the document's lines with their line ends.
func (d *Document) Lines() []string {
	lines := strings.SplitAfter(d.Text, d.LineEnd())
	if last := len(lines) - 1; lines[last] == "" {
		return lines[:last]
	}
	return lines
}

// Line is a line without its line end, and the parts of matches on it. A line of
// context has none.
type Line struct {
	Number, Offset int // the number counts from 1
	Text           string
	Marks          [][2]int
}

// Grep returns the lines that hold a word of a match, no more than maxLines
// unless that is 0, among their lines of context.
func (h Hit) Grep(before, after, maxLines int) (shown []Line) {
	lines := h.markedLines()
	wanted, matching := make([]bool, len(lines)), 0
	for i := range lines {
		if lines[i].Marks == nil {
			continue
		}
		if matching++; maxLines > 0 && matching > maxLines {
			continue
		}
		for near := i - min(before, i); near <= i+min(after, len(lines)-1-i); near++ {
			wanted[near] = true
		}
	}
	for i, line := range lines {
		if wanted[i] {
			shown = append(shown, line)
		}
	}
	return shown
}

func (h Hit) markedLines() (lines []Line) {
	offset, lineEnd := 0, h.LineEnd()
	for i, whole := range h.Lines() {
		text, ended := strings.CutSuffix(whole, lineEnd)
		if ended {
			text = strings.TrimSuffix(text, "\r")
		}
		lines, offset = append(lines, Line{Number: i + 1, Offset: offset, Text: text}), offset+len(whole)
	}
	for _, m := range h.Matches {
		var previous *Line
		for _, word := range h.words[m.First : m.Last+1] {
			lineOf := func(at int) int { return sort.Search(len(lines), func(i int) bool { return lines[i].Offset > at }) - 1 }
			for i := lineOf(word.Start); i <= lineOf(word.End-1); i++ { // a cut word is on several
				line := &lines[i]
				part := line.Text[max(word.Start-line.Offset, 0):min(word.End-line.Offset, len(line.Text))]
				start := max(word.Start-line.Offset, 0) + len(part) - len(strings.TrimLeftFunc(part, unicode.IsSpace))
				if line != previous {
					line.Marks, previous = append(line.Marks, [2]int{start}), line
				}
				line.Marks[len(line.Marks)-1][1] = start + len(strings.TrimSpace(part))
			}
		}
	}
	return lines
}
