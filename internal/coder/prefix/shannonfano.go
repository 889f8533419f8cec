package prefix

// ShannonFano is the Builder that cuts the list where its two parts weigh most
// nearly the same, and then each part likewise (Fano, 1949).
func ShannonFano(weights []int) []int {
	if len(weights) == 1 {
		return []int{0}
	}
	excess := 0 // of the second part over the first
	for _, weight := range weights {
		excess += weight
	}
	cut := 0
	for ; weights[cut] < excess; cut++ { // moving this weight brings the excess nearer to 0
		excess -= 2 * weights[cut]
	}
	lengths := append(ShannonFano(weights[:cut]), ShannonFano(weights[cut:])...)
	for i := range lengths {
		lengths[i]++
	}
	return lengths
}
