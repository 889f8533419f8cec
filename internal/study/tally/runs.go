package tally

import "math/bits"

// MaxRun is the most words of an n-gram.
const MaxRun = 5

// run is the numbers of consecutive words, or of their spellings, with the last in the
// lowest bits. Unlike an array, it stays in registers.
type run struct {
	high        uint32
	middle, low uint64
}

func (r run) then(number uint32) run {
	return run{uint32(r.middle >> 32), r.middle<<32 | r.low>>32, r.low<<32 | uint64(number)}
}

// numbers has zeros in front of those of a shorter run.
func (r run) numbers() [MaxRun]uint32 {
	return [MaxRun]uint32{r.high, uint32(r.middle >> 32), uint32(r.middle), uint32(r.low >> 32), uint32(r.low)}
}

func (r run) hash() uint64 {
	high, low := bits.Mul64(r.low^0x9e3779b97f4a7c15, r.middle^0xd1b54a32d192ed03)
	return (high ^ low ^ uint64(r.high)) * 0xff51afd7ed558ccd
}

// runTable numbers runs in the order of adding. It is several times as fast as a map.
type runTable struct {
	runs []run
	// slots has a run's number plus one, near the place that its hash names.
	slots []uint32
}

// reset empties the table, which can then take that many runs.
func (t *runTable) reset(room int) {
	size := 2 << bits.Len(uint(room))
	t.runs, t.slots = t.runs[:0], append(t.slots[:0], make([]uint32, size)...)
}

// number returns that of a run, which is the next one if the run is new.
func (t *runTable) number(r run) int {
	mask := uint64(len(t.slots) - 1)
	for at := r.hash() >> 32; ; at++ {
		slot := &t.slots[at&mask]
		if *slot == 0 {
			t.runs = append(t.runs, r)
			*slot = uint32(len(t.runs))
		} else if t.runs[*slot-1] != r {
			continue
		}
		return int(*slot) - 1
	}
}
