// Package stepwise places one ball at a time in an array of bins.
//
// A Two-Sample rule whose loads lie close together runs on 16-bit offsets and a table of decisions
// (window.go, kernels.go). Any other rule or state runs on bins sorted by load (sorted.go).
package stepwise

import (
	"math/rand/v2"

	"binlab/sampling/internal/rule"
)

// MaxBins is the size of the largest array: 2 bytes a bin for a window, 4 when sorted.
const MaxBins = 1 << 27

// pollEvery is the number of sampled bins between two polls.
const pollEvery = 1 << 17

// A Stepper advances one state by one rule.
type Stepper struct {
	random    *rand.Rand
	rule      rule.Rule
	state     *rule.State
	poll      func(balls int) error
	generator generator
	bins      stream
	window    window
	sorted    sorted
}

// New returns a Stepper for at most MaxBins bins. It calls poll often, with the number of balls
// that they hold.
func New(src rand.Source, r rule.Rule, state *rule.State, poll func(balls int) error) *Stepper {
	s := &Stepper{random: rand.New(src), rule: r, state: state, poll: poll}
	s.generator.seed(src)
	s.bins = stream{generator: &s.generator, bound: uint32(state.Bins)}
	s.window = window{bins: &s.bins, random: s.random, coins: stream{generator: &s.generator, bound: coinSides}}
	s.sorted = sorted{bins: &s.bins, random: s.random, rule: r}
	return s
}

// An array holds the load of every bin.
type array interface {
	// place adds balls within one phase of the rule. It stops if the loads outgrow it.
	place(balls int) (placed int, fits bool, err error)
	// store writes the loads and counts to the state.
	store(state *rule.State)
}

// Place adds balls to the state.
func (s *Stepper) Place(balls int) error {
	end := s.state.Balls + balls
	if pair, ok := s.rule.(*rule.Pair); ok && s.window.load(pair, s.state, balls) {
		if err := s.run(&s.window, end); err != nil {
			return err
		}
	}
	if s.state.Balls == end {
		return nil
	}
	s.sorted.load(s.state)
	return s.run(&s.sorted, end)
}

// run places balls in a until the state has end of them or a is outgrown.
func (s *Stepper) run(a array, end int) error {
	interval := pollEvery / s.rule.Samples()
	for untilPoll := interval; s.state.Balls < end; {
		balls := min(end-s.state.Balls, s.rule.Phase(s.state.Balls), untilPoll)
		placed, fits, err := a.place(balls)
		if err != nil {
			return err
		}
		s.state.Balls += placed
		if !fits {
			break
		}
		if untilPoll -= placed; untilPoll == 0 {
			untilPoll = interval
			if err := s.poll(s.state.Balls); err != nil {
				return err
			}
		}
	}
	a.store(s.state)
	return nil
}
