package pdflabel

import (
	"bufio"
	"encoding/hex"
	"io"
	"strconv"
	"strings"
)

// An object is one of these, an int, a string as []byte, an array as []any, or nil.
type (
	dictionary map[name]any
	name       string
	keyword    string // also a bracket, a real number or a truth value
	reference  int
)

const (
	spaces     = "\x00\t\n\f\r "
	delimiters = "()<>[]{}/%"
	// objectCost is about the memory that a small object takes.
	objectCost = 32
)

// A parser reads objects. All that it reads counts against the file's allowance.
type parser struct {
	*file
	in *bufio.Reader
}

func (f *file) parse(r io.Reader) parser { return parser{f, bufio.NewReader(r)} }

// next returns a byte, or 0 once the file has failed.
func (p parser) next() byte {
	c, err := p.in.ReadByte()
	if p.spend(1); err != nil || p.failed {
		p.failed = true
		return 0
	}
	return c
}

// peek returns the next byte, or a delimiter at the end.
func (p parser) peek() byte {
	if ahead, err := p.in.Peek(1); err == nil && !p.failed {
		return ahead[0]
	}
	return '}'
}

func (p parser) skipSpaces() {
	for inComment := false; !p.failed; p.next() {
		c := p.peek()
		if inComment = c == '%' || inComment && c != '\n' && c != '\r'; !inComment && strings.IndexByte(spaces, c) < 0 {
			return
		}
	}
}

func (p parser) word() string {
	var word []byte
	for strings.IndexByte(spaces+delimiters, p.peek()) < 0 {
		word = append(word, p.next())
	}
	return string(word)
}

// object reads an object, except that a reference comes as its three words.
func (p parser) object(depth int) any {
	p.expect(depth < maxDepth)
	p.skipSpaces()
	if word := p.word(); word != "" {
		if number, err := strconv.Atoi(word); err == nil {
			return number
		}
		return keyword(word)
	}
	switch c := p.next(); {
	case c == '/':
		return name(p.word())
	case c == '(':
		return p.literal()
	case c == '[':
		return p.list("]", depth)
	case c == '<' && p.peek() == '<':
		p.next()
		entries := dictionary{}
		for pairs := p.list(">", depth); len(pairs) >= 2; pairs = pairs[2:] {
			key, _ := pairs[0].(name)
			entries[key] = pairs[1]
		}
		p.expect(p.next() == '>')
		return entries
	case c == '<':
		return p.hexadecimal()
	default:
		return keyword(rune(c))
	}
}

// list reads objects up to a keyword.
func (p parser) list(end keyword, depth int) (items []any) {
	for !p.failed {
		item := p.object(depth + 1)
		p.spend(objectCost)
		switch word, _ := item.(keyword); {
		case word == end:
			return items
		case word == "null":
			item = nil
		case word == "R" && len(items) >= 2:
			number, _ := items[len(items)-2].(int)
			items, item = items[:len(items)-2], reference(number)
		}
		items = append(items, item)
	}
	return nil
}

func (p parser) integer() int {
	number, ok := p.object(0).(int)
	p.expect(ok && number >= 0)
	return max(number, 0)
}

func (p parser) literal() []byte {
	text := []byte{}
	for open := 1; !p.failed; {
		c := p.next()
		switch c {
		case '(':
			open++
		case ')':
			if open--; open == 0 {
				return text
			}
		case '\\':
			c = p.next()
			if at := strings.IndexByte("nrtbf", c); at >= 0 {
				c = "\n\r\t\b\f"[at]
			} else if c == '\n' || c == '\r' {
				continue
			} else if c-'0' < 8 {
				c -= '0'
				for i := 0; i < 2 && p.peek()-'0' < 8; i++ {
					c = c<<3 | (p.next() - '0')
				}
			}
		}
		text = append(text, c)
	}
	return nil
}

func (p parser) hexadecimal() []byte {
	var digits []byte
	for c := p.next(); c != '>' && !p.failed; c = p.next() {
		if strings.IndexByte(spaces, c) < 0 {
			digits = append(digits, c)
		}
	}
	text, err := hex.AppendDecode(nil, append(digits, "0"[:len(digits)%2]...))
	p.expect(err == nil)
	return text
}
