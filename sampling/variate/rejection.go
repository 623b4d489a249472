package variate

import (
	"math"
	"math/rand/v2"

	"binlab/sampling/internal/portable"
)

// A hat covers every law of this package that has a given scale s and a mean of at least smallMean.
//
// The method is transformed rejection: W. Hörmann, "The generation of binomial random variates",
// J. Statist. Comput. Simul. 46 (1993). A uniform u in (−½, ½) proposes the point x(u) = (2a/(½−|u|) + b)·u
// away from the mean, and it is accepted with probability x′(u)·g/height, where g is the law scaled
// as in [cells.logWeight]. The shape is Hörmann's. The height and the floor are refitted to hold for
// all three laws, which a test checks.
type hat struct {
	a, b   float64
	height float64 // at least x′·g everywhere
	floor  float64 // at most x′·g where |u| ≤ ½ − centre
}

const centre = 0.07

func newHat(s float64) hat {
	return hat{
		a:      float64(0.0627*s) - 0.0588,
		b:      float64(2.53*s) + 1.15,
		height: float64(2.83*s) + 2,
		floor:  float64(2.6*s) - 3.3,
	}
}

// A proposal has 53 bits, so under a wide law neighbouring integers would get visibly unequal numbers
// of them. Its digits below s/2^coarseBits are therefore drawn afresh. That is exact: apart from g,
// the accepted proposals are uniform on the line, and stay so when shuffled within short cells.
const coarseBits = 14

// reject draws from the law c, whose mean has the given fractional part and whose scale is
// sqrt(variance). It returns the distance from the whole part of the mean.
func reject(src rand.Source, c *cells, fraction, variance float64) int {
	s := math.Sqrt(variance)
	for {
		proposal, v := src.Uint64(), uniform(src)
		h := newHat(s)
		u := float64(float64(int64(proposal)>>10|1) * 0x1p-54)
		edge := 0.5 - math.Abs(u)
		x := float64((2*h.a/edge+h.b)*u) + (fraction + 0.5)
		if math.Abs(x) > 0x1p60 {
			continue
		}
		offset := int(math.Floor(x))
		if s >= 2<<coarseBits {
			fineBits := math.Float64bits(s)>>52 - 1023 - coarseBits
			if fineBits > 11 { // u left only 11 bits of the proposal unused.
				proposal = src.Uint64()
			}
			offset ^= int(proposal) & (1<<fineBits - 1)
		}
		v *= h.height
		if v <= h.floor && edge >= centre {
			return offset
		}
		square := edge * edge
		bar := portable.Log(v * square / (h.a + float64(h.b*square)))
		distance := float64(offset) - fraction
		if near, slack, ok := parabola(distance, variance); ok && math.Abs(bar-near) > slack {
			if bar < near {
				return offset
			}
		} else if bar <= c.logWeight(distance) {
			return offset
		}
	}
}

// parabola returns a value within slack of logWeight, if the distance is small enough for one.
//
// A cell of mean e that is off by u·e adds e·φ(u), with φ(u) = (1+u)·log(1+u) − u within |u|³/4 of
// u²/2 for |u| ≤ ½, and the reciprocals of the means add up to 1/variance.
func parabola(distance, variance float64) (near, slack float64, ok bool) {
	precision := 1 / variance
	reach := math.Abs(distance) + 0.5
	u := reach * precision
	near = float64(-0.5 * distance * distance * precision)
	return near, float64(u * (0.5 + float64(0.25*u*reach))), u <= 0.5
}
