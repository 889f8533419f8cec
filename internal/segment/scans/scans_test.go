package scans

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func scanOf(l List) Scan {
	return Scan{len(l), func(from, to int) []byte { return []byte(l[from:to]) }}
}

func randomWords(random *rand.Rand, count, images int) (words []Word) {
	word := Word{Box: Box{Image: 1}}
	for range count {
		if len(words) == 0 || random.IntN(9) > 0 {
			word.Start = word.End + []int{1, 1, 1, 0, 2, 70000}[random.IntN(6)]
			word.End = word.Start + 1 + random.IntN(12)
		}
		if random.IntN(200) == 0 {
			word.Image = 1 + random.IntN(images)
		}
		limit := []int{3, 3000, maxPixel + 1}[random.IntN(3)]
		word.X, word.Y, word.W, word.H = random.IntN(limit), random.IntN(limit), random.IntN(limit), 3+len(words)
		words = append(words, word)
	}
	return words
}

func TestBoxesAreThoseThatMarksTouch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	images := []Image{{0, "xii", "a/1.jpg", "", 10, 20}, {5, "[2]", "a/12.jpg", "https://example.org/a", 0, 0}, {}}
	for range 100 {
		words := randomWords(random, 1+random.IntN(600), len(images))
		list, size := Pack(images, slices.Values(words)), words[len(words)-1].End
		if !list.Within(int64(size)+5) || list.Within(int64(size)-1) || !slices.Equal(scanOf(list).Images(), images) {
			t.Fatal("the list is not as it was packed")
		}
		var marks [][2]int
		for _, word := range words {
			if random.IntN(60) == 0 {
				marks = append(marks, [2]int{word.Start + random.IntN(2) - 7, word.End + random.IntN(30) - 6})
			}
		}
		var want []Box
		for _, word := range words {
			if slices.ContainsFunc(marks, func(m [2]int) bool { return word.Start < m[1]+7 && word.End > m[0]+7 }) {
				want = append(want, word.Box)
			}
		}
		if got := scanOf(list).Boxes(7, marks...); !slices.Equal(got, want) {
			t.Fatalf("at %v: got %v, want %v", marks, got, want)
		}
	}
}

func TestOneBoxReadsLittle(t *testing.T) {
	words := randomWords(rand.New(rand.NewPCG(3, 4)), 20000, 1)
	list, read := Pack(make([]Image, 1), slices.Values(words)), 0
	scan := Scan{len(list), func(from, to int) []byte { read += to - from; return []byte(list[from:to]) }}
	if word := words[9999]; !slices.Contains(scan.Boxes(0, [2]int{word.Start, word.End}), word.Box) || read > len(list)/50 {
		t.Errorf("it read %d of %d bytes", read, len(list))
	}
}

// A list that passes for sound must be readable outside a guard.
func FuzzWithin(f *testing.F) {
	f.Add(string(Pack(make([]Image, 2), slices.Values(randomWords(rand.New(rand.NewPCG(5, 6)), 9, 2)))))
	f.Fuzz(func(_ *testing.T, data string) {
		if list := List(data); list.Within(1 << 30) {
			scanOf(list).Images()
			scanOf(list).Boxes(0, [2]int{0, 1 << 30})
		}
	})
}
