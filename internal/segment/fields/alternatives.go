package fields

import (
	"slices"
	"strings"
	"sync"
)

// Alternatives are fields between bars, as in "author-name|author". They are read as one
// field, in which a document has the values of the first of them that it has.
const (
	alternativeSign = "|"
	maxAlternatives = 8
	// keptAlternatives is how many such columns a table keeps: enough for a title, an author and a date.
	keptAlternatives = 4
)

// ResolveAlternatives is [Resolve] for a name that may also be alternatives. None of those
// may have a dot, as the attributes of regions do.
func ResolveAlternatives(names []string, typed string) (name string, found bool) {
	parts := strings.Split(typed, alternativeSign)
	if len(parts) == 1 || len(parts) > maxAlternatives || slices.Contains(names, typed) {
		return Resolve(names, typed)
	}
	for i, part := range parts {
		if parts[i], found = Resolve(names, part); !found || strings.ContainsAny(parts[i], "."+alternativeSign) {
			return "", false
		}
	}
	return strings.Join(parts, alternativeSign), true
}

// joinedColumns keeps the latest that were made of alternatives.
type joinedColumns struct {
	sync.Mutex
	byName map[string]*Column
}

func (t *Table) alternatives(name string) *Column {
	var columns []*Column
	for part := range strings.SplitSeq(name, alternativeSign) {
		if column := t.columns[part]; column != nil {
			columns = append(columns, column())
		}
	}
	switch len(columns) {
	case 0:
		return t.missing()
	case 1:
		return columns[0]
	}
	t.joined.Lock()
	defer t.joined.Unlock()
	if t.joined.byName[name] == nil {
		if t.joined.byName == nil || len(t.joined.byName) == keptAlternatives {
			t.joined.byName = make(map[string]*Column)
		}
		t.joined.byName[name] = t.firstOf(columns)
	}
	return t.joined.byName[name]
}

func (t *Table) firstOf(columns []*Column) *Column {
	var b columnBuilder
	var places []uint32
	var values []string
	for document := range t.documents {
		values = values[:0]
		if at := slices.IndexFunc(columns, func(c *Column) bool { return c.Has(document) }); at >= 0 {
			places = columns[at].AppendPlaces(places[:0], document)
			for _, place := range places {
				values = append(values, columns[at].Value(place).Text)
			}
		}
		b.extend(uint32(document+1), b.list(values))
	}
	column := b.open(t.documents, &t.room)
	column.dated = slices.ContainsFunc(columns, func(c *Column) bool { return c.dated })
	return column
}
