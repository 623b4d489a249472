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
		{"Binomial", 1e4, func(src rand.Source) any { return variate.Binomial(src, size(src), 0.3) }, 0xfa42bae6},
		{"Poisson", 1e4, func(src rand.Source) any { return variate.Poisson(src, float64(size(src))/3) }, 0x04c80fc9},
		{"Hypergeometric", 1e4, func(src rand.Source) any {
			total := size(src)
			return variate.Hypergeometric(src, total, total/3, size(src)%total)
		}, 0x507d38d3},
		{"m = n", 500, func(src rand.Source) any { n := size(src); return throw(src, n, n) }, 0x0a902fa0},
		{"m < n", 500, func(src rand.Source) any { return throw(src, MaxCount, size(src), BaseCase(3)) }, 0x2e7962b8},
		{"few bins", 500, func(src rand.Source) any { return throw(src, 30, size(src)) }, 0xf5136ea0},
		{"many levels", 2, func(src rand.Source) any { return throw(src, 1e7, 1e13) }, 0x70cde1bd},
		{"Combine", 100, func(src rand.Source) any {
			return noError(Combine(t.Context(), src, throw(src, 1e18, 1e18), throw(src, 1e18, 1e17))).Cells()
		}, 0x29b4ddb8},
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
