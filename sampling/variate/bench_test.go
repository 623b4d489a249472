package variate

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// The parameters change with every draw. bench/ gives NumPy parameters from the same ranges.
const parameterSets = 1 << 16

var sizes = []float64{1e1, 1e2, 1e3, 1e6, 1e9, 1e18}

func forEachSize(b *testing.B, run func(b *testing.B, src rand.Source, totals []int, shares [][2]float64)) {
	for _, size := range sizes {
		b.Run(fmt.Sprintf("size=%.0e", size), func(b *testing.B) {
			src := rand.NewPCG(1, 2)
			r := rand.New(src)
			totals, shares := make([]int, parameterSets), make([][2]float64, parameterSets)
			for i := range totals {
				totals[i] = int(size/2) + r.IntN(int(size/2))
				shares[i] = [2]float64{0.05 + 0.9*r.Float64(), 0.05 + 0.9*r.Float64()}
			}
			run(b, src, totals, shares)
		})
	}
}

func BenchmarkBinomial(b *testing.B) {
	forEachSize(b, func(b *testing.B, src rand.Source, totals []int, shares [][2]float64) {
		for i := 0; b.Loop(); i = (i + 1) % parameterSets {
			Binomial(src, totals[i], shares[i][0])
		}
	})
}

func BenchmarkHypergeometric(b *testing.B) {
	forEachSize(b, func(b *testing.B, src rand.Source, totals []int, shares [][2]float64) {
		for i := 0; b.Loop(); i = (i + 1) % parameterSets {
			total := float64(totals[i])
			Hypergeometric(src, totals[i], int(total*shares[i][0]), int(total*shares[i][1]))
		}
	})
}

func BenchmarkPoisson(b *testing.B) {
	forEachSize(b, func(b *testing.B, src rand.Source, totals []int, shares [][2]float64) {
		for i := 0; b.Loop(); i = (i + 1) % parameterSets {
			Poisson(src, float64(totals[i])*shares[i][0])
		}
	})
}
