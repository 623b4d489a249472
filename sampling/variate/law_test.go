package variate

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"binlab/sampling/internal/stattest"
)

// A law is a sampler with its exact description, worked out apart from the code under test.
type law struct {
	name     string
	draw     func(rand.Source) int
	mean     *big.Rat
	variance float64
	ratio    func(k int) float64 // P(k+1)/P(k)
}

func rat(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func poissonLaw(mean float64) law {
	return law{
		name:     fmt.Sprintf("Poisson(%v)", mean),
		draw:     func(src rand.Source) int { return Poisson(src, mean) },
		mean:     new(big.Rat).SetFloat64(mean),
		variance: mean,
		ratio:    func(k int) float64 { return mean / float64(k+1) },
	}
}

func binomialLaw(n int, p float64) law {
	return law{
		name:     fmt.Sprintf("Binomial(%d,%v)", n, p),
		draw:     func(src rand.Source) int { return Binomial(src, n, p) },
		mean:     new(big.Rat).Mul(rat(n), new(big.Rat).SetFloat64(p)),
		variance: float64(n) * p * (1 - p),
		ratio:    func(k int) float64 { return float64(n-k) * p / (float64(k+1) * (1 - p)) },
	}
}

func hypergeometricLaw(total, marked, draws int) law {
	size := float64(total)
	return law{
		name:     fmt.Sprintf("Hypergeometric(%d,%d,%d)", total, marked, draws),
		draw:     func(src rand.Source) int { return Hypergeometric(src, total, marked, draws) },
		mean:     new(big.Rat).Mul(rat(draws), big.NewRat(int64(marked), int64(total))),
		variance: float64(marked) * float64(total-marked) * float64(draws) * float64(total-draws) / (size * size * (size - 1)),
		ratio: func(k int) float64 {
			return float64(marked-k) * float64(draws-k) / (float64(k+1) * float64(total-marked-draws+k+1))
		},
	}
}

// centre returns the whole and fractional parts of the mean.
func (l law) centre() (whole int, fraction float64) {
	whole = int(new(big.Int).Div(l.mean.Num(), l.mean.Denom()).Int64())
	fraction, _ = new(big.Rat).Sub(l.mean, rat(whole)).Float64()
	return whole, fraction
}

// probabilities lists all but a negligible part of the law.
func (l law) probabilities() map[int]float64 {
	whole, _ := l.centre()
	weights := map[int]float64{whole: 1}
	for k := whole; weights[k] > 1e-30 && l.ratio(k) > 0; k++ {
		weights[k+1] = weights[k] * l.ratio(k)
	}
	for k := whole; weights[k] > 1e-30 && !math.IsInf(l.ratio(k-1), 0); k-- {
		weights[k-1] = weights[k] / l.ratio(k-1)
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights
}

// check tests the moments, then every probability of a narrow law, or the shape and the last digits
// of a wide one.
func (l law) check(src rand.Source, runs int) error {
	whole, fraction := l.centre()
	if l.variance < 1e9 {
		counts := make(map[int]int)
		sample := stattest.Draw(runs, func() float64 {
			k := l.draw(src)
			counts[k]++
			return float64(k - whole)
		})
		return errors.Join(stattest.Moments(sample, fraction, l.variance), stattest.ChiSquare(counts, l.probabilities()))
	}
	// The law is within 1/s of the normal, which is less than these samples can see.
	const classes = 64
	s := math.Sqrt(l.variance)
	shape, digits, moreDigits, even := make(map[int]int), make(map[int]int), make(map[int]int), make(map[int]float64)
	for i := range classes {
		even[i] = 1.0 / classes
	}
	sample := stattest.Draw(runs, func() float64 {
		k := l.draw(src)
		shape[int(classes*math.Erfc(-float64(k-whole)/s/math.Sqrt2)/2)]++
		digits[k%classes]++
		moreDigits[k/classes%classes]++
		return float64(k - whole)
	})
	return errors.Join(stattest.Moments(sample, fraction, l.variance),
		stattest.ChiSquare(shape, even), stattest.ChiSquare(digits, even), stattest.ChiSquare(moreDigits, even))
}

func TestLaws(t *testing.T) {
	var laws []law
	for _, mean := range []float64{0.01, 0.5, 1, 6.3, 13.999, 14, 14.5, 33.3, 1000.7, 1e6, 2e9, 1e14, 1e18, Max} {
		laws = append(laws, poissonLaw(mean))
	}
	for _, n := range []int{1, 2, 9, 27, 28, 29, 60, 1000, 1e6, 1e15, 1e18 + 1, Max} {
		for _, p := range []float64{0.01, 0.3, 0.5, 0.9} {
			laws = append(laws, binomialLaw(n, p))
		}
	}
	for _, p := range []float64{1e-20, 1e-18, 3.1e-18, 1e-15, 1e-9, 1 - 0x1p-53} {
		laws = append(laws, binomialLaw(Max, p))
	}
	for _, h := range [][3]int{
		{2, 1, 1}, {10, 3, 4}, {10, 7, 4}, {10, 3, 8}, {10, 8, 7}, {10, 5, 5}, {55, 27, 27}, {56, 28, 28}, {57, 29, 29},
		{100, 30, 50}, {100, 70, 60}, {1000, 10, 500}, {1000, 990, 100}, {1e4, 400, 400}, {1e6, 5e5, 30}, {1e9, 3e8, 4e8},
		{1e18, 3, 5e17}, {1e18, 1e9, 1e9}, {1e18, 5e9, 5e9}, {1e18, 3e17, 100}, {1e18, 1e18 - 40, 1e18 - 4e17},
		{1e18, 3e17, 4e17}, {Max, Max / 2, Max / 2}, {Max - 1, Max - 1e17, Max - 1e16},
	} {
		laws = append(laws, hypergeometricLaw(h[0], h[1], h[2]))
	}
	for _, l := range laws {
		t.Run(l.name, func(t *testing.T) {
			if err := l.check(stattest.Source(t), stattest.Runs(100_000)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestChecksRejectBrokenSamplers(t *testing.T) {
	normal := func(mean, variance float64) func(rand.Source) int {
		return func(src rand.Source) int {
			return int(math.Round(mean + math.Sqrt(variance)*rand.New(src).NormFloat64()))
		}
	}
	for name, c := range map[string]struct {
		law    law
		broken func(rand.Source) int
	}{
		"a normal approximation":    {poissonLaw(100), normal(100, 100)},
		"last digits lost in float": {binomialLaw(1e18, 0.5), normal(5e17, 2.5e17)},
		"variance 6% high":          {poissonLaw(1e14), normal(1e14, 1.06e14)},
		"draws with replacement":    {hypergeometricLaw(1000, 300, 100), binomialLaw(100, 0.3).draw},
		"a tail cut off":            {poissonLaw(1), func(src rand.Source) int { return min(Poisson(src, 1), 5) }},
	} {
		c.law.draw = c.broken
		if c.law.check(stattest.Source(t), 100_000) == nil {
			t.Errorf("%s passed", name)
		}
	}
}

func TestCertainOutcomes(t *testing.T) {
	src := stattest.Source(t)
	got := []int{
		Poisson(src, 0), Binomial(src, 0, 0.3), Binomial(src, Max, 0), Binomial(src, Max, 1), Binomial(src, Max, 5e-324),
		Hypergeometric(src, 0, 0, 0), Hypergeometric(src, Max, 0, 7), Hypergeometric(src, Max, Max, 7),
		Hypergeometric(src, Max, 7, Max), Hypergeometric(src, Max, 7, 0), Split(src, 7, 1, 0), Split(src, 7, 0, 1),
	}
	if want := []int{0, 0, 0, Max, 0, 0, 0, 7, 7, 0, 7, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadParametersPanic(t *testing.T) {
	src, nan, two := stattest.Source(t), math.NaN(), make([]int, 2)
	for i, call := range []func(){
		func() { Poisson(src, -1) }, func() { Poisson(src, nan) }, func() { Poisson(src, 2*Max) },
		func() { Binomial(src, -1, 0.5) }, func() { Binomial(src, Max+1, 0.5) },
		func() { Binomial(src, 1, nan) }, func() { Binomial(src, 1, 1.5) },
		func() { Hypergeometric(src, 5, 6, 1) }, func() { Hypergeometric(src, 5, 1, 6) },
		func() { Hypergeometric(src, 5, -1, 1) }, func() { Hypergeometric(src, Max+1, 1, 1) },
		func() { Split(src, 1, 0, 0) }, func() { Split(src, 1, nan, 1) }, func() { Split(src, 1, 1, math.Inf(1)) },
		func() { Multinomial(src, 1, []float64{0, 0}, two) }, func() { Multinomial(src, 1, []float64{2, -1}, two) },
		func() { Multinomial(src, 1, []float64{1, nan}, two) }, func() { Multinomial(src, 1, []float64{1}, two) },
		func() { MultivariateHypergeometric(src, 3, []int{1, 1}, two) },
		func() { MultivariateHypergeometric(src, 1, []int{Max, 1}, two) },
		func() { MultivariateHypergeometric(src, 1, []int{1}, two) },
	} {
		func() {
			defer func() {
				if _, ok := recover().(string); !ok {
					t.Errorf("call %d did not panic with a message", i)
				}
			}()
			call()
		}()
	}
}
