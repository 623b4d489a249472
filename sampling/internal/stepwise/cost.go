package stepwise

import "binlab/sampling/internal/rule"

// Cost estimates the nanoseconds that adding balls to the state takes on a typical processor.
func Cost(r rule.Rule, state *rule.State, balls int) float64 {
	bins := float64(state.Bins)
	return 1000 + bins + float64(float64(balls)*ballCost(r, state))
}

func ballCost(r rule.Rule, state *rule.State) float64 {
	miss := 0.0
	switch bins := state.Bins; {
	case bins > 1<<23:
		miss = 10
	case bins > 1<<19:
		miss = 3
	case bins > 1<<15:
		miss = 0.5
	}
	if _, ok := r.(*rule.Pair); ok {
		return 2 + miss
	}
	return 6 + float64(4*float64(r.Samples())) + miss
}
