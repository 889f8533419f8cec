package roff

import (
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

type tableState uint8

const (
	outside  tableState = iota
	inLayout            // the options and formats, which end with a full stop
	inRows
	inBlock // a cell of several lines, between T{ and T}
)

// A table is the state of the tbl input between .TS and .TE.
type table struct {
	state tableState
	tab   string
}

func (p *page) tableLine(line string) {
	t := &p.table
	switch t.state {
	case inLayout:
		if _, after, found := strings.Cut(strings.ReplaceAll(strings.ToLower(line), "tab (", "tab("), "tab("); found && after != "" {
			t.tab = after[:1]
		}
		if line = strings.TrimSpace(line); line == ".TE" {
			t.state = outside
		} else if strings.HasSuffix(line, ".") {
			t.state = inRows
		}
		return
	case inBlock:
		var ended bool
		if line, ended = strings.CutPrefix(line, "T}"); !ended {
			p.text(line)
			return
		}
		t.state = inRows
	}
	cells := strings.Split(line, t.tab)
	for i, cell := range cells {
		if i > 0 {
			p.out.Gap(flow.Cell)
		}
		if cell = strings.TrimSpace(cell); cell == "T{" && i == len(cells)-1 {
			t.state = inBlock
			return
		}
		if isRule := cell == "_" || cell == "=" || cell == `\_`; !isRule {
			p.out.Text(p.render(nil, cell))
		}
	}
	p.out.Gap(flow.Line)
}
