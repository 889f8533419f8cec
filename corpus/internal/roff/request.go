package roff

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func (p *page) request(name, rest string) {
	switch name {
	case "if", "ie":
		holds, body := p.condition(rest)
		if name == "ie" && len(p.otherwise) < maxDepth {
			p.otherwise = append(p.otherwise, !holds)
		}
		p.branch(holds, body)
	case "el":
		last := len(p.otherwise) - 1
		holds := last >= 0 && p.otherwise[last]
		p.otherwise = p.otherwise[:max(last, 0)]
		p.branch(holds, rest)
	case "while":
		p.skip(rest)
	case "de", "de1", "am", "am1", "ig":
		if name != "ig" {
			p.defining, rest = cutName(rest)
		}
		if p.until, _ = cutName(rest); p.until == "" {
			p.until = "."
		}
		if strings.HasPrefix(name, "am") {
			p.defining = "" // what is appended to a standard macro is layout
		}
	case "ds", "ds1":
		name, value := cutName(rest)
		p.define(name, copyMode(strings.TrimPrefix(value, `"`)))
	case "rn", "als":
		if names := strings.Fields(rest); len(names) == 2 {
			if name == "als" {
				slices.Reverse(names)
			}
			p.define(names[1], cmp.Or(p.definitions[names[0]], "."+names[0]+` \$*`))
		}
	case "nr":
		if name, value := cutName(rest); len(p.registers) < 1000 && len(name) < 100 {
			p.registers[strings.Clone(name)] = p.number(value)
		}
	case "so":
		// The target is a document of its own, so only its name is given.
		target := strings.TrimSuffix(path.Base(strings.TrimSpace(rest)), ".gz")
		if section := path.Ext(target); section != "" {
			target = strings.TrimSuffix(target, section) + "(" + section[1:] + ")"
		}
		p.ownLine(target)
	case "nop":
		p.text(rest)
	default:
		if !p.manMacro(name, rest) && !p.call(name, rest) && p.mdoc {
			p.mdocMacro(name, arguments(rest))
		}
	}
}

// manMacro runs a macro of the man package or a request that affects lines, and
// reports whether name is one.
func (p *page) manMacro(name, rest string) bool {
	list := arguments(rest)
	first := ""
	if len(list) > 0 {
		first = list[0]
	}
	switch name {
	case "TH", "Dt":
		if p.mdoc = name == "Dt"; len(list) > 1 {
			first += "(" + list[1] + ")"
		}
		p.ownLine(first)
	case "SH", "SS", "IP", "SY":
		if name == "IP" || name == "SY" {
			p.out.Gap(flow.Line)
			p.text(first)
		} else if p.ownLine(strings.Join(list, " ")); len(list) == 0 {
			p.tagged = true
		}
	case "TP", "TQ":
		p.out.Gap(flow.Line)
		p.tagged = true
	case "B", "I", "SM", "SB", "OP":
		if len(list) > 0 {
			p.text(strings.Join(list, " "))
		}
	case "BR", "BI", "IB", "IR", "RB", "RI":
		p.text(strings.Join(list, ""))
	case "MR", "URL", "MTO":
		list = append(list, "", "", "")
		if name == "MR" {
			p.text(list[0] + "(" + list[1] + ")" + list[2])
		} else {
			p.text(list[1] + " <" + list[0] + ">" + list[2])
		}
	case "UR", "MT":
		p.link = "<" + first + ">"
	case "UE", "ME":
		p.text(p.link + strings.Join(list, " "))
		p.link = ""
	case "nf", "EX", "fi", "EE":
		p.unfilled = name == "nf" || name == "EX"
		p.out.Gap(flow.Line)
	case "PP", "LP", "P", "HP", "RS", "RE", "YS", "br", "sp", "bp", "in", "ti", "ce":
		p.out.Gap(flow.Line)
	case "TS":
		p.table = table{state: inLayout, tab: "\t"}
	case "T&":
		p.table.state = inLayout
	case "TE":
		p.table = table{}
		p.out.Gap(flow.Line)
	default:
		return name == "IX" // entries for a printed index
	}
	return true
}

func (p *page) ownLine(text string) {
	p.out.Gap(flow.Line)
	p.text(text)
	p.out.Gap(flow.Line)
}

// copyMode gives the text that a definition stores.
func copyMode(text string) string { return strings.ReplaceAll(text, `\\`, `\`) }

func (p *page) define(name, text string) {
	const overhead = 64
	if p.defined += len(name) + len(text) + overhead; p.defined > maxDefined {
		p.err = errExpansion
	}
	p.definitions[strings.Clone(name)] = strings.Clone(text)
}

// record takes a line of a definition or an ignored block.
func (p *page) record(line, request string) {
	switch {
	case request == p.until:
		if p.defining != "" {
			p.define(p.defining, p.body.String())
		}
		p.until, p.defining = "", ""
		p.body.Reset()
	case p.body.Len() > maxDefined:
		p.err = errExpansion
	case p.defining != "":
		p.body.WriteString(copyMode(line) + "\n")
	}
}

// call runs a macro that the page has defined, and reports whether there is one.
func (p *page) call(name, rest string) bool {
	body, defined := p.definitions[name]
	if !defined || !p.enter(body) {
		return defined
	}
	defer p.leave()
	list := arguments(rest)
	for line := range strings.Lines(body) {
		if p.line(p.substitute(strings.TrimSuffix(line, "\n"), list)); p.err != nil {
			break
		}
	}
	return true
}

// substitute puts a macro's arguments into a line of its body.
func (p *page) substitute(line string, list []string) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(strings.Replace(line, `\n(.$`, strconv.Itoa(len(list)), 1), `\$`)
		out.WriteString(before)
		if !found || after == "" || p.err != nil {
			return out.String()
		}
		var name, value string
		name, line = cutEscapeName(after)
		if n, err := strconv.Atoi(name); err == nil && 1 <= n && n <= len(list) {
			value = list[n-1]
		} else if name == "*" || name == "@" {
			value = strings.Join(list, " ")
		}
		if p.expanded += len(value) + len(line); p.expanded > maxExpanded {
			p.err = errExpansion
		}
		out.WriteString(value)
	}
}
