package stattest

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestChecksTellRightFromWrong(t *testing.T) {
	r := rand.New(Source(t))
	coin := func(runs int, p float64) map[string]int {
		return Tally(runs, func() string {
			if r.Float64() < p {
				return "heads"
			}
			return "tails"
		})
	}
	normal := func(mean, deviation float64) []float64 {
		return Draw(10_000, func() float64 { return mean + deviation*r.NormFloat64() })
	}
	fair := map[string]float64{"heads": 0.5, "tails": 0.5}
	for name, err := range map[string]error{
		"ChiSquare":         ChiSquare(coin(10_000, 0.5), fair),
		"a certain outcome": ChiSquare(coin(5, 1), map[string]float64{"heads": 1}),
		"SameLaw":           SameLaw(coin(10_000, 0.3), coin(3000, 0.3)),
		"Mean":              Mean(normal(7, 3), 7),
		"Moments":           Moments(normal(1e9, 2), 1e9, 4),
		"a constant":        Moments(normal(3, 0), 3, 0),
		"SameMoments":       SameMoments(normal(1, 2), normal(1, 2)),
	} {
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for name, err := range map[string]error{
		"a biased coin":         ChiSquare(coin(10_000, 0.54), fair),
		"an impossible outcome": ChiSquare(map[string]int{"heads": 500, "tails": 500, "edge": 1}, fair),
		"too few runs":          ChiSquare(coin(10, 0.5), fair),
		"half a law":            ChiSquare(coin(100, 1), map[string]float64{"heads": 0.5}),
		"two coins":             SameLaw(coin(10_000, 0.3), coin(3000, 0.38)),
		"a shifted mean":        Mean(normal(0.08, 1), 0),
		"a wider law":           Moments(normal(0, 1.06), 0, 1),
		"a wrong constant":      Moments(normal(3, 0), 4, 0),
		"two variances":         SameMoments(normal(0, 1), normal(0, 1.08)),
		"two means":             SameMoments(normal(0, 1), normal(0.12, 1)),
		"NaN":                   Z("it", math.NaN()),
	} {
		if err == nil {
			t.Errorf("%s passed", name)
		}
	}
}
