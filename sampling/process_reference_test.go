package sampling

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// The processes again, ball by ball on a plain array and sharing no code with the samplers. Each is
// written against a die, so that one definition gives both a simulation and an exact law.

// A die returns a number below sides, each equally likely.
type die func(sides int) int

// A world is the whole state of a reference process.
type world struct {
	loads  []int
	seen   []int // what decisions go by: loads, or their copy from the start of the batch
	firsts []int // for Thinning
	balls  int   // in seen
	placed int
}

type reference struct {
	process Process
	choose  func(w *world, roll die) (bin int)
	batch   int
}

func newWorld(loads []int) *world {
	return &world{loads: slices.Clone(loads), seen: make([]int, len(loads)), firsts: make([]int, len(loads))}
}

func (r reference) place(w *world, roll die) {
	if w.placed == 0 || r.batch > 0 && w.placed%r.batch == 0 {
		copy(w.seen, w.loads)
		w.balls = 0
		for _, load := range w.loads {
			w.balls += load
		}
	}
	bin := r.choose(w, roll)
	w.loads[bin]++
	w.placed++
	if r.batch == 0 {
		w.seen[bin]++
		w.balls++
	}
}

func (r reference) batched(b int) reference { return reference{Batched(r.process, b), r.choose, b} }

// twoSampleReference decides by quarters: q returns the probability of the second sample, times 4.
func twoSampleReference(p Process, q func(a, b int) int) reference {
	return reference{process: p, choose: func(w *world, roll die) int {
		i, j := roll(len(w.seen)), roll(len(w.seen))
		if quarters := q(w.seen[i], w.seen[j]); quarters == 4 || quarters > 0 && roll(4) < quarters {
			return j
		}
		return i
	}}
}

func boolReference(p Process, q func(a, b int) bool) reference {
	return twoSampleReference(p, func(a, b int) int {
		if q(a, b) {
			return 4
		}
		return 0
	})
}

func dChoiceReference(d int) reference {
	return reference{process: DChoice(d), choose: func(w *world, roll die) int {
		best := roll(len(w.seen))
		for range d - 1 {
			if i := roll(len(w.seen)); w.seen[i] < w.seen[best] {
				best = i
			}
		}
		return best
	}}
}

func meanThinningReference() reference {
	return reference{process: MeanThinning(), choose: func(w *world, roll die) int {
		if i := roll(len(w.seen)); w.seen[i]*len(w.seen) < w.balls {
			return i
		}
		return roll(len(w.seen))
	}}
}

func quantileReference(percent int) reference {
	return reference{process: Quantile(float64(percent) / 100), choose: func(w *world, roll die) int {
		i, heavier, equal := roll(len(w.seen)), 0, 0
		for _, load := range w.seen {
			if load > w.seen[i] {
				heavier++
			} else if load == w.seen[i] {
				equal++
			}
		}
		if heavier+roll(equal) < percent*len(w.seen)/100 {
			return roll(len(w.seen))
		}
		return i
	}}
}

func thinningReference(f int) reference {
	return reference{process: Thinning(f), choose: func(w *world, roll die) int {
		if i := roll(len(w.seen)); w.firsts[i] < f {
			w.firsts[i]++
			return i
		}
		return roll(len(w.seen))
	}}
}

func onePlusBetaReference() reference {
	return reference{process: OnePlusBeta(0.75), choose: func(w *world, roll die) int {
		if roll(4) < 3 {
			return dChoiceReference(2).choose(w, roll)
		}
		return roll(len(w.seen))
	}}
}

// scrambled has no pattern, and takes every value from 0 to 4.
func scrambled(a, b int) int { return (a%5*(a%5+b%5) + 3*(b%5)) % 5 }

func scrambledRule() Process {
	return Rule("scrambled", func(a, b int) float64 { return float64(scrambled(a, b)) / 4 })
}

// unbatchedReferences has every process that decides by the present loads.
func unbatchedReferences() []reference {
	return []reference{
		boolReference(OneChoice(), func(_, _ int) bool { return false }),
		boolReference(TwoChoice(), lighter),
		boolReference(Threshold(1), func(a, _ int) bool { return a > 1 }),
		boolReference(Rule("heavier", heavier), heavier),
		boolReference(Rule("parity", func(a, b int) int { return (a + 2*b/3) % 2 }), func(a, b int) bool { return (a+2*b/3)%2 == 1 }),
		twoSampleReference(scrambledRule(), scrambled),
		onePlusBetaReference(),
		dChoiceReference(3),
		meanThinningReference(),
		quantileReference(60),
	}
}

func allReferences() []reference {
	all := unbatchedReferences()
	for _, r := range unbatchedReferences() {
		all = append(all, r.batched(3))
	}
	return append(all, thinningReference(0), thinningReference(1), thinningReference(2))
}

func (r reference) simulate(t *testing.T, random *rand.Rand, loads []int, m int) Cardinalities {
	w := newWorld(loads)
	for range m {
		r.place(w, random.IntN)
	}
	return stateOf(t, w.loads...)
}

func stateOf(t testing.TB, loads ...int) Cardinalities {
	x, err := FromLoads(loads)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// everyRoll calls play once for each sequence of rolls that it can ask for, and then visit with the
// probability of that sequence.
func everyRoll(play func(roll die), visit func(probability float64)) {
	type roll struct{ value, sides int }
	var rolls []roll
	for {
		next, probability := 0, 1.0
		play(func(sides int) int {
			if next == len(rolls) {
				rolls = append(rolls, roll{0, sides})
			}
			next++
			probability /= float64(sides)
			return rolls[next-1].value
		})
		visit(probability)
		for len(rolls) > 0 && rolls[len(rolls)-1].value == rolls[len(rolls)-1].sides-1 {
			rolls = rolls[:len(rolls)-1]
		}
		if len(rolls) == 0 {
			return
		}
		rolls[len(rolls)-1].value++
	}
}

// exactLaw returns the law of the states at the checkpoints, as fmt.Sprint prints them. It is for at
// most four bins.
func (r reference) exactLaw(t *testing.T, loads, checkpoints []int) map[string]float64 {
	type key struct {
		loads, seen, firsts [4]int
		balls               int
		history             string
	}
	n := len(loads)
	var start key
	copy(start.loads[:], loads)
	law := map[key]float64{start: 1}
	for placed := range slices.Max(checkpoints) {
		next := make(map[key]float64)
		for before, mass := range law {
			var after key
			everyRoll(func(roll die) {
				after = before
				w := world{after.loads[:n], after.seen[:n], after.firsts[:n], after.balls, placed}
				r.place(&w, roll)
				after.balls = w.balls
			}, func(probability float64) { next[after] += mass * probability })
		}
		law = next
		if slices.Contains(checkpoints, placed+1) {
			law = make(map[key]float64)
			for k, mass := range next {
				k.history += " " + stateOf(t, k.loads[:n]...).String()
				law[k] = mass
			}
		}
	}
	byHistory := make(map[string]float64)
	for k, mass := range law {
		byHistory[fmt.Sprintf("[%s]", k.history[1:])] += mass
	}
	return byHistory
}
