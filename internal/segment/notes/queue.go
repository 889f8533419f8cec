package notes

import (
	"slices"
	"sort"
)

// Queue shares out the tokens of a Source among the pieces of its text.
type Queue struct {
	Source  Source
	waiting []Token
	last    Token // that was taken
}

// Take returns the tokens not taken yet that start by an offset, up to which the text
// has been read. The caller may keep them.
func (q *Queue) Take(offset int) []Token {
	if q.Source == nil {
		return nil
	}
	if next := q.Source(offset); len(q.waiting) == 0 {
		q.waiting = next
	} else {
		q.waiting = append(q.waiting, next...)
	}
	count := sort.Search(len(q.waiting), func(i int) bool { return !q.waiting[i].startsBy(offset) })
	taken := q.waiting[:count:count]
	if q.waiting = q.waiting[count:]; count > 0 {
		q.last = taken[count-1]
	}
	return taken
}

// Touching is Take for the next piece, and repeats a token that reaches into it.
func (q *Queue) Touching(from, to int) []Token {
	if last := q.last; last.End > from {
		return slices.Insert(q.Take(to), 0, last)
	}
	return q.Take(to)
}
