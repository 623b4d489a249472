package variate

import (
	"fmt"
	"math/rand/v2"
)

// MultivariateHypergeometric takes draws items without replacement from an urn with counts[i] items
// of class i, and stores the number taken from class i in out[i]. It panics unless out is as long as
// counts, no count is negative, and 0 ≤ draws ≤ their sum ≤ [Max].
func MultivariateHypergeometric(src rand.Source, draws int, counts, out []int) {
	total := 0
	for _, count := range counts {
		if count < 0 || count > Max-total {
			panic("variate: MultivariateHypergeometric needs counts of at least 0 with a sum of at most 2^62")
		}
		total += count
	}
	if draws < 0 || draws > total || len(out) != len(counts) {
		panic(fmt.Sprintf("variate: MultivariateHypergeometric(%d, %d counts, %d results) needs 0 ≤ draws ≤ %d and equal lengths",
			draws, len(counts), len(out), total))
	}
	for i, count := range counts {
		if draws == 0 {
			clear(out[i:])
			return
		}
		out[i] = Hypergeometric(src, total, count, draws)
		total -= count
		draws -= out[i]
	}
}
