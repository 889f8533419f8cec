package naive

import "github.com/ctsearch/ctsearch/tokenize"

// Mark is the bytes of a phrase in one of a document's Also values.
type Mark struct {
	Value      string
	Start, End int
}

// marks finds a phrase in those values.
func (s *search) marks(q *Query, d *Document) (found []Mark) {
	for _, value := range d.Also {
		spans := tokenize.Words(nil, []byte(value))
		for first := 0; first+len(q.Words) <= len(spans); first++ {
			fits := true
			for i := range q.Words {
				span := spans[first+i]
				fits = fits && s.tests[&q.Words[i]](newForm(formKey{d.Language, value[span.Start:span.End]}))
			}
			if fits {
				found = append(found, Mark{value, spans[first].Start, spans[first+len(q.Words)-1].End})
			}
		}
	}
	return found
}
