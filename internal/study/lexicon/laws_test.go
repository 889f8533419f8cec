package lexicon

import (
	"math"
	"strconv"
	"testing"
)

func TestExactPowerLawsAreRecovered(t *testing.T) {
	zipf, heaps := Tally{}, Tally{}
	for n := 1.0; n <= 3000; n++ {
		item := strconv.Itoa(int(n))
		zipf.add(item, usage{count: int(math.Round(1e9 / math.Pow(n, 1.3)))})
		heaps.add(item, usage{count: 3000, first: int(n*n) - 1}) // √words are distinct
	}
	if law := zipf.Zipf(); math.Abs(law.Exponent+1.3) > 1e-4 || math.Abs(law.Factor/1e9-1) > 1e-3 {
		t.Errorf("Zipf: %v × rank^%v, want 1e9 × rank^-1.3", law.Factor, law.Exponent)
	}
	if law := heaps.Heaps(); math.Abs(law.Exponent-0.5) > 0.005 {
		t.Errorf("Heaps: β is %v, want 0.5", law.Exponent)
	}
}

func TestTooFewPointsFitNothing(t *testing.T) {
	for _, tally := range []Tally{{}, {"a": {count: 1}}} {
		for _, law := range []PowerLaw{tally.Zipf(), tally.Heaps()} {
			if law.Exponent != 0 || law.Factor != 0 || len(law.Points) != len(tally) {
				t.Errorf("%v gives %+v", tally, law)
			}
		}
	}
}
