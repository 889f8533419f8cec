package markup

// A verdict says whether an element is the reading that is taken, of several.
type verdict uint8

const (
	undecided verdict = iota
	chosen
	leftOut
)

// A layer is the kind of reading that an element gives.
type layer uint8

const (
	anyLayer layer = iota
	originalLayer
	editedLayer
)

// layerOf also returns the name of the element that gives the other reading.
func layerOf(name string) (_ layer, partner string) {
	for _, pair := range [...][2]string{{"orig", "reg"}, {"sic", "corr"}, {"abbr", "expan"}, {"am", "ex"}} {
		switch name {
		case pair[0]:
			return originalLayer, pair[1]
		case pair[1]:
			return editedLayer, pair[0]
		}
	}
	return anyLayer, ""
}

// chooseReading hides an element that is an alternative to the text.
func (x *teiText) chooseReading(e *element) {
	parent := x.parent()
	own, partner := layerOf(e.name)
	switch {
	case e.hidden || x.in.verdict != undecided:
	case parent.name == "app" || parent.name == "choice": // one that is too long to see whole
		e.hidden = isReading(e.name) && (parent.children > 0 || own != anyLayer && own != x.layer)
	case own != anyLayer:
		x.decide(x.pair(partner))
	}
	switch {
	case e.hidden:
	case x.in.verdict == leftOut:
		e.hidden = true
	case e.name == "choice":
		x.decide(x.alternatives())
	case x.in.verdict == chosen:
	case e.name == "ex":
		e.hidden = x.layer == originalLayer
	case e.name == "am": // its letters replace it
		e.hidden = x.layer == editedLayer && (parent.name == "expan" || len(x.open) > 2 && x.open[len(x.open)-2].name == "expan")
	}
	if !e.hidden && x.in.loans != nil {
		x.borrowing = borrowing{loans: x.in.loans}
	}
}

func isReading(name string) bool {
	return name != "note" && name != "desc" && name != "lb" && name != "pb" && name != "cb" && name != "certainty"
}

// alternatives returns the readings in the current choice.
func (x *teiText) alternatives() (all []span) {
	whole, _ := x.in.element(0)
	for i := 1; i < whole.to; i++ {
		if e := x.in.at(i); e.kind == startToken {
			s, seen := x.in.element(i)
			if !seen {
				return nil
			}
			if i = s.to - 1; isReading(e.tag.Name) {
				all = append(all, s)
			}
		}
	}
	return all
}

// pair returns the current element and its partner, if they are alternatives without a choice
// around them. With a space between them they may be two words, unless they are all there is.
func (x *teiText) pair(partner string) []span {
	first, seen := x.in.element(0)
	if !seen {
		return nil
	}
	at := x.in.pastBlanks(first.to)
	if next := x.in.at(at); next.kind != startToken || next.tag.Name != partner {
		return nil
	}
	second, seen := x.in.element(at)
	parent := x.parent()
	if seen && (at == first.to || parent.inWord || parent.children == 0 && !parent.hasText && x.in.at(x.in.pastBlanks(second.to)).kind == endToken) {
		return []span{first, second}
	}
	return nil
}

// decide takes the first reading of the wanted layer, or else of neither, or else of the other.
func (x *teiText) decide(readings []span) {
	var best span
	merit := -1
	for _, s := range readings {
		own, start := 0, x.in.at(s.from)
		switch l, _ := layerOf(start.tag.Name); l {
		case x.layer:
			own = 2
		case anyLayer:
			own = 1
		}
		if start.verdict = leftOut; own > merit {
			best, merit = s, own
		}
	}
	for _, s := range readings {
		if s == best {
			x.in.at(s.from).verdict = chosen
		} else if !x.parent().inWord && x.in.at(best.from).loans == nil && len(readings) <= 4 {
			x.in.lend(s, best)
		}
	}
}
