package leap

import "binlab/sampling/internal/rule"

// Costs of the parts of a step, in nanoseconds on a typical processor. They are constants, so
// whatever is decided by them is the same on every machine.
const (
	stepCost   = 60
	levelCost  = 12 // a line
	termCost   = 3  // an entry of a derivative
	drawCost   = 30 // a Poisson variate
	lookupCost = 10 // a value of Q
	sampleCost = 12 // a single bin, before the search for its level
	pollEvery  = 200_000
)

// A Rival is another way to place the balls. The zero value is none.
type Rival struct {
	BallCost float64
	Patience float64 // how much more than the rival Leap may spend
}

// MayBeat reports whether Leap is worth a try against the rival.
func MayBeat(rival Rival, r rule.Rule, state *rule.State) bool {
	levels := len(state.Loads)
	if rival.BallCost > float64(singleCost(r, levels)) {
		return true
	}
	return state.Bins > 5000 && float64(2*lookupCost*levels*levels) < rival.Patience
}

func singleCost(r rule.Rule, levels int) int { return r.Samples() * (sampleCost + levels/2) }
