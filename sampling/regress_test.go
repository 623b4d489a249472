package sampling

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"testing"

	"binlab/sampling/variate"
)

// A seed must give the same results on every machine, and users' notebooks depend on it. A change here
// needs a new version number.
func TestSeededOneChoiceIsFrozen(t *testing.T) {
	throw := func(src rand.Source, n, m int, opts ...Option) Cardinalities {
		return noError(BinCardinalities(t.Context(), src, n, m, opts...))
	}
	// size spreads its results over all magnitudes, so that each draw takes another path.
	size := func(src rand.Source) int { return 1 + int(src.Uint64()>>(2+src.Uint64()%62)) }
	for _, c := range []struct {
		name string
		runs int
		draw func(src rand.Source) any
		want uint32
	}{
		{"Binomial", 1e4, func(src rand.Source) any { return variate.Binomial(src, size(src), 0.3) }, 0x8ce711ee},
		{"Poisson", 1e4, func(src rand.Source) any { return variate.Poisson(src, float64(size(src))/3) }, 0xf6503eef},
		{"Hypergeometric", 1e4, func(src rand.Source) any {
			total := size(src)
			return variate.Hypergeometric(src, total, total/3, size(src)%total)
		}, 0x84ddd086},
		{"m = n", 500, func(src rand.Source) any { n := size(src); return throw(src, n, n) }, 0xa41c3ce7},
		{"m < n", 500, func(src rand.Source) any { return throw(src, MaxCount, size(src), BaseCase(3)) }, 0xd9629ffc},
		{"few bins", 500, func(src rand.Source) any { return throw(src, 30, size(src)) }, 0x0d6b0308},
		{"many levels", 2, func(src rand.Source) any { return throw(src, 1e7, 1e13) }, 0x70cde1bd},
		{"Combine", 100, func(src rand.Source) any {
			return noError(Combine(t.Context(), src, throw(src, 1e18, 1e18), throw(src, 1e18, 1e17))).Cells()
		}, 0xc7cdfd4a},
	} {
		src, digest := rand.NewPCG(1, 2), fnv.New32a()
		for range c.runs {
			fmt.Fprintln(digest, c.draw(src))
		}
		if got := digest.Sum32(); got != c.want {
			t.Errorf("%s: the digest is %#08x, want %#08x", c.name, got, c.want)
		}
	}
}
