// Package stattest holds the statistical checks that the samplers' tests share.
//
// A check returns an error rather than failing a test, so that a test can also show that the check
// rejects a broken sampler. A right sampler fails a check with probability about [Alpha].
package stattest

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

const (
	// Alpha is the significance level of every check.
	Alpha = 1e-6
	// MaxZ is the two-sided normal quantile of Alpha.
	MaxZ = 4.8916

	longFactor = 50
)

// Long reports whether BINLAB_LONG=1 asks for the long version of the statistical tests.
func Long() bool { return os.Getenv("BINLAB_LONG") == "1" }

// Runs returns the sample size of a test: quick, or 50 times as much in the long version.
func Runs(quick int) int {
	if Long() {
		return quick * longFactor
	}
	return quick
}

// Source returns a source seeded by the name of the test.
func Source(t testing.TB) *rand.PCG {
	h := fnv.New64a()
	h.Write([]byte(t.Name()))
	return rand.NewPCG(h.Sum64(), 1)
}

// Z checks a statistic that should be standard normal.
func Z(what string, z float64) error {
	if !(math.Abs(z) <= MaxZ) {
		return fmt.Errorf("%s is off by %.2f standard errors", what, z)
	}
	return nil
}
