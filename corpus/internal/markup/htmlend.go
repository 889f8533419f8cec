package markup

import "slices"

// end applies the current end tag.
func (x *htmlTree) end() {
	name := x.tag.qualified
	x.inForm = x.inForm && (name != "form" || x.find(0, "template") > 0)
	if name == "p" || name == "br" {
		x.leaveForeign()
	}
	if !x.endOpen(name, htmlTraits(name)) && !x.parent().hidden {
		x.writer(x.parent()).Gap(htmlGap(name)) // browsers take </br> and a lone </p> for breaks
	}
	x.scanner.foreign = x.parent().foreign
}

// endOpen applies an end tag, and reports whether it closed an element.
func (x *htmlTree) endOpen(name string, kind traits) bool {
	i := len(x.open) - 1
	for x.open[i].drawn && x.open[i].name != name {
		i--
	}
	names := []string{name}
	switch {
	case x.open[i].drawn:
	case kind&formatting != 0:
		if x.endFormatting(name) {
			return true
		}
		i = 0
	case kind&heading != 0:
		names = []string{"h1", "h2", "h3", "h4", "h5", "h6"}
		i = x.find(boundary, names...)
	case name == "p":
		i = x.paragraph()
	case name == "li":
		i = x.find(boundary, name, "ol", "ul")
	case name == "form":
		if i = x.find(boundary, name); i > 0 { // it ends alone, but for a paragraph or the like
			for x.parent().traits&optional != 0 {
				x.close(len(x.open) - 1)
			}
			x.open[i].ended = true
			x.dissolve(i)
			return false
		}
	case name == "template":
		i = x.find(0, name)
	case name == "head":
		names = []string{"noscript"}
		i = x.find(boundary, names...)
	case kind&(tablePart|tableFrame) != 0:
		i = x.find(0, name, "table", "template")
	case kind&special != 0:
		i = x.find(boundary, name)
	default:
		i = x.find(special, name)
	}
	if i > 0 && slices.Contains(names, x.open[i].name) {
		x.open[i].ended = true
		x.close(i)
		return true
	}
	// Browsers ignore a tag that is out of place, but its author meant to stop hiding.
	if i = x.find(0, names...); i > 0 && x.open[i].hides {
		x.open[i].hides = false
		x.inherit(i)
	}
	return false
}

// endFormatting ends an element such as b. Blocks that started in it stay open.
func (x *htmlTree) endFormatting(name string) bool {
	i, block := x.find(boundary, name), x.innermost(special)
	if i == 0 {
		if x.dangling[name] == 0 {
			return false
		}
		x.dangling[name]--
		x.close(block + 1)
		return true
	}
	x.open[i].ended = true
	x.close(max(i, block+1))
	for j := block - 1; j >= i; j-- {
		if x.open[j].traits&special == 0 {
			x.dissolve(j)
		}
	}
	return true
}

// dissolve forgets the open element at index i, but not those inside it.
func (x *htmlTree) dissolve(i int) {
	if x.open[i].furniture {
		x.settle(i)
	}
	x.open = slices.Delete(x.open, i, i+1)
	x.inherit(i)
}

// inherit works out again what the open elements from index i on have from their parents.
func (x *htmlTree) inherit(i int) {
	for ; i < len(x.open); i++ {
		e := &x.open[i]
		e.hidden, e.note = e.hides || x.holder(i, e.traits).hidden, e.furniture || x.open[i-1].note
	}
}
