package variate

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"binlab/sampling/internal/stattest"
)

// table returns the cells of the law with the given mean and marginal shares, and its squared scale.
// A share of 0 gives the limit: a binomial law for q = 0, a Poisson law for p = q = 0.
func table(mean, p, q float64) (c cells, variance float64) {
	c[0] = mean
	if p > 0 {
		c[1] = mean * (1 - p) / p
	}
	if q > 0 {
		c[2], c[3] = c[1]*(1-q)/q, mean*(1-q)/q
	}
	return c, mean * (1 - p) * (1 - q)
}

// forEachTable covers the parameters that reach reject: densely where the law is narrow, since its
// shape changes there, and out to 2^62.
func forEachTable(visit func(c cells, variance float64)) {
	steps := 5.0
	if stattest.Long() {
		steps = 25
	}
	for mean := float64(smallMean); mean <= Max; mean *= 1 + math.Log(mean/10)/steps {
		for p := 0.0; p <= steps; p++ {
			for q := 0.0; q <= p; q++ {
				visit(table(mean, p/steps/2, q/steps/2))
			}
		}
	}
}

// checkHat is a deterministic check of what sampling could not see: a hat that is 0.1% too low.
func checkHat(h hat, c cells, variance float64) error {
	// A proposal at x stands for an integer within ½ of it, or further once its last digits are redrawn.
	reach := 0.5 + math.Sqrt(variance)/(1<<coarseBits)
	for u := -0.4995; u < 0.5; u += 0.0005 {
		edge := 0.5 - math.Abs(u)
		x, slope := (2*h.a/edge+h.b)*u, h.a/(edge*edge)+h.b
		// The law is log-concave, so on an interval its least value is at an end.
		left, right := math.Exp(c.logWeight(x-reach)), math.Exp(c.logWeight(x+reach))
		highest := max(left, right, math.Exp(c.logWeight(x)))
		if math.Abs(x) < reach+1 {
			highest = math.Exp(1 / (12 * variance)) // the peak, where only the Stirling errors remain
		}
		if slope*highest > h.height {
			return fmt.Errorf("cells %v: the law is above the hat at u = %v", c, u)
		}
		if edge > centre-0.0005 && slope*min(left, right) < h.floor {
			return fmt.Errorf("cells %v: the law is below the floor at u = %v", c, u)
		}
	}
	return nil
}

func TestHatCoversEveryLaw(t *testing.T) {
	forEachTable(func(c cells, variance float64) {
		if err := checkHat(newHat(math.Sqrt(variance)), c, variance); err != nil {
			t.Fatal(err)
		}
	})
}

func TestHatCheckRejectsATightHat(t *testing.T) {
	c, variance := table(1e12, 0.5, 0)
	low, high := newHat(math.Sqrt(variance)), newHat(math.Sqrt(variance))
	low.height *= 0.99
	high.floor *= 1.01
	if checkHat(low, c, variance) == nil || checkHat(high, c, variance) == nil {
		t.Error("a hat that is 1% off passed")
	}
}

func TestParabolaBoundsTheLaw(t *testing.T) {
	forEachTable(func(c cells, variance float64) {
		for z := -12.0; z <= 12; z += 0.07 {
			distance := z * math.Sqrt(variance)
			near, slack, ok := parabola(distance, variance)
			if got := c.logWeight(distance); ok && math.Abs(got-near) > slack+1e-13 {
				t.Fatalf("cells %v at %v: %v is not within %v of %v", c, distance, got, slack, near)
			}
		}
	})
}

// Steps of logWeight must be the logarithms of the exact ratios, out into tails that no sample reaches.
func TestLogWeightMatchesExactRatios(t *testing.T) {
	for _, c := range []struct {
		law   law
		cells cells
	}{
		{poissonLaw(14.25), cells{14.25}},
		{poissonLaw(4e18), cells{4e18}},
		{binomialLaw(50, 0.3), cells{15, 35}},
		{binomialLaw(1e18, 0.25), cells{2.5e17, 7.5e17}},
		{hypergeometricLaw(100, 41, 50), cells{20.5, 29.5, 29.5, 20.5}},
		{hypergeometricLaw(1e18, 4e17, 1e17), cells{4e16, 6e16, 5.4e17, 3.6e17}},
	} {
		whole, fraction := c.law.centre()
		stride := max(1, int(math.Sqrt(c.law.variance)))
		for offset := max(-whole, -20*stride); offset < 20*stride; offset += max(1, stride/3) {
			distance := float64(offset) - fraction
			got, want := c.cells.logWeight(distance+1)-c.cells.logWeight(distance), math.Log(c.law.ratio(whole+offset))
			if got != want && !(math.Abs(got-want) < 3e-13) {
				t.Fatalf("%s at %d: step %v, want %v", c.law.name, whole+offset, got, want)
			}
			if math.IsInf(want, -1) {
				break
			}
		}
	}
}

func TestExactProduct(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, p := rapid.IntRange(1, Max).Draw(t, "n"), rapid.Float64Range(0x1p-63, 0.5).Draw(t, "p")
		wantWhole, wantFraction := law{mean: new(big.Rat).Mul(rat(n), new(big.Rat).SetFloat64(p))}.centre()
		if whole, fraction := exactProduct(n, p); whole != wantWhole || math.Abs(fraction-wantFraction) > 0x1p-52 {
			t.Fatalf("got %d + %v, want %d + %v", whole, fraction, wantWhole, wantFraction)
		}
	})
}

// A script is a source that returns the given numbers, and then the last for ever.
type script []uint64

func (s *script) Uint64() uint64 {
	next := (*s)[0]
	if len(*s) > 1 {
		*s = (*s)[1:]
	}
	return next
}

// An event of probability 1e-25 must happen for that share of the source's outputs, not for 0 or 2^-53.
func TestTinyProbabilities(t *testing.T) {
	scaled := func(u float64) *script { return &script{0, uint64(u * 0x1p127), 0} }
	// The first 1e-25 stands in for the tail, and the next 1e-25 is the event.
	for u, want := range map[float64]int{1.01e-25: 1, 1.99e-25: 1, 2.01e-25: 0} {
		if got := Binomial(scaled(u), 1e5, 1e-30); got != want {
			t.Errorf("Binomial at u = %v is %d, want %d", u, got, want)
		}
		if got := Poisson(scaled(u), 1e-25); got != want {
			t.Errorf("Poisson at u = %v is %d, want %d", u, got, want)
		}
	}
}

// With the proposal held fixed, the digits that it is too coarse for must still vary.
func TestWideLawsRedrawTheirLastDigits(t *testing.T) {
	const proposal, accept = 1 << 60, 1 << 62
	wide, wider := make(map[int]bool), make(map[int]bool)
	for digits := range uint64(1 << 15) {
		wide[Poisson(&script{proposal + digits%(1<<11), accept}, 0x1p50)] = true
		wider[Poisson(&script{proposal, accept, digits}, 1e18)] = true
	}
	if len(wide) != 1<<11 || len(wider) != 1<<15 {
		t.Errorf("one proposal leads to %d and %d values, want 2^11 and 2^15", len(wide), len(wider))
	}
}
