package variate

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Multinomial places n items independently, each in class i with a probability proportional to
// weights[i], and stores the size of class i in out[i]. It panics unless 0 ≤ n ≤ [Max], out is as long
// as weights, no weight is negative, and their sum is finite and, if n > 0, positive.
func Multinomial(src rand.Source, n int, weights []float64, out []int) {
	if n < 0 || n > Max || len(out) != len(weights) {
		panic(fmt.Sprintf("variate: Multinomial(%d, %d weights, %d results) needs 0 ≤ n ≤ 2^62 and equal lengths", n, len(weights), len(out)))
	}
	// The weight after each class is summed from the far end, since subtracting from the total would
	// lose the small ones. It waits in out, which saves an allocation.
	sum := 0.0
	for i := len(weights) - 1; i >= 0; i-- {
		if !(weights[i] >= 0) {
			panic(fmt.Sprintf("variate: Multinomial needs weights of at least 0, not %v", weights[i]))
		}
		out[i] = int(math.Float64bits(sum))
		sum += weights[i]
	}
	if sum > math.MaxFloat64 || sum == 0 && n > 0 {
		panic(fmt.Sprintf("variate: Multinomial needs weights with a finite, positive sum, not %v", sum))
	}
	for i, weight := range weights {
		if n == 0 {
			clear(out[i:])
			return
		}
		out[i] = Split(src, n, weight, math.Float64frombits(uint64(out[i])))
		n -= out[i]
	}
}

// Split places n items independently in two classes with the given weights, and returns the size of
// the first. It is Binomial(n, first/(first+second)), but stays exact when second is tiny. It panics
// as [Multinomial] does.
func Split(src rand.Source, n int, first, second float64) int {
	sum := first + second
	if !(first >= 0 && second >= 0 && sum > 0 && sum <= math.MaxFloat64) {
		panic(fmt.Sprintf("variate: Split needs weights of at least 0 with a finite, positive sum, not %v and %v", first, second))
	}
	if first <= second {
		return Binomial(src, n, first/sum)
	}
	return n - Binomial(src, n, second/sum)
}
