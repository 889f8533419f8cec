package markup

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/net/html"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// The tokenizer holds a whole token in memory, and lets one that is never closed
// swallow the page. Both are cured by starting a new tokenizer, on a few bytes
// that put it in the right state and then on the rest of the input.
const (
	maxToken = 1 << 20
	// maxReference is longer than any named reference or closing delimiter.
	maxReference = 40
	// maxRepairs bounds how often the end of a page is read again.
	maxRepairs = 64
)

var errUnclosed = errors.New("damaged: a tag, comment or element such as a script is never closed, and hides the rest of the page")

// A replay is an input before which bytes can be put back.
type replay struct {
	unread    []byte
	rest      io.Reader
	exhausted bool // the tokenizer has asked for more than there is
}

func (r *replay) Read(p []byte) (n int, err error) {
	p = p[:min(len(p), bufferSize)] // what the tokenizer reads ahead is copied at each restart
	if len(r.unread) > 0 {
		n = copy(p, r.unread)
		r.unread = r.unread[n:]
		return n, nil
	}
	n, err = r.rest.Read(p) // a bufio.Reader, whose end comes without bytes
	r.exhausted = n == 0 && errors.Is(err, io.EOF)
	return n, err
}

func (s *htmlScanner) restart() {
	s.tokenizer, s.in.exhausted = html.NewTokenizer(&s.in), false
}

// resume goes on as if the current token had not come, and these bytes did next.
func (s *htmlScanner) resume(opener string, tail []byte) {
	s.in.unread = slices.Concat([]byte(opener), tail, s.tokenizer.Buffered(), s.in.unread)
	s.restart()
}

// shorten passes the start of a token that has reached the limit.
func (s *htmlScanner) shorten(kind html.TokenType, raw []byte) {
	head := flow.Whole(raw[:len(raw)-maxReference])
	if i := bytes.LastIndexAny(head[len(head)-maxReference:], "&<"); i >= 0 {
		head = head[:len(head)-maxReference+i]
	}
	tail := raw[len(head):]
	s.long = true
	switch {
	case kind == html.ErrorToken:
		last := len(raw) - 1 // read, but not looked at
		if i := bytes.LastIndexAny(tail, spaces); i >= 0 {
			last = len(head) + i // so as not to cut an attribute's name
		}
		tag, _ := reopenTag(raw[:last], s.limit/2)
		s.resume(tag, raw[last:])
	case kind != html.TextToken && bytes.HasPrefix(raw, []byte("<!--")):
		s.resume("<!-- ", tail)
	case kind != html.TextToken:
		s.resume("<? ", tail)
	case s.rawText != "":
		s.text = s.decode(head)
		s.resume("<"+s.rawText+">"+scriptState(s.rawText, head), tail)
		s.tokenizer.Next()
	case s.isCDATA(raw):
		s.text = head[len(cdataStart):]
		s.resume(cdataStart, tail)
	default:
		s.text, s.long = s.decode(head), false
		s.resume("", tail)
	}
}

// scriptState returns what is open at the end of some code: inside "<!--", a
// script may write another, whose end tag is not its own.
func scriptState(element string, code []byte) string {
	comment := bytes.LastIndex(code, []byte("<!--"))
	if element != "script" || comment < 0 || bytes.Contains(code[comment:], []byte("-->")) {
		return ""
	}
	code = bytes.ToLower(code[comment:])
	if bytes.LastIndex(code, []byte("<script")) > bytes.LastIndex(code, []byte("</script")) {
		return "<!--<script "
	}
	return "<!-- "
}

// reopenTag returns an unfinished tag like the given one, in about room bytes.
// It also returns the quote that is open: the one that lets the tokenizer finish it.
func reopenTag(start []byte, room int) (reopened, quote string) {
	for _, quote := range []string{"", `"`, `'`} {
		z := html.NewTokenizer(io.MultiReader(bytes.NewReader(start), bytes.NewReader([]byte(quote+">"))))
		kind := z.Next()
		if kind == html.ErrorToken {
			continue
		}
		name, more := z.TagName()
		tag := []byte("<")
		if kind == html.EndTagToken {
			tag = []byte("</")
		}
		tag = append(tag, name[:min(len(name), maxName)]...)
		for kept := 0; more && kept < maxAttributes; kept++ {
			var value []byte
			name, value, more = z.TagAttr()
			pair := fmt.Sprintf(` %s="%s"`, name, html.EscapeString(string(value[:min(len(value), maxValue)])))
			if len(tag)+len(pair) < room {
				tag = append(tag, pair...)
			}
		}
		if quote != "" || bytes.HasSuffix(bytes.TrimRight(start, spaces), []byte("=")) {
			return string(tag) + " _=" + quote, quote
		}
		return string(tag) + " _", ""
	}
	return "<_ ", ""
}

// repair takes the last token of the input. If that is still open and has tags
// inside, it ends it before the first one, and reports true.
func (s *htmlScanner) repair(kind html.TokenType, raw []byte) bool {
	hasSuffix := func(suffix string) bool { return bytes.HasSuffix(raw, []byte(suffix)) }
	endsInTag := bytes.HasSuffix(bytes.TrimRight(raw, spaces), []byte(">"))
	from, isText := 1, kind == html.TextToken
	switch {
	case isText && s.rawText == "plaintext":
		return false
	case isText && s.rawText != "":
		from = 0
	case isText && s.isCDATA(raw) && !hasSuffix(cdataEnd):
	case kind == html.CommentToken && bytes.HasPrefix(raw, []byte("<!--")) && !hasSuffix("-->") && !hasSuffix("--!>"):
	case kind == html.ErrorToken && len(raw) > 0:
	default:
		return false
	}
	end := from + firstTag(raw[from:])
	// A page that was merely cut short in a tag or in code has nothing to recover.
	// There, what looks like a tag may be part of a string.
	if !endsInTag && (kind == html.ErrorToken && bytes.IndexByte(raw[:end], '>') < 0 ||
		s.rawText == "script" && (end == len(raw) || inString(raw[:end]))) {
		return false
	}
	if s.repairs++; s.long || s.repairs > maxRepairs {
		s.err = errUnclosed
		return true
	}
	if kind == html.ErrorToken { // a quote was left open
		end = bytes.IndexByte(raw, '>') + 1
		tag, quote := reopenTag(raw[:end-1], s.limit/2)
		s.resume(tag+quote+">", raw[end:])
		return true
	}
	if end == len(raw) {
		return false
	}
	if isText {
		s.text = s.decode(raw[:end])
	}
	s.ending = s.rawText != ""
	s.resume("", raw[end:])
	return true
}

// inString reports whether the last line of some code leaves a quote open.
func inString(code []byte) bool {
	line := code[bytes.LastIndexByte(code, '\n')+1:]
	return bytes.Count(line, []byte(`"`))%2+bytes.Count(line, []byte("'"))%2+bytes.Count(code, []byte("`"))%2 > 0
}

// firstTag returns where the first tag of HTML's own starts in text, or its length.
func firstTag(text []byte) int {
	for at, c := range text {
		if c != '<' {
			continue
		}
		name := bytes.TrimPrefix(text[at+1:min(len(text), at+maxReference)], []byte("/"))
		if end := bytes.IndexAny(name, spaces+"/>"); end > 0 {
			key := bytes.ToLower(name[:end])
			mayBeCode := len(key) == 1 && name[end] != '>' && key[0] != 'p' && key[0] != 'a' // as in "n<i "
			if htmlTraits(string(key)) != 0 && !mayBeCode {
				return at
			}
		}
	}
	return len(text)
}

// skipPHP passes the rest of some code, which for the tokenizer ends at any ">".
func (s *htmlScanner) skipPHP() {
	ahead, err := io.ReadAll(io.LimitReader(s.in.rest, int64(max(0, sniffSize-len(s.in.unread)))))
	s.in.unread, s.err = append(s.in.unread, ahead...), cmp.Or(s.err, err)
	s.resume("", nil)
	if _, after, found := bytes.Cut(s.in.unread, []byte("?>")); found {
		s.in.unread = after
	}
}
