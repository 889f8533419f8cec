package roff

import (
	"strconv"
	"strings"
)

// branch runs or passes over the body of a condition.
func (p *page) branch(holds bool, body string) {
	if !holds || !p.enter("") {
		p.skip(body)
		return
	}
	defer p.leave()
	body = strings.TrimPrefix(strings.TrimLeft(body, " \t"), `\{`)
	if body = strings.TrimLeft(body, " \t"); body != "" {
		p.line(body)
	}
}

func (p *page) skip(line string) {
	p.skipping = max(0, p.skipping+strings.Count(line, `\{`)-strings.Count(line, `\}`))
}

// condition evaluates the start of text as groff would on a terminal.
func (p *page) condition(text string) (holds bool, body string) {
	text, negated := strings.CutPrefix(text, "!")
	if text == "" {
		return false, ""
	}
	switch kind := text[0]; kind {
	case 'n', 'o', 't', 'e', 'v':
		holds, body = kind == 'n' || kind == 'o', text[1:]
	case 'd', 'r':
		var name string
		name, body = cutName(text[1:])
		if _, holds = p.definitions[name]; kind == 'r' {
			_, holds = p.registers[name]
		}
	case 'c', 'm', 'F', 'S':
		_, body, _ = strings.Cut(strings.TrimLeft(text[1:], " "), " ")
		holds = kind == 'c'
	case '\'', '"', '|', '/', '@', '^', '~':
		left, rest, _ := strings.Cut(text[1:], text[:1])
		right, rest, _ := strings.Cut(rest, text[:1])
		holds, body = string(p.render(nil, left)) == string(p.render(nil, right)), rest
	default:
		end := len(text)
		for _, stop := range []string{" ", "\t", `\{`} {
			if i := strings.Index(text[:end], stop); i >= 0 {
				end = i
			}
		}
		holds, body = p.number(text[:end]) > 0, text[end:]
	}
	return holds != negated, body
}

// number evaluates an expression, from left to right and ignoring units.
func (p *page) number(text string) int {
	value, _ := p.evaluate(string(p.render(nil, text)))
	return value
}

func (p *page) evaluate(text string) (value int, rest string) {
	for operator := "+"; text != ""; {
		var operand int
		if text[0] == '(' && p.enter("") {
			operand, text = p.evaluate(text[1:])
			p.leave()
		} else {
			after := strings.TrimLeft(text, "0123456789")
			operand, _ = strconv.Atoi(text[:len(text)-len(after)])
			text = strings.TrimLeft(after, ".0123456789icpPmnvu")
		}
		value = apply(value, operator, operand)
		after := strings.TrimLeft(text, "+-*/%<>=&:")
		if len(after) == len(text) {
			return value, strings.TrimPrefix(text, ")")
		}
		operator, text = text[:len(text)-len(after)], after
	}
	return value, ""
}

func apply(a int, operator string, b int) int {
	var holds bool
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / max(b, 1)
	case "&":
		holds = a > 0 && b > 0
	case ":":
		holds = a > 0 || b > 0
	default:
		holds = a < b && strings.Contains(operator, "<") || a > b && strings.Contains(operator, ">") ||
			a == b && strings.Contains(operator, "=")
	}
	if holds {
		return 1
	}
	return 0
}
