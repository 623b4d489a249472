package sampling

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"binlab/sampling/variate"
)

// fewBins reports whether binByBin is faster than Algorithm 1, whose cost follows the standard
// deviation of a load. The factors are measured.
func fewBins(n, m int) bool {
	return n <= 8 || n <= 4*(bits.Len(uint(n))-2)*int(math.Sqrt(float64(m/n)))
}

// binByBin draws each load as a binomial share of the balls that are left. It is the faster way when
// few bins share a load.
func (t *thrower) binByBin(dst []Level, n, m int) ([]Level, error) {
	mean := m / n
	reach := int(5*math.Sqrt(float64(mean))) + 1
	t.tally.reset(mean-reach, mean+reach, n)
	for left := n; left > 0; left-- {
		load := variate.Binomial(t.src, m, 1/float64(left))
		m -= load
		t.tally.add(load, 1)
		if t.due(1) {
			if err := t.poll(n-left, n); err != nil {
				return nil, err
			}
		}
	}
	return t.tally.levels(dst), nil
}

// fewCollisions is the value of m²/n up to which collisionsOnly is faster than Algorithm 1.
const fewCollisions = 8

// collisionsOnly throws m ≤ n balls at a cost of about m²/n, by skipping those that surely land alone.
//
// Number the bins so that the occupied ones come first. A ball can then meet another only if it draws
// one of the first m bins, and the balls that do are a uniform subset of binomial size.
func (t *thrower) collisionsOnly(dst []Level, n, m int) []Level {
	r := rand.New(t.src)
	count := variate.Split(t.src, m, float64(m), float64(n-m))
	// A ball that collides raises the maximum load by at most 1.
	t.ints = slices.Grow(t.ints[:0], 2*count+2)[:2*count+2]
	suspects, bins := t.ints[:0:count], t.ints[count:]
	clear(bins)
	for last := m - count; last < m; last++ { // Floyd's sample without replacement, kept sorted.
		ball := r.IntN(last + 1)
		at, taken := slices.BinarySearch(suspects, ball)
		if taken {
			ball, at = last, len(suspects)
		}
		suspects = slices.Insert(suspects, at, ball)
	}
	// Start as if every ball were alone, and put that right at each collision.
	bins[0], bins[1] = n-m, m
	top := 1
	for _, ball := range suspects {
		bin := r.IntN(m)
		if occupied := n - bins[0] - (m - ball); bin >= occupied { // m − ball balls are still to come.
			continue
		}
		load := top
		for ; bin >= bins[load]; load-- {
			bin -= bins[load]
		}
		bins[0]++
		bins[1]--
		bins[load]--
		bins[load+1]++
		top = max(top, load+1)
	}
	dst = dst[:0]
	for load, count := range bins[:top+1] {
		if count > 0 {
			dst = append(dst, Level{load, count})
		}
	}
	return dst
}
