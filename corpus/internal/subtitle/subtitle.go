// Package subtitle extracts the spoken text of SubRip (SRT) and WebVTT files.
//
// It goes by the lines that give a cue's times, not by blank lines, since real files
// have too many of those or too few.
package subtitle

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

const (
	maxLine = 1 << 20
	// maxTag is how far the end of a tag is looked for.
	maxTag = 256
	digits = "0123456789"
)

var errLongLine = errors.New("a line of the subtitles is longer than 1 MiB")

// Sniff reports whether head starts with WebVTT's signature, or with a cue.
func Sniff(head []byte) bool {
	start := strings.TrimLeft(string(head[:min(len(head), 256)]), "\ufeff \t\r\n")
	return firstWord(start) == "WEBVTT" || isTiming(start) ||
		isNumber(firstWord(start)) && isTiming(strings.TrimLeft(start, digits))
}

func firstWord(text string) string {
	for word := range strings.FieldsSeq(text) {
		return word
	}
	return ""
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

// isTiming reports whether text starts with a time, an arrow and another time.
func isTiming(text string) bool {
	start, end, _ := strings.Cut(text, "->")
	return strings.Contains(start, ":") && strings.ContainsAny(start, digits) && strings.Trim(start, digits+":,.- \t\r\n") == "" &&
		strings.Contains(firstWord(end), ":")
}

type reader struct {
	out       *flow.Writer
	webVTT    bool
	inBlock   bool   // the last line was not blank
	aside     bool   // the block is a header, a note, a style or a region
	held      string // a line that names a cue, if times come next
	heldAlone bool   // it started its block
	inRuby    bool   // in a word's pronunciation

	// Captions that roll up time each word, and start a cue with the line before.
	rolling, newCue bool
	last            string
}

// Extract writes the text of the UTF-8 subtitles in r to out.
func Extract(out *flow.Writer, r io.Reader) error {
	s := reader{out: out}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	lines.Split(splitLines)
	for out.Err() == nil && lines.Scan() {
		s.read(strings.Trim(lines.Text(), "\ufeff \t"))
	}
	if s.release(); errors.Is(lines.Err(), bufio.ErrTooLong) {
		return errLongLine
	}
	return cmp.Or(lines.Err(), out.Err())
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	if i := bytes.IndexAny(data, "\r\n"); i >= 0 && i+1 < len(data) && data[i] == '\r' && data[i+1] != '\n' {
		return i + 1, data[:i], nil
	}
	return bufio.ScanLines(data, atEOF)
}

func (s *reader) read(line string) {
	startsBlock := !s.inBlock
	s.inBlock = line != ""
	switch word := firstWord(line); {
	case line == "":
		if s.aside = false; !s.heldAlone || !isNumber(s.held) { // some files have a blank line after every other
			s.release()
		}
	case isTiming(line):
		s.held, s.aside, s.inRuby, s.newCue = "", false, false, true
	case s.aside:
	case startsBlock && (word == "WEBVTT" || s.webVTT && (word == "NOTE" || line == "STYLE" || line == "REGION")):
		s.release()
		s.webVTT, s.aside = true, true
	default:
		if s.release(); startsBlock && s.webVTT || isNumber(line) {
			s.held, s.heldAlone = line, startsBlock
		} else {
			s.write(line)
		}
	}
}

func (s *reader) release() {
	s.write(s.held)
	s.held = ""
}

func (s *reader) write(line string) {
	text := strings.TrimSpace(html.UnescapeString(s.withoutTags(line)))
	if text == "" {
		return
	}
	if !s.rolling || !s.newCue || text != s.last {
		s.out.Lines([]byte(text))
		s.out.Gap(flow.Line)
	}
	s.last, s.newCue = text, false
}

// withoutTags drops the tags of both formats, and those of SubStation that SRT files carry.
func (s *reader) withoutTags(line string) string {
	var text strings.Builder
	for line != "" {
		kept, size := line[:1], 1
		ahead := line[:min(len(line), maxTag)]
		switch line[0] {
		case '<':
			if tag, _, closed := strings.Cut(ahead[1:], ">"); closed && !strings.HasPrefix(tag, " ") {
				if replacement, known := s.obey(tag); known {
					kept, size = replacement, len(tag)+2
				}
			}
		case '{': // {\an8}, {y:i} or {/i}
			code, _, closed := strings.Cut(ahead[1:], "}")
			if closed && (strings.HasPrefix(code, `\`) || strings.Index(code, ":") == 1 || slices.Contains([]string{"b", "i", "u"}, strings.TrimPrefix(code, "/"))) {
				kept, size = "", len(code)+2
			}
		case '\\':
			if strings.HasPrefix(line, `\N`) || strings.HasPrefix(line, `\h`) {
				kept, size = " ", 2
			}
		}
		if line = line[size:]; !s.inRuby {
			text.WriteString(kept)
		}
	}
	return text.String()
}

// obey returns what stands for a tag. People also write "<risas>", which is text.
func (s *reader) obey(tag string) (replacement string, known bool) {
	name, closing := strings.CutPrefix(strings.ToLower(tag), "/")
	name, _, _ = strings.Cut(strings.TrimSuffix(firstWord(name), "/"), ".")
	switch name {
	case "b", "i", "u", "s", "c", "v", "font", "lang", "span", "em", "strong":
	case "br":
		return " ", true
	case "rt", "ruby":
		s.inRuby = name == "rt" && !closing
	default:
		isTime := strings.Contains(name, ":") && strings.Trim(name, digits+":") == ""
		s.rolling = s.rolling || isTime
		return "", isTime
	}
	return "", true
}
