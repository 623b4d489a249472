package sampling

import (
	"math"
	"slices"

	"binlab/sampling/internal/portable"
)

// An Expected is the mean number of bins that hold one load.
type Expected struct {
	Load int
	Bins float64
}

// leastExpected is the smallest mean that ExpectedCardinalities lists.
const leastExpected = 1e-18

// ExpectedCardinalities returns the exact mean of [BinCardinalities], n·P(Binomial(m, 1/n) = load), for
// each load where that is at least 1e-18, in ascending order. It refuses a list of more than
// [MaxLevels] loads, which takes m/n above about 5e11.
func ExpectedCardinalities(n, m int) ([]Expected, error) {
	if err := checkSize(n, m); err != nil {
		return nil, err
	}
	if n == 1 {
		return []Expected{{m, 1}}, nil
	}
	bins, others := float64(n), float64(n-1)
	cutoff := leastExpected / bins
	width := 2 * math.Sqrt(-2*portable.Log(cutoff)*float64(m)/bins)
	if width > MaxLevels {
		return nil, limitError("m/n is %.3g, which spreads the loads over about %.2g values: the limit is %d; use fewer balls",
			float64(m)/bins, width, MaxLevels)
	}
	// Weights relative to the mode need only the ratios of neighbours, which stay accurate at any size.
	mode := (m + 1) / n
	list := make([]Expected, 0, int(width)+1)
	for load, weight := mode, 1.0; weight >= cutoff; load-- {
		list = append(list, Expected{load, weight})
		weight *= float64(load) * others / float64(m-load+1)
	}
	slices.Reverse(list)
	for load, weight := mode, 1.0; weight >= cutoff; load++ {
		weight *= float64(m-load) / (float64(load+1) * others)
		list = append(list, Expected{load + 1, weight})
	}
	total := 0.0
	for _, e := range list {
		total += e.Bins
	}
	for i := range list {
		list[i].Bins *= bins / total
	}
	return slices.DeleteFunc(list, func(e Expected) bool { return e.Bins < leastExpected }), nil
}
