package sampling_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"binlab/sampling"
)

func ExampleBinCardinalities() {
	x, err := sampling.BinCardinalities(context.Background(), rand.NewPCG(1, 2), 1e18, 1e18)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("empty bins:", x.Count(0))
	fmt.Println("maximum load:", x.MaxLoad())
	// Output:
	// empty bins: 367879440953081988
	// maximum load: 19
}

func ExampleCombine() {
	x, err := sampling.FromCounts(map[int]int{0: 600, 1: 400})
	if err != nil {
		log.Fatal(err)
	}
	j, err := sampling.Combine(context.Background(), rand.NewPCG(1, 2), x, x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("hit both times:", j.Count(1, 1))
	fmt.Println("sum:", j.Sum())
	// Output:
	// hit both times: 155
	// sum: {0:355 1:490 2:155}
}

func ExampleCombineAndSum() {
	ctx, src := context.Background(), rand.NewPCG(1, 2)
	x, err := sampling.BinCardinalities(ctx, src, 1000, 1000)
	if err != nil {
		log.Fatal(err)
	}
	z, err := sampling.CombineAndSum(ctx, src, x, x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(z.Balls(), "balls:", z)
	// Output:
	// 2000 balls: {0:125 1:279 2:279 3:181 4:87 5:31 6:11 7:5 8:2}
}

func ExampleExpectedCardinalities() {
	means, err := sampling.ExpectedCardinalities(2, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(means)
	// Output: [{0 0.25} {1 0.75} {2 0.75} {3 0.25}]
}
