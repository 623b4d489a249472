package sampling

import (
	"context"
	"math"
	"slices"

	"binlab/sampling/internal/rule"
)

const (
	// MaxFluidSteps bounds the work of [FluidLimit]: steps of its integrator, or batches.
	MaxFluidSteps = 1 << 24

	// leastFluid is the smallest number of bins that FluidLimit lists.
	leastFluid = 1e-12
)

// FluidLimit returns n times the limit of the share of bins at each load, as n grows with m/n fixed
// (and b/n, for [Batched]). It lists the loads with at least 1e-12 bins, in ascending order.
//
// A run differs from it by the order of sqrt(n) bins, so it says little where it lists few.
func FluidLimit(ctx context.Context, p Process, n, m int) ([]Expected, error) {
	if err := p.Err(); err != nil {
		return nil, err
	}
	if err := checkSize(n, m); err != nil {
		return nil, err
	}
	f := &fluid{ctx: ctx, bins: float64(n), counts: []float64{float64(n)}}
	mean := float64(m) / f.bins
	var err error
	switch {
	case mean > MaxFluidSteps:
		err = fluidLimitError(p, mean)
	case p.kind == oneChoiceKind:
		f.low, f.counts = poissonFluid(f.bins, mean)
	case p.kind == thinningKind:
		err = f.thin(p.limit, mean)
	case p.batch > 0 && m/p.batch > MaxFluidSteps:
		err = limitError("the fluid limit of %s has %d batches and the limit is %d: use the process without batches, "+
			"which is its limit for small b/n", p.name, m/p.batch, MaxFluidSteps)
	case p.batch > 0:
		err = f.batches(p.rule(ctx, n), m, p.batch)
	default:
		err = f.integrate(p, n, m)
	}
	if err != nil {
		return nil, explain(err)
	}
	var list []Expected
	for k, bins := range f.counts {
		if bins >= leastFluid {
			list = append(list, Expected{f.low + k, bins})
		}
	}
	return list, ctx.Err()
}

func fluidLimitError(p Process, mean float64) error {
	return limitError("the fluid limit of %s at m/n = %.3g takes more than %d steps: use fewer balls", p.name, mean, MaxFluidSteps)
}

// A fluid has a fractional number of bins at each load from low up.
type fluid struct {
	ctx    context.Context
	bins   float64
	low    int
	counts []float64

	loads                   []int
	landing, trial, stepped []float64
}

// list tells r the loads.
func (f *fluid) list(r rule.Rule) error {
	f.loads, f.landing = resized(f.loads, len(f.counts)), resized(f.landing, len(f.counts))
	for k := range f.loads {
		f.loads[k] = f.low + k
	}
	if _, err := r.List(f.loads); err != nil {
		return err
	}
	return f.ctx.Err()
}

// faint is a number of bins so far below leastFluid that dropping it changes nothing listed.
const faint = leastFluid * 1e-9

// dropBottom forgets the lowest loads once they have drained.
func (f *fluid) dropBottom() {
	if k := slices.IndexFunc(f.counts, func(bins float64) bool { return bins > faint }); k > len(f.counts)/8 {
		f.low, f.counts = f.low+k, slices.Delete(f.counts, 0, k)
	}
}

// integrate solves dX_k/dm = p_(k−1) − p_k by the classical Runge-Kutta method.
func (f *fluid) integrate(p Process, n, m int) error {
	r := p.rule(f.ctx, n)
	// A bin gains balls at a rate of at most Samples/n. Short runs get short steps as well, since
	// their highest levels grow as high powers of the time.
	longest := min(f.bins/float64(32*r.Samples()), float64(m)/2048)
	if float64(m) > longest*MaxFluidSteps {
		return fluidLimitError(p, float64(m)/f.bins)
	}
	for balls := 0; balls < m; {
		// In the limit a threshold rises at the multiples of n, not one ball later.
		length := min(m-balls, r.Phase(balls+1))
		steps := math.Ceil(float64(length) / longest)
		for range int(steps) {
			if err := f.step(r, float64(length)/steps); err != nil {
				return err
			}
		}
		balls += length
	}
	return nil
}

// step advances by h balls. The top level passes nothing on, so it is moved up, and the step taken
// again, until what it holds back is too little to list.
func (f *fluid) step(r rule.Rule, h float64) error {
	f.dropBottom()
	for {
		if err := f.list(r); err != nil {
			return err
		}
		f.trial, f.stepped = append(f.trial[:0], f.counts...), append(f.stepped[:0], f.counts...)
		top := len(f.counts) - 1
		heldBack := 0.0
		for _, stage := range [...]struct{ weight, ahead float64 }{{h / 6, h / 2}, {h / 3, h / 2}, {h / 3, h}, {h / 6, 0}} {
			r.Flow(f.trial, f.landing)
			heldBack += float64(stage.weight * f.landing[top])
			f.landing[top] = 0
			in := 0.0
			for k, out := range f.landing {
				f.stepped[k] += float64(stage.weight * (in - out))
				f.trial[k] = f.counts[k] + float64(stage.ahead*(in-out))
				in = out
			}
		}
		if heldBack <= faint {
			f.counts, f.stepped = f.stepped, f.counts
			return nil
		}
		f.counts = append(f.counts, 0)
	}
}

// batches gives the bins of each level Poisson loads, batch by batch.
func (f *fluid) batches(r rule.Rule, m, size int) error {
	for balls := 0; balls < m; balls += min(size, m-balls) {
		r.Phase(balls)
		if err := f.list(r); err != nil {
			return err
		}
		r.Flow(f.counts, f.landing)
		batch := float64(min(size, m-balls))
		if err := f.spread(func(k int) float64 { return batch * f.landing[k] / f.counts[k] }); err != nil {
			return err
		}
	}
	return nil
}

// thin cuts a Poisson load at limit, and adds another with the mean of what was cut.
func (f *fluid) thin(limit int, mean float64) error {
	low, first := poissonFluid(f.bins, mean)
	f.low = min(low, limit)
	f.counts = make([]float64, min(low+len(first)-1, limit)-f.low+1)
	refused := 0.0
	for k, bins := range first {
		accepted := min(low+k, limit)
		f.counts[accepted-f.low] += bins
		refused += float64(float64(low+k-accepted) * bins)
	}
	return f.spread(func(int) float64 { return refused / f.bins })
}

// spread adds a Poisson load, with a mean that depends on the level, to every bin.
func (f *fluid) spread(meanOf func(level int) float64) error {
	var next []float64
	for k, bins := range f.counts {
		if bins <= faint {
			continue
		}
		if err := f.ctx.Err(); err != nil {
			return err
		}
		low, added := poissonFluid(bins, meanOf(k))
		if missing := k + low + len(added) - len(next); missing > 0 {
			if len(next)+missing > MaxLevels {
				return limitError("the fluid limit spreads over more than %d loads: use fewer balls", MaxLevels)
			}
			next = append(next, make([]float64, missing)...)
		}
		for i, bins := range added {
			next[k+low+i] += bins
		}
	}
	f.counts = next
	f.dropBottom()
	return nil
}

// poissonFluid spreads bins over the loads from low up by a Poisson law, down to faint numbers.
func poissonFluid(bins, mean float64) (low int, counts []float64) {
	mode, cutoff := int(mean), faint/bins
	low = mode
	for weight := 1.0; low > 0 && weight >= cutoff; low-- {
		weight *= float64(low) / mean
		counts = append(counts, weight)
	}
	slices.Reverse(counts)
	for load, weight := mode, 1.0; weight >= cutoff; load++ {
		counts = append(counts, weight)
		weight *= mean / float64(load+1)
	}
	total := 0.0
	for _, weight := range counts {
		total += weight
	}
	for i := range counts {
		counts[i] *= bins / total
	}
	return low, counts
}
