// Package portable has a logarithm that returns the same bits on every machine, so that a seed gives
// one result everywhere. That of package math differs in the last place between processors. This one
// is right to a few units in the last place.
//
// The compiler may fuse x*y + z into one instruction with a different rounding. Writing
// float64(x*y) + z forbids that; a test here checks all of package sampling for it.
package portable

import "math"

// ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact.
const (
	ln2High = 2977044471.0 / (1 << 32)
	ln2Low  = math.Ln2 - ln2High
)

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case !(x <= math.MaxFloat64):
		return x
	}
	exponent := 0
	if x < 0x1p-1022 {
		x, exponent = x*0x1p64, -64
	}
	// Scale x into [√½, √2) without a branch: this subtraction borrows from the exponent below √½.
	const rootHalf = 0x3fe6a09e667f3bcd
	shift := int64(math.Float64bits(x)-rootHalf) >> 52
	x = math.Float64frombits(math.Float64bits(x) - uint64(shift)<<52)
	e := float64(exponent + int(shift))
	v := (x - 1) / (x + 1)
	return float64(e*ln2High) + (float64(2*(v+AtanhExcess(v))) + float64(e*ln2Low))
}

// AtanhExcess returns atanh(v) − v = v³/3 + v⁵/5 + … for |v| ≤ 0.172.
func AtanhExcess(v float64) float64 {
	w := float64(v * v)
	w2 := float64(w * w)
	w4 := float64(w2 * w2)
	// Pairs of terms are independent, so the processor overlaps them.
	first := 1.0/3 + float64(w*(1.0/5)) + float64(w2*(1.0/7+float64(w*(1.0/9))))
	second := 1.0/11 + float64(w*(1.0/13)) + float64(w2*(1.0/15+float64(w*(1.0/17))))
	third := 1.0/19 + float64(w*(1.0/21))
	return float64(v * w * (first + float64(w4*(second+float64(w4*third)))))
}
