package stattest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// minExpected is the size to which rare outcomes are pooled, for the chi-square law to hold.
const minExpected = 20

// Tally counts the outcomes of runs calls of draw.
func Tally[K comparable](runs int, draw func() K) map[K]int {
	counts := make(map[K]int)
	for range runs {
		counts[draw()]++
	}
	return counts
}

// ChiSquare checks counts of outcomes against their exact law. An outcome that the law lacks fails
// at once, and so does a sample too small to test anything.
func ChiSquare[K cmp.Ordered](observed map[K]int, law map[K]float64) error {
	runs, mass := 0, 0.0
	for outcome, count := range observed {
		if count > 0 && !(law[outcome] > 0) {
			return fmt.Errorf("impossible outcome %v occurred %d times", outcome, count)
		}
		runs += count
	}
	var cells []cell
	for _, outcome := range rarestFirst(law) {
		mass += law[outcome]
		cells = append(cells, cell{float64(observed[outcome]), law[outcome] * float64(runs)})
	}
	if !(math.Abs(mass-1) < 1e-6) {
		return fmt.Errorf("the law sums to %v", mass)
	}
	if len(law) == 1 && runs > 0 {
		return nil
	}
	cells = pool(cells)
	statistic := 0.0
	for _, c := range cells {
		statistic += (c.observed - c.expected) * (c.observed - c.expected) / c.expected
	}
	return judge(statistic, len(cells)-1)
}

// SameLaw checks that two independent samples, as counts of outcomes, come from one law.
func SameLaw[K cmp.Ordered](a, b map[K]int) error {
	both := make(map[K]float64)
	var sizeA, sizeB float64
	for outcome, count := range a {
		both[outcome] += float64(count)
		sizeA += float64(count)
	}
	for outcome, count := range b {
		both[outcome] += float64(count)
		sizeB += float64(count)
	}
	if len(both) == 1 && sizeA > 0 && sizeB > 0 {
		return nil
	}
	if sizeA > sizeB { // Pool by the smaller sample.
		a, sizeA, sizeB = b, sizeB, sizeA
	}
	share := sizeA / (sizeA + sizeB)
	var cells []cell
	for _, outcome := range rarestFirst(both) {
		cells = append(cells, cell{float64(a[outcome]), both[outcome] * share})
	}
	cells = pool(cells)
	statistic := 0.0
	for _, c := range cells {
		statistic += (c.observed - c.expected) * (c.observed - c.expected) / (c.expected * (1 - share))
	}
	return judge(statistic, len(cells)-1)
}

type cell struct{ observed, expected float64 }

func rarestFirst[K cmp.Ordered](weights map[K]float64) []K {
	outcomes := make([]K, 0, len(weights))
	for outcome := range weights {
		outcomes = append(outcomes, outcome)
	}
	slices.SortFunc(outcomes, func(a, b K) int {
		return cmp.Or(cmp.Compare(weights[a], weights[b]), cmp.Compare(a, b))
	})
	return outcomes
}

// pool joins neighbouring cells until each expects minExpected.
func pool(cells []cell) []cell {
	var pooled []cell
	var open cell
	for _, c := range cells {
		open = cell{open.observed + c.observed, open.expected + c.expected}
		if open.expected >= minExpected {
			pooled, open = append(pooled, open), cell{}
		}
	}
	if last := len(pooled) - 1; last >= 0 {
		pooled[last] = cell{pooled[last].observed + open.observed, pooled[last].expected + open.expected}
	}
	return pooled
}

func judge(statistic float64, freedom int) error {
	if freedom < 1 {
		return errors.New("too few runs for a chi-square test")
	}
	if p := (distuv.ChiSquared{K: float64(freedom)}).Survival(statistic); !(p >= Alpha) {
		return fmt.Errorf("chi-square is %.1f on %d degrees of freedom, p = %.2g", statistic, freedom, p)
	}
	return nil
}
