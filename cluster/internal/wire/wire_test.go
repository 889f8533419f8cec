package wire

import (
	"math"
	"reflect"
	"testing"
)

type inner struct {
	text string
	next *inner
}

type sample struct {
	inner
	Empty, Nil []int
	Bytes      []byte
	pairs      [][2]int
	counts     map[inner]uint32
	Least      int64
	Score      float64
	Set        bool
	hook       any
}

func TestValuesComeBackExactlyAndCutOnesAreRefused(t *testing.T) {
	sent := sample{
		inner: inner{"\xff no UTF-8", &inner{text: "ñ"}}, Empty: []int{}, Bytes: []byte{0, 255}, pairs: [][2]int{{-1, 300}},
		counts: map[inner]uint32{{text: "a"}: math.MaxUint32, {}: 0}, Least: math.MinInt64, Score: 0.1, Set: true,
	}
	data, err := Append(nil, sent)
	if err != nil {
		t.Fatal(err)
	}
	var got sample
	if err := Decode(data, &got); err != nil || !reflect.DeepEqual(got, sent) {
		t.Fatalf("got %+v, %v", got, err)
	}
	for size := range len(data) {
		if Decode(data[:size], new(sample)) == nil {
			t.Errorf("the first %d of %d bytes passed", size, len(data))
		}
	}
}

func TestWhatIsNotPlainDataIsRefused(t *testing.T) {
	if _, err := Append(nil, sample{hook: 1}); err == nil {
		t.Error("an interface passed")
	}
}

func TestShapeSeesADeepChange(t *testing.T) {
	before := func() reflect.Type {
		type deep struct{ A int }
		return reflect.TypeFor[map[string][]*deep]()
	}()
	type deep struct{ A uint }
	if Shape(before) == Shape(reflect.TypeFor[map[string][]*deep]()) {
		t.Error("the shapes are equal")
	}
}
