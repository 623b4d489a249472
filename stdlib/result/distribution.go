package result

import (
	"math"
	"slices"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/table"
)

// A Distribution holds one number from each run of a Sample. It displays each
// value with its percentage of the runs, or a histogram if the values are many,
// and the mean with its 95% confidence interval.
//
//	var d Distribution = Trials(TwoChoice(), 1000, 10000, 100).Gap()
//	d
type Distribution struct {
	measure       string
	process, note string
	// A value is base + its offset.
	base           int
	byRun, sorted  []float64
	estimate       estimate
	tolerance      float64 // within which a typed value is taken for one that occurs
	stepsOfOneBall bool    // the values differ by whole numbers
}

func (s Sample) distribution(measure string, base int, offsets []float64) Distribution {
	d := Distribution{
		measure: measure, process: s.origin.Process, note: s.describe(),
		base: base, byRun: offsets, sorted: slices.Sorted(slices.Values(offsets)),
		estimate: newEstimate(base, offsets, nil, len(offsets)),
	}
	d.stepsOfOneBall = !slices.ContainsFunc(offsets, func(v float64) bool { return !table.IsWhole(v) })
	return d
}

// Mean returns the mean over the runs.
//
//	Trials(OneChoice(), 1e9, 1e9, 1000).MaxLoad().Mean()
func (d Distribution) Mean() float64 {
	require("Mean", d)
	return d.estimate.mean()
}

// StdDev returns the sample standard deviation. It is NaN for one run.
//
//	Trials(OneChoice(), 1e9, 1e9, 1000).Count(0).StdDev()
func (d Distribution) StdDev() float64 {
	require("StdDev", d)
	return d.estimate.stdDev
}

// StdErr returns the standard error of the mean. It is NaN for one run.
//
//	Trials(OneChoice(), 1e9, 1e9, 1000).MaxLoad().StdErr()
func (d Distribution) StdErr() float64 {
	require("StdErr", d)
	return d.estimate.stdErr()
}

// Interval returns the 95% confidence interval of the mean, by Student's t.
// Both ends are NaN for one run. If all runs agree it has no width, though
// other values may still have a probability of up to about 3/runs.
//
//	low, high := Trials(OneChoice(), 1e9, 1e9, 1000).MaxLoad().Interval()
//	fmt.Println(low, high)
func (d Distribution) Interval() (low, high float64) {
	require("Interval", d)
	mean, margin := d.estimate.mean(), d.estimate.margin()
	return mean - margin, mean + margin
}

// Prob returns the fraction of the runs with the value v, an int or a float64.
// Rounding does not make it miss: values that are not whole match to 12
// significant digits, and a v with a fraction finds a gap within 0.005 of it.
//
//	Trials(TwoChoice(), 1000, 1100, 100).Gap().Prob(1.9)
func (d Distribution) Prob(v any) float64 {
	from, to := d.find("Prob", v)
	return float64(to-from) / float64(len(d.sorted))
}

// AtLeast returns the fraction of the runs with the value v or more. It allows
// for rounding as Prob does.
//
//	Trials(OneChoice(), 1e6, 1e6, 1000).MaxLoad().AtLeast(10)
func (d Distribution) AtLeast(v any) float64 {
	from, _ := d.find("AtLeast", v)
	return float64(len(d.sorted)-from) / float64(len(d.sorted))
}

// find returns the range of the sorted values that count as v.
func (d Distribution) find(method string, v any) (from, to int) {
	require(method, d)
	offset, ok := numbers.Float(v)
	switch {
	case !ok:
		panic(badcall.New(method, "v is %s: pass a number", numbers.Describe(v)))
	case math.IsNaN(offset):
		panic(badcall.New(method, "v is NaN: pass a number"))
	}
	offset -= float64(d.base)
	if n, ok := numbers.Exact(v); ok && n >= 0 {
		offset = float64(n - d.base)
	}
	from, _ = slices.BinarySearch(d.sorted, offset)
	to = from
	for from > 0 && d.same(d.sorted[from-1], offset) {
		from--
	}
	for to < len(d.sorted) && d.same(d.sorted[to], offset) {
		to++
	}
	return from, to
}

// same reports whether the offset b, which may have been typed, differs from a by rounding alone.
func (d Distribution) same(a, b float64) bool {
	tolerance := min(1e-12*math.Abs(a), 1e-3)
	switch {
	case table.IsWhole(a) && table.IsWhole(b):
		tolerance = 0
	case !table.IsWhole(b): // a gap of 0.999 is not 1
		tolerance = max(tolerance, d.tolerance)
	}
	return math.Abs(a-b) <= tolerance
}

// Quantile returns the least value that a fraction q of the runs do not exceed.
// q is from 0 to 1, and 0.5 gives the median.
//
//	Trials(OneChoice(), 1e6, 1e6, 1000).MaxLoad().Quantile(0.99)
func (d Distribution) Quantile(q float64) float64 {
	require("Quantile", d)
	if !(q >= 0 && q <= 1) {
		panic(badcall.New("Quantile", "q is %v: it must be from 0 to 1, such as 0.99", q))
	}
	// The product is a hair too large for some q: 0.07 * 100 is 7.000000000000001.
	rank := int(math.Ceil(q * float64(len(d.sorted)) * (1 - 1e-14)))
	return float64(d.base) + d.sorted[max(rank, 1)-1]
}

// Min returns the least value.
//
//	Trials(OneChoice(), 1e6, 1e6, 100).MaxLoad().Min()
func (d Distribution) Min() float64 {
	require("Min", d)
	return d.Quantile(0)
}

// Max returns the greatest value.
//
//	Trials(OneChoice(), 1e6, 1e6, 100).MaxLoad().Max()
func (d Distribution) Max() float64 {
	require("Max", d)
	return d.Quantile(1)
}

// Values returns the value of each run, in the order of the runs. A float64
// rounds above 2^53; the Sample's Runs have every digit.
//
//	Trials(OneChoice(), 1e6, 1e6, 10).MaxLoad().Values()
func (d Distribution) Values() []float64 {
	require("Values", d)
	values := make([]float64, len(d.byRun))
	for i, offset := range d.byRun {
		values[i] = float64(d.base) + offset
	}
	return values
}

// MIMEBundle implements [Displayable].
func (d Distribution) MIMEBundle() map[string]string { return view(d).Bundle() }
func (d Distribution) String() string                { return view(d).Text() }

func (d Distribution) empty() string {
	return adviceIf(d.byRun == nil, "Distribution", "a Sample's Gap, MaxLoad, Count or Of")
}
