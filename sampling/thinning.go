package sampling

import (
	"maps"
	"slices"

	"binlab/sampling/variate"
)

// thinning is the paper's remark: one One-Choice round of first samples, cut at f, and a second round
// of the balls that were cut. To go on after a checkpoint it must know how many more first samples
// each bin will accept, so it keeps the bins in classes by that number.
type thinning struct {
	*run
	classes []thinningClass
	balls   int
}

type thinningClass struct {
	room   int
	levels []Level
}

func newThinning(r *run, f int) *thinning {
	start := r.options.start
	return &thinning{run: r, classes: []thinningClass{{f, start.levels}}, balls: start.balls}
}

func (t *thinning) advance(target int) (Cardinalities, error) {
	t.use(Poissonized)
	middle := t.balls + (target-t.balls)/2
	t.span(t.balls, middle)
	refused, err := t.firstRound(target-t.balls, target < t.end)
	if err != nil {
		return Cardinalities{}, err
	}
	t.span(middle, target)
	var all []Level
	err = t.eachClass(refused, func(c *thinningClass, share int) (err error) {
		c.levels, err = t.add(nil, c.levels, share)
		all = append(all, c.levels...)
		return err
	})
	t.balls = target
	slices.SortFunc(all, byLoad)
	return fromSorted(all), err
}

// eachClass splits uniform balls over the classes and visits each.
func (t *thinning) eachClass(balls int, visit func(c *thinningClass, share int) error) error {
	weights, shares := make([]float64, len(t.classes)), make([]int, len(t.classes))
	for i, c := range t.classes {
		weights[i] = float64(totalBins(c.levels))
	}
	variate.Multinomial(t.src, balls, weights, shares)
	whole, count := t.stage, float64(len(shares))
	for i, share := range shares {
		t.stage = whole.part(float64(i)/count, float64(i+1)/count)
		if err := visit(&t.classes[i], share); err != nil {
			return err
		}
	}
	return nil
}

// firstRound throws the first samples and returns how many are refused. Unless the run will resume,
// it leaves a single class.
func (t *thinning) firstRound(balls int, resumes bool) (refused int, err error) {
	byRoom, cells := make(map[int][]Level), 0
	err = t.eachClass(balls, func(c *thinningClass, share int) error {
		accepted, err := t.throw(nil, totalBins(c.levels), share)
		if err != nil {
			return err
		}
		for i, l := range accepted {
			accepted[i].Load = min(l.Load, c.room)
			refused += (l.Load - accepted[i].Load) * l.Bins
		}
		accepted = mergeEqualLoads(accepted)
		if !resumes {
			sum, err := t.sum(nil, c.levels, accepted)
			byRoom[0] = append(byRoom[0], sum...)
			return err
		}
		if cells+mostCells(c.levels, accepted) > MaxLevels {
			return limitError("tracing Thinning needs more than %d counts of bins by load and first samples: use fewer balls", MaxLevels)
		}
		return t.pair(c.levels, accepted, func(load, more, bins int) {
			byRoom[c.room-more] = append(byRoom[c.room-more], Level{load + more, bins})
			cells++
		})
	})
	t.classes = t.classes[:0]
	for _, room := range slices.Sorted(maps.Keys(byRoom)) {
		slices.SortFunc(byRoom[room], byLoad)
		t.classes = append(t.classes, thinningClass{room, mergeEqualLoads(byRoom[room])})
	}
	return refused, err
}
