package variate

import (
	"fmt"
	"math/rand/v2"
)

// Poisson returns a Poisson variate. It panics unless 0 ≤ mean ≤ [Max].
func Poisson(src rand.Source, mean float64) int {
	switch {
	case !(mean >= 0 && mean <= Max):
		panic(fmt.Sprintf("variate: Poisson(%v) needs 0 ≤ mean ≤ 2^62", mean))
	case mean == 0:
		return 0
	case mean < smallMean:
		return invert(src, &recurrence{a: mean, b: 1, c: 1})
	}
	whole := int(mean)
	return whole + reject(src, &cells{mean}, mean-float64(whole), mean)
}
