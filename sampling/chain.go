package sampling

import (
	"errors"

	"binlab/sampling/internal/leap"
	"binlab/sampling/internal/rule"
	"binlab/sampling/internal/stepwise"
)

// MaxStepwiseBins is the largest n for [Stepwise]: 2^27, about 1.3e8. A bin takes 2 to 6 bytes.
const MaxStepwiseBins = stepwise.MaxBins

// A chain runs a rule by Stepwise or Leap, or by whichever is cheaper at the time.
type chain struct {
	*run
	process Process
	rule    rule.Rule
	state   rule.State
	stepper *stepwise.Stepper // made on first use, as is leaper
	leaper  *leap.Leaper
}

func newChain(r *run, p Process) *chain {
	c := &chain{run: r, process: p, rule: p.rule(r.ctx, r.options.start.bins)}
	setState(&c.state, r.options.start.levels)
	return c
}

func (c *chain) advance(target int) (_ Cardinalities, err error) {
	for err == nil && c.state.Balls < target {
		left := target - c.state.Balls
		switch {
		case c.options.method == Stepwise:
			err = c.step(min(left, c.stint()))
		case c.options.method == Leap:
			err = c.leap(left, leap.Rival{})
		case c.isOneChoice(left):
			x, err := c.finishByOneChoice(fromState(&c.state), target)
			setState(&c.state, x.levels)
			return x, err
		default:
			err = c.choose(min(left, c.stint()))
		}
	}
	return fromState(&c.state), err
}

// stint returns the number of balls after which the method, and the kind of array, are chosen anew.
// It makes up for filling an array, and doubles so that a long run has few choices to pay for.
func (c *chain) stint() int {
	return max(1<<20, 64*min(c.state.Bins, MaxCount/64), c.state.Balls-c.options.start.balls)
}

// isOneChoice reports whether a fixed threshold will send all of the next balls to the same sample.
func (c *chain) isOneChoice(balls int) bool {
	if c.process.kind != thresholdKind {
		return false
	}
	x, f := fromState(&c.state), c.process.limit
	return x.MinLoad() > f || x.MaxLoad()+balls <= f
}

// choose places balls by Leap for as long as it keeps up with the cost of Stepwise, and the rest by
// Stepwise. Both costs are models with fixed constants, so a seed takes the same path everywhere.
func (c *chain) choose(balls int) error {
	n, target := c.state.Bins, c.state.Balls+balls
	if n > MaxStepwiseBins {
		return c.leap(balls, leap.Rival{})
	}
	total := stepwise.Cost(c.rule, &c.state, balls)
	rival := leap.Rival{BallCost: total / float64(balls), Patience: total / 20}
	if leap.MayBeat(rival, c.rule, &c.state) {
		if err := c.leap(balls, rival); err != nil && !errors.Is(err, rule.ErrTooWide) {
			return err
		}
	}
	if c.state.Balls == target {
		return nil
	}
	return c.step(target - c.state.Balls)
}

func (c *chain) step(balls int) error {
	c.use(Stepwise)
	if c.stepper == nil {
		c.stepper = stepwise.New(c.src, c.rule, &c.state, c.reach)
	}
	return c.stepper.Place(balls)
}

func (c *chain) leap(balls int, rival leap.Rival) error {
	c.use(Leap)
	if c.leaper == nil {
		c.leaper = leap.New(c.src, c.rule, &c.state, c.reach)
	}
	return c.leaper.Place(balls, rival)
}
