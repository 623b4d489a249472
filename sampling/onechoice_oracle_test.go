package sampling

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"binlab/sampling/internal/stattest"
)

// The oracles here hold at any size. They work in 400-bit arithmetic, apart from the code under test.

func precise(n int) *big.Float { return new(big.Float).SetPrec(400).SetInt64(int64(n)) }

func times(a, b *big.Float) *big.Float { return precise(0).Mul(a, b) }

// missChance returns (1 − bins/n)^m, the chance that m balls miss the given number of bins.
func missChance(n, m, bins int) *big.Float {
	result, base := precise(1), precise(0).Quo(precise(n-bins), precise(n))
	for ; m > 0; m /= 2 {
		if m%2 == 1 {
			result.Mul(result, base)
		}
		base.Mul(base, base)
	}
	return result
}

// meanCounts returns n·P(Binomial(m, 1/n) = k) for k below count.
func meanCounts(n, m, count int) []*big.Float {
	means := []*big.Float{times(precise(n), missChance(n, m, 1))}
	for k := 1; k < count; k++ {
		means = append(means, precise(0).Quo(times(means[k-1], precise(m-k+1)), times(precise(k), precise(n-1))))
	}
	return means
}

func rounded(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

// A oneChoiceSample is independent results for m balls in n bins.
type oneChoiceSample struct {
	n, m int
	runs []Cardinalities
}

func drawOneChoice(n, m, runs int, draw func() Cardinalities) oneChoiceSample {
	s := oneChoiceSample{n: n, m: m}
	for range runs {
		s.runs = append(s.runs, draw())
	}
	return s
}

func (s oneChoiceSample) of(statistic func(Cardinalities) float64) []float64 {
	values := make([]float64, len(s.runs))
	for i, x := range s.runs {
		values[i] = statistic(x)
	}
	return values
}

func (s oneChoiceSample) tally(statistic func(Cardinalities) int) map[int]int {
	counts := make(map[int]int)
	for _, x := range s.runs {
		counts[statistic(x)]++
	}
	return counts
}

// excess returns the count of a load less its mean, without rounding either.
func (s oneChoiceSample) excess(load int, mean *big.Float) []float64 {
	whole, _ := mean.Int64()
	fraction := rounded(precise(0).Sub(mean, precise(int(whole))))
	return s.of(func(x Cardinalities) float64 { return float64(x.Count(load)-int(whole)) - fraction })
}

func (s oneChoiceSample) loadsToCheck() int { return 2*(s.m/s.n) + 60 }

func (s oneChoiceSample) checkMeans() error {
	for load, mean := range meanCounts(s.n, s.m, s.loadsToCheck()) {
		if rounded(mean)*float64(len(s.runs)) < 500 {
			continue // too rare for a z-test; checkMaximum covers the tail
		}
		if err := stattest.Mean(s.excess(load, mean), 0); err != nil {
			return fmt.Errorf("load %d: %w", load, err)
		}
	}
	return nil
}

// checkEmptyBins uses Var X₀ = E X₀ + n(n−1)(1 − 2/n)^m − (E X₀)².
func (s oneChoiceSample) checkEmptyBins() error {
	mean := meanCounts(s.n, s.m, 1)[0]
	variance := times(times(precise(s.n), precise(s.n-1)), missChance(s.n, s.m, 2))
	variance.Add(variance, mean).Sub(variance, times(mean, mean))
	return stattest.Moments(s.excess(0, mean), 0, rounded(variance))
}

// checkMaximum uses P(max < k) = exp(−E[bins with load ≥ k]), which is off by about (log n)²/n.
func (s oneChoiceSample) checkMaximum() error {
	means, law := meanCounts(s.n, s.m, s.loadsToCheck()), make(map[int]float64)
	above := 0.0
	for load := len(means) - 1; load >= 0; load-- {
		law[load] = math.Exp(-above) * -math.Expm1(-rounded(means[load]))
		above += rounded(means[load])
	}
	return stattest.ChiSquare(s.tally(Cardinalities.MaxLoad), law)
}

// checkLastDigits sees numbers that went through a float64.
func (s oneChoiceSample) checkLastDigits() error {
	even := make(map[int]float64)
	for digits := range 64 {
		even[digits] = 1.0 / 64
	}
	if s.m/s.n > 1e9 { // Here it is the loads that are large.
		return stattest.ChiSquare(s.tally(func(x Cardinalities) int { return x.MaxLoad() % 64 }), even)
	}
	var err error
	for load := range 4 {
		err = errors.Join(err, stattest.ChiSquare(s.tally(func(x Cardinalities) int { return x.Count(load) % 64 }), even))
	}
	return err
}

// checkSpread uses the exact moments of Σ (load − m/n)², which is Pearson's statistic times m/n.
func (s oneChoiceSample) checkSpread() error {
	n, m := float64(s.n), float64(s.m)
	squares := s.of(func(x Cardinalities) float64 {
		sum := 0.0
		for _, l := range x.levels {
			d := float64(l.Load-s.m/s.n) - float64(s.m%s.n)/n
			sum += d * d * float64(l.Bins)
		}
		return sum
	})
	return stattest.Moments(squares, m*(n-1)/n, 2*m*(m-1)*(n-1)/(n*n))
}

func TestOneChoiceOracles(t *testing.T) {
	type check = func(oneChoiceSample) error
	means, empty, maximum := oneChoiceSample.checkMeans, oneChoiceSample.checkEmptyBins, oneChoiceSample.checkMaximum
	digits, spread := oneChoiceSample.checkLastDigits, oneChoiceSample.checkSpread
	for _, c := range []struct {
		n, m, runs int
		checks     []check
	}{
		{100, 100, 10_000, []check{means, empty, spread}},
		{1000, 7000, 10_000, []check{means, empty, spread}},
		{1e6, 1e6, 10_000, []check{means, empty, maximum, spread}},
		{1e6, 2500, 10_000, []check{means, empty, spread}},
		{1e12, 1e8, 10_000, []check{means, empty, maximum, spread}},
		{1e18, 2e9, 10_000, []check{means, empty, maximum}},
		{1e18, 1e12, 10_000, []check{means, empty, maximum}},
		{1e18, 1e18, 10_000, []check{means, empty, maximum, digits, spread}},
		{MaxCount, MaxCount, 10_000, []check{means, empty, maximum, digits, spread}},
		{1e17, 3.9e18, 3000, []check{means, empty, maximum, spread}},
		{1e9, 1e12, 600, []check{means, maximum, spread}},
		{300, 1e5, 2000, []check{means, spread}},
		{3000, 1e7, 600, []check{means, spread}},
		{2, MaxCount, 10_000, []check{digits, spread}},
		{10, 1e18, 10_000, []check{digits, spread}},
		{1000, 1e15, 1000, []check{spread}},
	} {
		t.Run(fmt.Sprintf("n=%d/m=%d", c.n, c.m), func(t *testing.T) {
			src := stattest.Source(t)
			s := drawOneChoice(c.n, c.m, stattest.Runs(c.runs), func() Cardinalities {
				return noError(BinCardinalities(t.Context(), src, c.n, c.m))
			})
			for _, check := range c.checks {
				if err := check(s); err != nil {
					t.Error(err)
				}
			}
		})
	}
}

// Sizes with many levels are too slow to repeat often. But one result is itself a sample of n loads.
func TestWideOneChoiceIsNormal(t *testing.T) {
	for _, size := range [][2]int{{1e6, 1e15}, {1e7, 1e15}, {1e9, 1e18}} {
		n, m := size[0], size[1]
		x := noError(BinCardinalities(t.Context(), stattest.Source(t), n, m))
		// Classes lie symmetrically about the mean, so the skewness cancels, and what remains is n/m.
		width := int(math.Sqrt(float64(m/n)) / 8)
		counts, law := make(map[int]int), make(map[int]float64)
		for _, l := range x.levels {
			counts[max(l.Load-m/n, m/n-l.Load)/width] += l.Bins
		}
		outside := func(class int) float64 {
			return math.Erfc(max(0, float64(class*width)-0.5) / math.Sqrt(float64(2*m/n)))
		}
		for class := range 100 {
			law[class] = outside(class) - outside(class+1)
		}
		if err := stattest.ChiSquare(counts, law); err != nil {
			t.Errorf("n = %d, m = %d: %v", n, m, err)
		}
	}
}

func TestOneChoiceOraclesRejectBrokenSamplers(t *testing.T) {
	const n = 1e18
	th := newThrower(t.Context(), stattest.Source(t), defaultBaseCase)
	sample := func(draw func() []Level) oneChoiceSample {
		return drawOneChoice(n, n, 3000, func() Cardinalities { return fromSorted(draw()) })
	}
	noSecondRound := sample(func() []Level {
		levels, _, _ := th.poissonized(nil, n, 1)
		return levels
	})
	for fault, err := range map[string]error{
		"no second round, by empty bins": noSecondRound.checkEmptyBins(),
		"no second round, by spread":     noSecondRound.checkSpread(),
		"one ball in a billion lost":     sample(func() []Level { return noError(th.throw(nil, n, n-1e9)) }).checkMeans(),
		"the tail cancelled away": sample(func() []Level {
			levels := noError(th.throw(nil, n, n))
			for i := range levels {
				levels[i].Load = min(levels[i].Load, 19)
			}
			return levels
		}).checkMaximum(),
		"counts rounded to float64": sample(func() []Level {
			levels := noError(th.throw(nil, n, n))
			levels[3].Bins = int(float64(levels[3].Bins))
			return levels
		}).checkLastDigits(),
	} {
		if err == nil {
			t.Errorf("passed with %s", fault)
		}
	}
}

func TestExpectedCardinalities(t *testing.T) {
	for _, size := range [][2]int{{2, 0}, {2, 1}, {2, 40}, {3, 5}, {1000, 1e6}, {1e18, 1e18}, {1e18, 7}, {1e17, MaxCount}} {
		n, m := size[0], size[1]
		var want []Expected
		for load, mean := range meanCounts(n, m, min(m+1, 2*(m/n)+200)) {
			if rounded(mean) >= leastExpected {
				want = append(want, Expected{load, rounded(mean)})
			}
		}
		got := noError(ExpectedCardinalities(n, m))
		if len(got) != len(want) {
			t.Fatalf("n = %d, m = %d: got %v, want %v", n, m, got, want)
		}
		for i, e := range got {
			if e.Load != want[i].Load || !(math.Abs(e.Bins/want[i].Bins-1) < 1e-13) {
				t.Errorf("n = %d, m = %d: got %v, want %v", n, m, e, want[i])
			}
		}
	}
	if got := noError(ExpectedCardinalities(1, MaxCount)); len(got) != 1 || got[0] != (Expected{MaxCount, 1}) {
		t.Errorf("one bin: got %v", got)
	}
	_, err := ExpectedCardinalities(10, 1e18)
	wantRefusal(t, err, ErrLimit, "limit is 16777216")
	_, err = ExpectedCardinalities(0, 1)
	wantRefusal(t, err, ErrArgument, "n is 0")
}
