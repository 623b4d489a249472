package variate

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
)

// fewDraws is the number of draws up to which taking them one by one is fastest.
const fewDraws = 8

// Hypergeometric returns the number of marked items among draws items taken without replacement
// from total. It panics unless marked and draws are between 0 and total, and total ≤ [Max].
func Hypergeometric(src rand.Source, total, marked, draws int) int {
	if total > Max || marked < 0 || marked > total || draws < 0 || draws > total {
		panic(fmt.Sprintf("variate: Hypergeometric(%d, %d, %d) needs 0 ≤ marked, draws ≤ total ≤ 2^62", total, marked, draws))
	}
	// Draw the cell of the two-by-two table that has the least mean.
	base, sign := 0, 1
	if marked > total-marked {
		base, sign, marked = draws, -1, total-marked
	}
	if draws > total-draws {
		base, sign, draws = base+sign*marked, -sign, total-draws
	}
	return base + sign*leastCell(src, total, max(marked, draws), min(marked, draws))
}

// leastCell is Hypergeometric for draws ≤ marked ≤ total/2.
func leastCell(src rand.Source, total, marked, draws int) int {
	if draws <= fewDraws {
		left, r := marked, rand.New(src)
		for i := range draws {
			left += (r.IntN(total-i) - left) >> 63 // −1 for a marked item, without a branch
		}
		return marked - left
	}
	size, hits, taken := float64(total), float64(marked), float64(draws)
	if hits*taken < smallMean*size {
		return invert(src, &recurrence{a: hits, da: 1, b: taken, db: 1, c: float64(total - marked - draws + 1), dc: 1})
	}
	high, low := bits.Mul64(uint64(marked), uint64(draws))
	whole, rest := bits.Div64(high, low, uint64(total))
	each := 1 / size
	share, others := taken*each, float64(total-draws)*each
	misses := float64(total - marked)
	c := cells{hits * share, misses * share, misses * others, hits * others}
	return int(whole) + reject(src, &c, float64(float64(int64(rest))*each), c[0]*c[2]*each)
}
