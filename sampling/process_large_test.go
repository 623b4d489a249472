package sampling

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"binlab/sampling/internal/stattest"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestLeapMatchesStepwise(t *testing.T) {
	const n, m, runs = 30_000, 45_000, 200
	processes := []Process{DChoice(9), Quantile(0.95), Rule("g-bounded", gBounded(1))}
	for _, r := range unbatchedReferences() {
		processes = append(processes, r.process)
	}
	for _, p := range processes {
		t.Run(p.Name(), func(t *testing.T) {
			src := &drawCounter{Source: stattest.Source(t)}
			leapt := drawStates(runs, func() Cardinalities { return mustRun(t, src, p, n, m, Using(Leap)) })
			if perBall := float64(src.draws) / float64(len(leapt)*m); perBall > 0.5 {
				t.Errorf("Leap took %.2f random numbers a ball, so it hardly leapt", perBall)
			}
			stepped := drawStates(runs, func() Cardinalities { return mustRun(t, src, p, n, m, Using(Stepwise)) })
			if err := sameStates(stepped, leapt); err != nil {
				t.Error(err)
			}
		})
	}
}

// Far from the start, the lowest levels drain and a threshold or quantile passes level after level.
func TestMethodsAgreeWhenHeavilyLoaded(t *testing.T) {
	const n, m, runs = 100_000, 150_000, 100
	for _, p := range []Process{TwoChoice(), MeanThinning(), Quantile(0.5)} {
		t.Run(p.Name(), func(t *testing.T) {
			src := stattest.Source(t)
			start := From(mustRun(t, src, p, n, 10*n+n/3))
			want := drawStates(runs, func() Cardinalities { return mustRun(t, src, p, n, m, start, Using(Stepwise)) })
			for _, method := range methodsFor(p, 5000) {
				if method.name != "Leap" && method.name != "Blocks" {
					continue
				}
				got := drawStates(runs, func() Cardinalities { return mustRun(t, src, p, n, m, start, method.option) })
				if err := sameStates(want, got); err != nil {
					t.Errorf("%s: %v", method.name, err)
				}
			}
		})
	}
}

// emptyBinsLaw is the exact law of X_0 under Two-Choice: a ball fills an empty bin unless both of its
// samples are occupied.
func emptyBinsLaw(n, m int) map[int]float64 {
	mass := make([]float64, n+2) // by the number of occupied bins
	mass[0] = 1
	low, high := 0, 0
	for range m {
		for k := high; k >= low; k-- {
			occupied := float64(k) / float64(n)
			stays := mass[k] * occupied * occupied
			mass[k], mass[k+1] = stays, mass[k+1]+mass[k]-stays
		}
		for high++; mass[high] < 1e-25; high-- {
		}
		for ; mass[low] < 1e-25; low++ {
		}
	}
	law := make(map[int]float64)
	for k := low; k <= high; k++ {
		law[n-k] = mass[k]
	}
	return law
}

func TestEmptyBinsFollowTheirExactChain(t *testing.T) {
	const n, width = 100_000, 40
	var mean, variance float64
	law, coarse := emptyBinsLaw(n, n), make(map[int]float64)
	for empty, p := range law {
		mean += p * float64(empty)
		coarse[empty/width] += p
	}
	for empty, p := range law {
		variance += p * (float64(empty) - mean) * (float64(empty) - mean)
	}
	src := stattest.Source(t)
	check := func(draw func() int) (chiSquare, moments error) {
		counts := make(map[int]int)
		sample := stattest.Draw(stattest.Runs(1000), func() float64 {
			empty := draw()
			counts[empty/width]++
			return float64(empty)
		})
		return stattest.ChiSquare(counts, coarse), stattest.Moments(sample, mean, variance)
	}
	empties := func(p Process, opts ...Option) func() int {
		return func() int { return mustRun(t, src, p, n, n, opts...).Count(0) }
	}
	for _, method := range []Method{Stepwise, Blocks, Leap} {
		if chiSquare, moments := check(empties(TwoChoice(), Using(method))); chiSquare != nil || moments != nil {
			t.Errorf("%v: %v; %v", method, chiSquare, moments)
		}
	}

	leap := empties(TwoChoice(), Using(Leap))
	for name, broken := range map[string]func() int{
		"leaping with frozen probabilities": empties(Batched(TwoChoice(), 1000)),
		"the right mean, half the variance": func() int { return (leap() + leap()) / 2 },
	} {
		if chiSquare, moments := check(broken); chiSquare == nil || moments == nil {
			t.Errorf("%s was accepted: %v; %v", name, chiSquare, moments)
		}
	}
}

// The limit of Two-Choice: a share tanh t of the bins is occupied, with a variance per bin that solves
// v′ = −4sv + s′ − s′² for s = tanh t.
func TestEmptyBinsHaveTheirLimitingMeanAndVariance(t *testing.T) {
	const n, m, steps = 1e9, 2e8, 100_000
	variance := 0.0
	for i := range steps {
		s := math.Tanh((float64(i) + 0.5) * m / n / steps)
		variance += (-4*s*variance + (1-s*s)*s*s) * m / steps / n
	}
	src := stattest.Source(t)
	sample := stattest.Draw(stattest.Runs(500), func() float64 { return float64(mustRun(t, src, TwoChoice(), n, m).Count(0)) })
	if err := stattest.Moments(sample, n*(1-math.Tanh(m/n)), n*variance); err != nil {
		t.Error(err)
	}
}

func TestAlwaysTheFirstSampleIsOneChoice(t *testing.T) {
	first := Rule("first", func(_, _ int) int { return 0 })
	for _, c := range []struct {
		method Method
		n, m   int
	}{{Stepwise, 1000, 30_000}, {Blocks, 1e7, 1e6}, {Leap, 1e7, 1e6}, {Blocks, 1e18, 1e11}, {Leap, 1e18, 1e14}} {
		src := stattest.Source(t)
		want := drawStates(500, func() Cardinalities { return mustRun(t, src, OneChoice(), c.n, c.m) })
		got := drawStates(500, func() Cardinalities { return mustRun(t, src, first, c.n, c.m, Using(c.method)) })
		if err := sameStates(want, got); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

// At n = 1e18 the level that decides the maximum load has a landing probability near 1e-13, beside
// others near 1. Its balls are a Poisson process, to within far less than sampling error.
func TestLeapGetsRareLevelsRightAtFullSize(t *testing.T) {
	const n, m = 1e18, 4e12
	for _, c := range []struct {
		process Process
		rare    int
		landing func(share float64) float64
	}{
		{TwoChoice(), 7e11, func(s float64) float64 { return s * s }},
		{DChoice(3), 8e13, func(s float64) float64 { return s * s * s }},
		{Quantile(0.25), 2e6, func(s float64) float64 { return s / 4 }},
		{Rule("heavier", heavier), 250_000, func(s float64) float64 { return 2 * s }},
	} {
		start, err := FromCounts(map[int]int{0: 3e17, 1: 5e17, 2: 2e17 - c.rare, 9: c.rare})
		if err != nil {
			t.Fatal(err)
		}
		src, law := stattest.Source(t), make(map[int]float64)
		for k := range 40 {
			law[k] = distuv.Poisson{Lambda: m * c.landing(float64(c.rare)/n)}.Prob(float64(k))
		}
		counts := stattest.Tally(stattest.Runs(2000), func() int { return mustRun(t, src, c.process, n, m, From(start)).AtLeast(10) })
		if err := stattest.ChiSquare(counts, law); err != nil {
			t.Errorf("%v: %v", c.process, err)
		}
	}
}

// sameMeanGap compares the mean gaps of our runs and of a row of percentages of 100 runs.
func sameMeanGap(t *testing.T, ours []float64, row string) error {
	var theirs []float64
	for cell := range strings.FieldsSeq(row) {
		var gap, runs int
		if _, err := fmt.Sscanf(cell, "%d:%d", &gap, &runs); err != nil {
			t.Fatal(err)
		}
		for range runs {
			theirs = append(theirs, float64(gap))
		}
	}
	a, b := float64(len(ours)), float64(len(theirs))
	pooled := (a*stat.PopVariance(ours, nil) + b*stat.PopVariance(theirs, nil)) / (a + b - 2)
	return stattest.Z("the mean gap", (stat.Mean(ours, nil)-stat.Mean(theirs, nil))/math.Sqrt(pooled*(1/a+1/b)))
}

func TestPublishedGaps(t *testing.T) {
	file, err := os.ReadFile("testdata/published-gaps.csv")
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(file)))
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) != 8 {
		t.Fatalf("read %d rows: %v", len(rows), err)
	}
	src := stattest.Source(t)
	for i, row := range rows[1:] {
		parameter, _ := strconv.Atoi(row[1])
		n, _ := strconv.Atoi(row[2])
		p, runs := Rule("g-bounded", gBounded(parameter)), 8
		if row[0] == "batched" {
			p, runs = Batched(TwoChoice(), parameter), 40
		}
		gaps := stattest.Draw(stattest.Runs(runs), func() float64 { return mustRun(t, src, p, n, 1000*n).Gap() })
		if err := sameMeanGap(t, gaps, row[3]); err != nil {
			t.Errorf("%v: %v", row, err)
		}
		if i > 0 && sameMeanGap(t, gaps, rows[i][3]) == nil {
			t.Errorf("%v also passes for %v", row, rows[i])
		}
	}
}
