package variate

import "math/rand/v2"

// uniform returns a uniform number in (0, 1]. Unlike a multiple of 2^-53 it keeps its precision near
// zero, so that it is below p with probability p however small p is.
func uniform(src rand.Source) float64 {
	bits := src.Uint64() >> 1
	if bits < 1<<52 {
		return refine(src, bits)
	}
	return float64(float64(int64(bits)) * 0x1p-63)
}

// refine appends random digits to 63 bits that have too few significant ones.
func refine(src rand.Source, bits uint64) float64 {
	scale := 0x1p-63
	for ; bits == 0 && scale > 0x1p-800; scale *= 0x1p-63 {
		bits = src.Uint64() >> 1
	}
	more := float64(int64(src.Uint64()>>1)|1) * 0x1p-63
	return (float64(int64(bits)) + float64(more)) * scale
}
