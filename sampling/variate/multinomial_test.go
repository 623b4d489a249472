package variate

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"binlab/sampling/internal/stattest"
)

// lawOfFour returns the law of four counts that add up to n, the second of them always 0.
func lawOfFour(n int, probability func(a, c, d int) float64) map[string]float64 {
	law := make(map[string]float64)
	for a := 0; a <= n; a++ {
		for c := 0; a+c <= n; c++ {
			law[fmt.Sprint([]int{a, 0, c, n - a - c})] = probability(a, c, n-a-c)
		}
	}
	return law
}

func choose(n, k int) float64 {
	if k > n {
		return 0
	}
	return float64(combin.Binomial(n, k))
}

func TestMultinomialLaw(t *testing.T) {
	src, out := stattest.Source(t), make([]int, 4)
	counts := stattest.Tally(stattest.Runs(50_000), func() string {
		Multinomial(src, 6, []float64{5, 0, 2, 3}, out)
		return fmt.Sprint(out)
	})
	law := lawOfFour(6, func(a, c, d int) float64 {
		return choose(6, a) * choose(c+d, c) * math.Pow(0.5, float64(a)) * math.Pow(0.2, float64(c)) * math.Pow(0.3, float64(d))
	})
	if err := stattest.ChiSquare(counts, law); err != nil {
		t.Error(err)
	}
}

func TestMultinomialKeepsTinyWeights(t *testing.T) {
	src, out := stattest.Source(t), make([]int, 3)
	for _, class := range []int{0, 2} {
		sample := stattest.Draw(stattest.Runs(20_000), func() float64 {
			Multinomial(src, 1e18, []float64{3e-18, 1, 3e-18}, out)
			if out[0]+out[1]+out[2] != 1e18 {
				t.Fatalf("%v does not add up", out)
			}
			return float64(out[class])
		})
		if err := stattest.Moments(sample, 3, 3); err != nil {
			t.Errorf("class %d: %v", class, err)
		}
	}
}

func TestMultivariateHypergeometricLaw(t *testing.T) {
	src, out := stattest.Source(t), make([]int, 4)
	counts := stattest.Tally(stattest.Runs(50_000), func() string {
		MultivariateHypergeometric(src, 8, []int{9, 0, 3, 7}, out)
		return fmt.Sprint(out)
	})
	law := lawOfFour(8, func(a, c, d int) float64 { return choose(9, a) * choose(3, c) * choose(7, d) / choose(19, 8) })
	if err := stattest.ChiSquare(counts, law); err != nil {
		t.Error(err)
	}
}
