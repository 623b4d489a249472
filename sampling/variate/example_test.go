package variate_test

import (
	"fmt"
	"math/rand/v2"

	"binlab/sampling/variate"
)

func Example() {
	src := rand.NewPCG(1, 2)
	fmt.Println(variate.Binomial(src, 1e18, 0.5))
	fmt.Println(variate.Poisson(src, 1e18))
	fmt.Println(variate.Hypergeometric(src, 4e18, 2e18, 1e18))
	// Output:
	// 499999999654576063
	// 999999999399376337
	// 500000000232828245
}

func ExampleMultinomial() {
	sizes := make([]int, 3)
	variate.Multinomial(rand.NewPCG(1, 2), 1e6, []float64{1, 2, 7}, sizes)
	fmt.Println(sizes)
	// Output:
	// [99793 199793 700414]
}
