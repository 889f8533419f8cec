package lexicon

import (
	"math"
	"slices"
)

// PowerLaw is the line y = Factor × x^Exponent through some points.
type PowerLaw struct {
	Exponent, Factor float64
	Points           [][2]int
}

// Zipf fits frequency to rank.
func (t Tally) Zipf() PowerLaw {
	counts := make([]int, 0, len(t))
	for _, use := range t {
		counts = append(counts, use.count)
	}
	slices.Sort(counts)
	return fit(1, len(counts), func(rank int) int { return counts[len(counts)-rank] })
}

// Heaps fits the number of distinct items to the number of words read.
func (t Tally) Heaps() PowerLaw {
	// At first nearly every word is new, which says nothing of the growth to come.
	const settled = 1000
	firsts, words := make([]int, 0, len(t)), 0
	for _, use := range t {
		firsts, words = append(firsts, use.first), words+use.count
	}
	slices.Sort(firsts)
	return fit(max(min(settled, words/100), 1), words, func(read int) int {
		distinct, _ := slices.BinarySearch(firsts, read)
		return distinct
	})
}

// fit is least squares on logarithms, at values of x that are evenly spaced on
// that scale. Taking every x would let the many largest decide alone. With fewer
// than two points it fits nothing.
func fit(first, last int, yAt func(x int) int) PowerLaw {
	const pointsPerDecade = 10
	law := PowerLaw{Points: [][2]int{}}
	var sumX, sumY, sumXX, sumXY float64
	for step, x := 0.0, 0; x < last; step++ {
		next := min(int(math.Round(float64(first)*math.Pow(10, step/pointsPerDecade))), last)
		if next == x {
			continue
		}
		x = next
		y := yAt(x)
		law.Points = append(law.Points, [2]int{x, y})
		logX, logY := math.Log(float64(x)), math.Log(float64(y))
		sumX, sumY, sumXX, sumXY = sumX+logX, sumY+logY, sumXX+logX*logX, sumXY+logX*logY
	}
	if n := float64(len(law.Points)); n >= 2 {
		law.Exponent = (n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX)
		law.Factor = math.Exp((sumY - law.Exponent*sumX) / n)
	}
	return law
}
