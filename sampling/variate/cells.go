package variate

import (
	"math"

	"binlab/sampling/internal/portable"
)

// cells describes a law as a table of counts that move together, by their means. When the variate is
// d above its mean, the cells of even index are d above theirs and the others d below. The probability
// is then proportional to the product of e^x/x! over cells of count x and mean e.
//
// A Poisson law has one cell, a binomial two (successes, failures) and a hypergeometric four. Unused
// cells are zero.
type cells [4]float64

// logWeight returns the log-probability at a distance from the mean, shifted so that its peak is
// near 0. It is a sum of deviances, none of them large: C. Loader, "Fast and accurate computation
// of binomial probabilities" (2000). A difference of log-factorials would lose every digit at 2^62.
func (c *cells) logWeight(distance float64) float64 {
	sum := 0.0
	for _, mean := range c {
		if mean == 0 {
			break
		}
		excess := distance + 0.5
		y := mean + excess // the count plus ½
		if y < 0 {
			return math.Inf(-1)
		}
		sum -= deviance(y, mean, excess) + stirlingError(y)
		distance = -distance
	}
	return sum
}

// deviance returns y·log(y/mean) − excess, given excess = y − mean.
func deviance(y, mean, excess float64) float64 {
	v := excess / (y + mean)
	if math.Abs(v) < 0.17 {
		return float64(excess*v) + float64(2*y*portable.AtanhExcess(v))
	}
	return float64(y*portable.Log(y/mean)) - excess
}

// stirlingError returns log x! − (y·log y − y + log √(2π)) for y = x + ½. Expanding about x + ½
// rather than x saves a logarithm and covers x = 0.
func stirlingError(y float64) float64 {
	if y < 12 {
		return smallStirlingErrors[int(y)]
	}
	r := 1 / y
	w := float64(r * r)
	sum := -511.0/608256 + float64(w*(1414477.0/738017280))
	sum = 127.0/215040 + float64(w*sum)
	sum = -31.0/40320 + float64(w*sum)
	sum = 7.0/2880 + float64(w*sum)
	return float64(r * (-1.0/24 + float64(w*sum)))
}

var smallStirlingErrors = [12]float64{
	-0.07236494292470008, -0.027136195366919316, -0.016518182330115094, -0.011849453710405727,
	-0.009232988349960452, -0.007561297733965538, -0.00640147105491602, -0.005549826206244116,
	-0.004898020177724066, -0.004383139884907061, -0.003966160345673161, -0.0036215940766372886,
}
