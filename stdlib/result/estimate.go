package result

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"binlab/stdlib/table"
)

// An estimate is a mean over runs. It is kept as base + offset, since loads and
// counts can have more digits than a float64.
type estimate struct {
	base           int
	offset, stdDev float64
	runs           int
}

// newEstimate takes values as offsets from base, each with a weight unless weights is nil.
func newEstimate(base int, offsets, weights []float64, runs int) estimate {
	e := estimate{base: base, offset: offsets[0], runs: runs}
	// Equal values must give exactly that value and no spread, which a rounded sum may not.
	if low, high := slices.Min(offsets), slices.Max(offsets); low != high {
		// Scaling by a power of two is exact, and keeps squares from overflowing or vanishing.
		_, exponent := math.Frexp(max(-low, high))
		scaled := make([]float64, len(offsets))
		for i, offset := range offsets {
			scaled[i] = math.Ldexp(offset, -exponent)
		}
		mean, stdDev := stat.MeanStdDev(scaled, weights)
		e.offset, e.stdDev = math.Ldexp(mean, exponent), math.Ldexp(stdDev, exponent)
	}
	if runs == 1 {
		e.stdDev = math.NaN()
	}
	return e
}

func (e estimate) mean() float64   { return float64(e.base) + e.offset }
func (e estimate) stdErr() float64 { return e.stdDev / math.Sqrt(float64(e.runs)) }

// margin is half the width of the 95% confidence interval, or NaN for one run.
func (e estimate) margin() float64 { return e.stdErr() * studentFactor(e.runs) }

func studentFactor(runs int) float64 {
	if runs < 2 {
		return math.NaN()
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(runs - 1)}.Quantile(0.975)
}

// decimalsFor returns how many decimals a mean with this margin deserves.
func decimalsFor(mean, margin float64) int {
	switch {
	case margin >= 10:
		return 0
	case margin >= 1:
		return 1
	case margin > 0:
		return max(2, -int(math.Floor(math.Log10(margin/2))))
	}
	// Without a spread to go by, show the value as any other.
	text := table.Float(mean, shownDigits)
	if strings.Contains(text, "e-") {
		return maxDecimals + 1
	}
	_, fraction, _ := strings.Cut(strings.Split(text, "e")[0], ".")
	return min(len(fraction), maxDecimals)
}

// maxDecimals is the most that a number shows before it takes an exponent.
const maxDecimals = 12

// format writes the mean plus shift.
func (e estimate) format(shift float64, decimals int) string {
	v := e.offset + shift
	if e.base == 0 && (decimals > maxDecimals || math.Abs(v) >= 1e19) {
		digits := shownDigits
		if ratio := math.Abs(v) / e.stdErr(); ratio > 1 && !math.IsInf(ratio, 0) {
			digits = min(int(math.Log10(ratio))+2, 16)
		}
		return table.Float(v, digits)
	}
	return table.Fixed(e.base, v, min(decimals, maxDecimals))
}

func (e estimate) cell(decimals int) table.Cell {
	text := e.format(0, decimals)
	if e.base != 0 {
		return table.Cell{Text: text, Number: strings.ReplaceAll(e.format(0, 4), ",", "")}
	}
	return table.Number(text, e.offset)
}

func marginCell(margin float64, decimals int) table.Cell {
	switch {
	case math.IsNaN(margin):
		return table.Text("")
	case decimals > maxDecimals || margin >= 1e19:
		return table.Number(table.Float(margin, 2), margin)
	}
	return table.Number(table.Fixed(0, margin, decimals), margin)
}

// baseFor returns what to take off whole numbers from low to high so that
// float64 arithmetic keeps their last digits. It is a round number.
func baseFor(low, high int) int {
	if high < 1e12 {
		return 0
	}
	return low - low%1e10
}
