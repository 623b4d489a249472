package sampling_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"binlab/sampling"
)

func ExampleTwoSample() {
	src := rand.NewPCG(1, 2)
	x, err := sampling.TwoSample(context.Background(), src, 1e12, 1e12, func(a, b int) bool { return a > b })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("maximum load %d, %.4f of the bins empty\n", x.MaxLoad(), float64(x.Count(0))/1e12)
	// Output: maximum load 4, 0.2384 of the bins empty
}

// A rule that decides at random returns the probability of the second sample.
func ExampleRule() {
	noisy := sampling.Rule("noisy", func(a, b int) float64 {
		if a > b {
			return 0.9
		}
		return 0.1
	})
	x, err := sampling.Run(context.Background(), rand.NewPCG(1, 2), noisy, 1e9, 1e9)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s leaves %.3f of the bins empty\n", noisy.Name(), float64(x.Count(0))/1e9)
	// Output: noisy leaves 0.263 of the bins empty
}

func ExampleRun() {
	ctx, src := context.Background(), rand.NewPCG(1, 2)
	unbalanced, err := sampling.FromCounts(map[int]int{0: 900, 50: 100})
	if err != nil {
		log.Fatal(err)
	}
	x, err := sampling.Run(ctx, src, sampling.DChoice(3), 1000, 95_000, sampling.From(unbalanced), sampling.Using(sampling.Stepwise))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(x.Balls(), "balls, gap at most 2:", x.Gap() <= 2)
	// Output: 100000 balls, gap at most 2: true
}

func ExampleTrace() {
	states, err := sampling.Trace(context.Background(), rand.NewPCG(1, 2), sampling.TwoChoice(), 1e9, []int{1e4, 1e7, 4e8})
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range states {
		fmt.Println(x.Balls(), "balls: maximum load", x.MaxLoad())
	}
	// Output:
	// 10000 balls: maximum load 1
	// 10000000 balls: maximum load 2
	// 400000000 balls: maximum load 3
}

func ExampleFluidLimit() {
	limit, err := sampling.FluidLimit(context.Background(), sampling.TwoChoice(), 1e6, 1e6)
	if err != nil {
		log.Fatal(err)
	}
	for _, level := range limit[:5] {
		fmt.Printf("load %d: %.1f bins\n", level.Load, level.Bins)
	}
	// Output:
	// load 0: 238405.8 bins
	// load 1: 532089.6 bins
	// load 2: 220609.3 bins
	// load 3: 8889.2 bins
	// load 4: 6.0 bins
}
