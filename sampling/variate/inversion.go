package variate

import "math/rand/v2"

// smallMean is the mean below which inversion is faster than rejection.
const smallMean = 14

// A recurrence gives a law on 0, 1, 2, … by the falling ratio of its neighbouring probabilities,
//
//	P(k+1) / P(k) = (a − k·da)(b − k·db) / ((k+1)(c + k·dc)).
type recurrence struct{ a, da, b, db, c, dc float64 }

// ratio returns P(k+1) / P(k).
func (r *recurrence) ratio(k float64) float64 {
	return (r.a - float64(k*r.da)) * (r.b - float64(k*r.db)) / ((k + 1) * (r.c + float64(k*r.dc)))
}

// invert draws from a law with a mean below smallMean.
//
// It needs no P(0) and so no exponential. It lists weights from w(0) = 1 until they are small and at
// least halve at each step. The last weight then exceeds all that follow, and stands in for them
// until a draw falls there. The search starts at that end, where the probabilities are tiny, so that
// none is lost in a difference from 1.
func invert(src rand.Source, r *recurrence) int {
	var weights [3 * smallMean]float64
	last, weight, total := 0, 1.0, 1.0
	weights[0] = 1
	for k := 0.0; ; k++ {
		ratio := r.ratio(k)
		weight = float64(weight * ratio)
		total += weight
		last++
		weights[last] = weight
		if 16*weight < total && ratio <= 0.5 {
			break
		}
	}
	for {
		u := float64(uniform(src) * (total + weight))
		if u <= weight {
			if k, ok := beyond(src, r, last); ok {
				return k
			}
			continue
		}
		k := last
		for u -= weight; k > 0 && u > weights[k]; k-- {
			u -= weights[k]
		}
		return k
	}
}

// beyond shares out the weight w(k) that stands in for the tail after k: w(k+1) goes to k+1, as much
// again stands in for the tail after k+1, and the rest is rejected.
func beyond(src rand.Source, r *recurrence, k int) (int, bool) {
	for {
		ratio, u := r.ratio(float64(k)), uniform(src)
		k++
		if u <= ratio {
			return k, true
		}
		if u > 2*ratio {
			return 0, false
		}
	}
}
