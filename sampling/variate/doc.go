// Package variate draws binomial, Poisson, hypergeometric and multinomial variates whose parameters
// go up to 2^62.
//
// A draw takes constant expected time per component, needs no set-up between changing parameters,
// and is random down to its last digit. No approximation stands in for a law: the only error is
// float64 rounding. A source in one state gives the same draws on every machine.
//
// As in math/rand/v2, a parameter outside its range is a programming error and panics.
package variate

// Max is the largest count, and the largest Poisson mean, that the package accepts.
const Max = 1 << 62
