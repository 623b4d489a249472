package library

import (
	oldrand "math/rand"
	"math/rand/v2"
)

type unseeded struct{}

func (unseeded) Uint64() uint64 { return rand.Uint64() }

// A Rand has no state but its source, so it is as safe for concurrent use as that is.
func randomGuards(source rand.Source) map[string]any {
	random := rand.New(source)
	guards := boundMethods(random)
	guards["Perm"] = func(n int) []int { return permutation(random, n) }
	return guards
}

func oldRandomGuards(source rand.Source) map[string]any {
	random := oldrand.New(oldSource{source})
	guards := boundMethods(random)
	guards["Perm"] = func(n int) []int { return permutation(random, n) }
	guards["Seed"] = oldSource{}.Seed
	// Read alone keeps bytes between calls.
	guards["Read"] = func(data []byte) (int, error) { return oldrand.New(oldSource{source}).Read(data) }
	return guards
}

type oldSource struct{ rand.Source }

func (s oldSource) Int63() int64 { return int64(s.Uint64() >> 1) }

// Seed does nothing, like rand.Seed since Go 1.24.
func (oldSource) Seed(int64) {}
