package process

import "fmt"

// watchForCoins returns q with a warning, given once, if it uses rand when asked about the same loads
// again. The sampler asks again to catch two answers, but a rare coin seldom gives them. A Q that
// draws only the first time is remembering a random rule, which is sound.
//
// It is no error, because another goroutine may be the one that uses rand.
func watchForCoins[T any](name string, q func(a, b int) T, session Session) func(a, b int) T {
	last, warned := [2]int{-1, -1}, false // the sampler calls Q from one goroutine at a time
	return func(a, b int) T {
		again := last == [2]int{a, b}
		last = [2]int{a, b}
		if !again || warned {
			return q(a, b)
		}
		before := session.Flips()
		answer := q(a, b)
		if warned = session.Flips() != before; warned {
			session.Warn(fmt.Sprintf("warning: %s: rand was used while Q decided the loads (%d, %d). Q's answers are reused, "+
				"so a coin inside it gives a wrong result: return a probability as a float64", name, a, b))
		}
		return answer
	}
}
