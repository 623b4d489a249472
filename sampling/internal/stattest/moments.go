package stattest

import (
	"errors"
	"fmt"
	"math"
)

// Draw returns the results of runs calls of draw. Subtract a nearby integer from counts above 2^53
// before converting them.
func Draw(runs int, draw func() float64) []float64 {
	sample := make([]float64, runs)
	for i := range sample {
		sample[i] = draw()
	}
	return sample
}

// Mean checks the mean of a sample against its exact value.
func Mean(sample []float64, mean float64) error {
	got, _ := estimate(sample)
	return agree("mean", got, exact(mean))
}

// Moments checks the mean and the variance of a sample against their exact values.
func Moments(sample []float64, mean, variance float64) error {
	gotMean, gotVariance := estimate(sample)
	return errors.Join(agree("mean", gotMean, exact(mean)), agree("variance", gotVariance, exact(variance)))
}

// SameMoments checks that two independent samples agree in mean and in variance.
func SameMoments(a, b []float64) error {
	meanA, varianceA := estimate(a)
	meanB, varianceB := estimate(b)
	return errors.Join(agree("mean", meanA, meanB), agree("variance", varianceA, varianceB))
}

// An estimator is a value with its squared standard error.
type estimator struct{ value, noise float64 }

func exact(value float64) estimator { return estimator{value, 0} }

func estimate(sample []float64) (mean, variance estimator) {
	n := float64(len(sample))
	var shift, second, fourth float64
	for _, x := range sample {
		shift += x - sample[0]
	}
	shift /= n
	for _, x := range sample {
		d := x - sample[0] - shift
		second += d * d
		fourth += d * d * d * d
	}
	s2 := second / (n - 1)
	return estimator{sample[0] + shift, s2 / n}, estimator{s2, (fourth/n - s2*s2*(n-3)/(n-1)) / n}
}

func agree(what string, got, want estimator) error {
	if got.value == want.value {
		return nil
	}
	z := (got.value - want.value) / math.Sqrt(got.noise+want.noise)
	return Z(fmt.Sprintf("%s %.10g, against %.10g,", what, got.value, want.value), z)
}
