// Package postings records where each term occurs: in which documents, how
// often in each, and in which windows of the long ones. It keeps no positions,
// since the coded text is the positional index.
package postings

const (
	// blockSize is how many postings share one bound on their score.
	blockSize = 64
	// LongList is the length above which a list starts on a byte and has bounds.
	LongList = 2 * blockSize
)

// Universe is the size of the segment that a list belongs to.
type Universe struct {
	Documents, Windows int
	// Format1 has no sparse repeats, and lists windows by their number in the segment.
	Format1 bool
}

// Shape is what the vocabulary keeps of a term. The size and layout of its
// list follow from it, so the list has no header.
type Shape struct {
	Documents int // that hold the term
	Count     int // of its occurrences
	// Windows is the bits that tell which windows of long documents hold the term (in
	// format 1, how many do). With none it may be anywhere in them.
	Windows int
}

// layout is the place of the parts of one list.
type layout struct {
	boundsAt  int // in bytes
	documents reader
	// repeats has the occurrences beyond each document's first: their running total, or
	// if they are sparse, each one's place in the list.
	repeats reader
	sparse  bool
	end     int // the windows lie before it
}

func (u Universe) place(l *layout, at int, shape Shape) {
	count := shape.Documents
	// A bitmap is the smaller form above a quarter full, and long lists trade a
	// little room for its speed before that.
	dense := count*4 >= u.Documents
	if count > LongList {
		l.boundsAt = (at + 7) / 8
		at = (l.boundsAt + blockCount(count)) * 8
		dense = count*8 >= u.Documents
	}
	if dense {
		l.documents.setBitmap(at, count, u.Documents)
	} else {
		l.documents.setEliasFano(at, count, u.Documents)
	}
	repeats := shape.Count - count
	if count == 1 || repeats == 0 {
		count = 0 // the shape tells every frequency
	}
	if l.sparse = 3*repeats < count && !u.Format1; l.sparse {
		l.repeats.setEliasFano(l.documents.end, repeats, count)
	} else {
		l.repeats.setEliasFano(l.documents.end, count, repeats+1)
	}
	if l.end = l.repeats.end + shape.Windows; u.Format1 {
		l.end = l.repeats.end + eliasFanoSize(shape.Windows, u.Windows)
	}
}

func blockCount(documents int) int { return (documents + blockSize - 1) / blockSize }

// End returns the bit after a list of that shape which starts at the given bit.
func (u Universe) End(at int, shape Shape) int {
	var l layout
	u.place(&l, at, shape)
	return l.end
}
