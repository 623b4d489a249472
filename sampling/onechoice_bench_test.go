package sampling

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkBinCardinalities(b *testing.B) {
	for _, size := range [][2]float64{
		{1e3, 1e3}, {1e6, 1e6}, {1e8, 1e8}, {1e9, 1e9}, {1e12, 1e12}, {1e15, 1e15}, {1e18, 1e18},
		{1e9, 1e12}, {1e9, 1e14}, {1e9, 1e16}, {1e9, 1e18},
		{1e18, 1e9}, {10, 1e18}, {1e6, 1e15}, {1e6, 1e18}, {2e7, 4e18},
	} {
		b.Run(fmt.Sprintf("n=%.0e/m=%.0e", size[0], size[1]), func(b *testing.B) {
			src, levels := rand.NewPCG(1, 2), 0
			for b.Loop() {
				x, err := BinCardinalities(b.Context(), src, int(size[0]), int(size[1]))
				if err != nil {
					b.Fatal(err)
				}
				levels += len(x.levels)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(levels), "ns/level")
		})
	}
}
