package result

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"binlab/sampling"
	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/table"
)

// An Expectation is the number of bins that theory gives each load. Set it
// against samples with Beside or Plot.
//
//	var e Expectation = ExpectedCardinalities(1e6, 1e6)
//	Plot(BinCardinalities(1e6, 1e6), e)
type Expectation struct {
	name   string
	n, m   int
	levels []sampling.Expected
	digits int // that are significant
}

// ExpectedCardinalities returns the exact mean of BinCardinalities(n, m):
// n·P(Binomial(m, 1/n) = load), for each load with at least 1e-18 bins.
//
//	Beside(BinCardinalities(1e9, 1e9), ExpectedCardinalities(1e9, 1e9))
func ExpectedCardinalities(n, m int) Expectation {
	levels, err := sampling.ExpectedCardinalities(n, m)
	badcall.Check("ExpectedCardinalities", err)
	return Expectation{"One-Choice, exact mean", n, m, levels, 12}
}

// NewFluidLimit takes over the levels of a process's fluid limit.
func NewFluidLimit(process string, n, m int, levels []sampling.Expected) Expectation {
	return Expectation{process + ", fluid limit", n, m, levels, 8}
}

// Count returns the expected number of bins with exactly this load.
//
//	ExpectedCardinalities(1e6, 1e6).Count(10)
func (e Expectation) Count(load int) float64 {
	require("Count", e)
	if i, found := e.search(load); found {
		return e.levels[i].Bins
	}
	return 0
}

// AtLeast returns the expected number of bins with this load or more. It is
// also an upper bound on the probability that there is such a bin.
//
//	ExpectedCardinalities(1e6, 1e6).AtLeast(12)
func (e Expectation) AtLeast(load int) float64 {
	require("AtLeast", e)
	from, _ := e.search(load)
	bins := 0.0
	for _, level := range slices.Backward(e.levels[from:]) { // small terms first
		bins += level.Bins
	}
	return min(bins, float64(e.n))
}

func (e Expectation) search(load int) (int, bool) {
	return slices.BinarySearchFunc(e.levels, max(load, -1), func(level sampling.Expected, load int) int { return level.Load - load })
}

// Loads returns the loads for which Count is not 0, in ascending order.
//
//	e := ExpectedCardinalities(10, 5)
//	for _, load := range e.Loads() {
//		fmt.Println(load, e.Count(load))
//	}
func (e Expectation) Loads() []int {
	require("Loads", e)
	loads := make([]int, len(e.levels))
	for i, level := range e.levels {
		loads[i] = level.Load
	}
	return loads
}

// MIMEBundle implements [Displayable].
func (e Expectation) MIMEBundle() map[string]string { return view(e).Bundle() }
func (e Expectation) String() string                { return view(e).Text() }

func (e Expectation) empty() string {
	return adviceIf(e.levels == nil, "Expectation", "ExpectedCardinalities or FluidLimit")
}

// likely returns the levels without the tails: those with less than so many
// bins, and also less than that share of the fullest level.
func (e Expectation) likely(least float64) []sampling.Expected {
	most := 0.0
	for _, level := range e.levels {
		most = max(most, level.Bins)
	}
	least *= min(most, 1)
	return slices.DeleteFunc(slices.Clone(e.levels), func(level sampling.Expected) bool { return level.Bins < least })
}

// cell writes a count in full, to line up with sampled ones, but with zeros for the digits it does not know.
func (e Expectation) cell(bins float64) table.Cell {
	if bins < 1e5 {
		return table.Number(table.Float(bins, shownDigits), bins)
	}
	digits, _ := strconv.Atoi(strconv.FormatFloat(math.Round(table.Round(bins, e.digits)), 'f', -1, 64))
	return table.Number(table.Group(digits), bins)
}

func (e Expectation) describe() string {
	if float64(e.n) <= math.Pow10(e.digits) {
		return sizes(e.n, e.m)
	}
	return joinParts(sizes(e.n, e.m), fmt.Sprintf("rounded to at most %d digits", e.digits))
}

func (e Expectation) table() table.Table     { return e.byLoad(e.likely(1e-6), true) }
func (e Expectation) fullTable() table.Table { return e.byLoad(e.levels, false) }

func (e Expectation) byLoad(levels []sampling.Expected, fold bool) table.Table {
	spans, footer := spansOf(len(levels), func(i int) int { return levels[i].Load }, fold)
	if len(levels) < len(e.levels) {
		footer = append(footer, "Rarer loads are left out; Count, AtLeast and exports have them.")
	}
	bins := make([]float64, len(spans))
	for i, s := range spans {
		for _, level := range levels[s.from:s.to] {
			bins[i] += level.Bins
		}
	}
	most, wholeShare := slices.Max(bins), 1.0
	if len(e.levels) > 1 {
		wholeShare = math.Nextafter(1, 0) // rounding must not make a share 100%
	}
	return table.Table{
		Title:   e.name,
		Notes:   []string{e.describe()},
		Columns: []table.Column{{Name: "load"}, {Name: "expected bins"}, {Name: "share"}, {Role: table.Bars}},
		Len:     len(spans),
		Row: func(i int) []table.Cell {
			share := min(bins[i]/float64(e.n), wholeShare)
			return []table.Cell{spans[i].label, e.cell(bins[i]), table.Number(table.Fraction(share), share), {Weight: bins[i] / most}}
		},
		Footer: footer,
	}
}
