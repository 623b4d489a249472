package variate

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
)

// Binomial returns the number of successes in n trials of probability p. It panics unless
// 0 ≤ n ≤ [Max] and 0 ≤ p ≤ 1.
//
// A float64 cannot hold a probability very near 1. Where failures are rare, draw those instead.
func Binomial(src rand.Source, n int, p float64) int {
	switch {
	case n < 0 || n > Max || !(p >= 0 && p <= 1):
		panic(fmt.Sprintf("variate: Binomial(%d, %v) needs 0 ≤ n ≤ 2^62 and 0 ≤ p ≤ 1", n, p))
	case p > 0.5:
		return n - Binomial(src, n, 1-p) // 1 − p is exact here
	case n == 0 || p == 0:
		return 0
	}
	size, q := float64(n), 1-p
	mean := size * p
	if n <= 128 && mean >= 1 {
		half := min(n, 64)
		return trials(src, half, p) + trials(src, n-half, p)
	}
	if mean < smallMean {
		return invert(src, &recurrence{a: size, da: 1, b: p, c: q})
	}
	whole, fraction := exactProduct(n, p)
	return whole + reject(src, &cells{mean, size * q}, fraction, mean*q)
}

// trials runs up to 64 trials at once, one in each bit of a word, for 2^-10 ≤ p < 1. Each compares the
// digits of its own uniform number with those of p until they differ.
func trials(src rand.Source, n int, p float64) int {
	digits, open, successes := int64(p*0x1p63)<<1, uint64(1)<<n-1, uint64(0)
	for ; open != 0; digits <<= 1 {
		differ := open & src.Uint64()
		successes |= differ & uint64(digits>>63)
		open ^= differ
	}
	return bits.OnesCount64(successes)
}

// exactProduct returns the whole and fractional parts of n·p, for 2^-64 < p ≤ ½. A float64 product
// can be off by hundreds.
func exactProduct(n int, p float64) (whole int, fraction float64) {
	// p is significand / 2^(64+shift).
	significand, shift := math.Float64bits(p)<<11|1<<63, 1022-math.Float64bits(p)>>52
	high, low := bits.Mul64(uint64(n), significand)
	rest := high<<(64-shift) | low>>shift
	return int(high >> shift), float64(float64(int64(rest>>11)) * 0x1p-53)
}
