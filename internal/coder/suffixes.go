package coder

import "slices"

// Suffixes are sorted by induction, in linear time (Nong, Zhang and Chan, 2009).
// A suffix rises if it is less than the next one, and otherwise falls; the last
// falls, to an end that is below every symbol. A valley is a rising suffix after
// a falling one. The order of the valleys gives that of all the others.

type sortable interface{ byte | int32 }

// sortSuffixes fills order, which is as long as text, with the starts of the
// suffixes in ascending order. The symbols are below alphabet.
func sortSuffixes[S sortable](text []S, order []int32, alphabet int) {
	counts, edges := make([]int32, alphabet), make([]int32, alphabet)
	for _, symbol := range text {
		counts[symbol]++
	}
	valleys := findValleys(text)

	// Induction from valleys in any order sorts the stretches between them.
	clear(order)
	bucketEnds(edges, counts)
	for _, valley := range valleys {
		edges[text[valley]]--
		order[edges[text[valley]]] = valley
	}
	induce(text, order, counts, edges)
	sorted := order[:0]
	for _, entry := range order {
		if start := ^entry; start > 0 && text[start-1] > text[start] {
			sorted = append(sorted, start)
		}
	}

	// If some stretches are equal, the text of their names settles the order.
	if names, distinct := nameStretches(text, valleys, sorted, order[len(sorted):]); distinct < len(valleys) {
		sortSuffixes(names, sorted, distinct)
		for i, index := range sorted {
			sorted[i] = valleys[index]
		}
	}

	clear(order[len(sorted):])
	bucketEnds(edges, counts)
	for i, valley := range slices.Backward(sorted) {
		edges[text[valley]]--
		order[i] = 0
		order[edges[text[valley]]] = valley
	}
	induce(text, order, counts, edges)
	for i, entry := range order {
		order[i] = max(entry, ^entry)
	}
}

func findValleys[S sortable](text []S) []int32 {
	valleys := make([]int32, len(text)/2)
	first, rises := len(valleys), false
	for i := len(text) - 1; i > 0; i-- {
		if text[i-1] < text[i] {
			rises = true
		} else if text[i-1] > text[i] && rises {
			first--
			valleys[first], rises = int32(i), false
		}
	}
	return valleys[first:]
}

// induce places the falling suffixes from the left of their buckets, and then the
// rising ones from the right, as the complements of their starts. It takes 0 for
// an empty place, since nothing is induced from the first suffix.
func induce[S sortable](text []S, order, counts, edges []int32) {
	bucketStarts(edges, counts)
	last := len(text) - 1
	order[edges[text[last]]] = int32(last)
	edges[text[last]]++
	for _, start := range order {
		if start > 0 && text[start-1] >= text[start] {
			edge := &edges[text[start-1]]
			order[*edge] = start - 1
			*edge++
		}
	}
	bucketEnds(edges, counts)
	for i := last; i >= 0; i-- {
		start, rises := max(order[i], ^order[i]), order[i] < 0
		if start > 0 && (text[start-1] < text[start] || rises && text[start-1] == text[start]) {
			edge := &edges[text[start-1]]
			*edge--
			order[*edge] = ^(start - 1)
		}
	}
}

// nameStretches numbers the stretches from each valley to the next in their sorted
// order, equal ones alike, and returns the numbers in the order of the text, at the
// start of room. No two valleys are neighbours, so each has room at half its start.
func nameStretches[S sortable](text []S, valleys, sorted, room []int32) (names []int32, distinct int) {
	for i, valley := range valleys {
		room[valley/2] = 0 // the last stretch runs into the end, and equals no other
		if i+1 < len(valleys) {
			room[valley/2] = valleys[i+1] - valley + 1
		}
	}
	var previous []S
	for _, valley := range sorted {
		stretch := text[valley:][:room[valley/2]]
		if distinct == 0 || !slices.Equal(stretch, previous) {
			distinct++
		}
		room[valley/2], previous = int32(distinct-1), stretch
	}
	for i, valley := range valleys {
		room[i] = room[valley/2]
	}
	return room[:len(valleys)], distinct
}

// bucketStarts may be given one slice for both.
func bucketStarts(edges, counts []int32) {
	var sum int32
	for symbol, count := range counts {
		edges[symbol] = sum
		sum += count
	}
}

func bucketEnds(edges, counts []int32) {
	var sum int32
	for symbol, count := range counts {
		sum += count
		edges[symbol] = sum
	}
}
