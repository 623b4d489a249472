package stdlib

import (
	"context"
	"fmt"
	"sync/atomic"

	"binlab/sampling"
	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/process"
	"binlab/stdlib/result"
	"binlab/stdlib/store"
	"binlab/stdlib/table"
	"binlab/stdlib/trials"
)

// The limits on what one call keeps. A level takes 16 bytes.
const (
	maxRuns   = 10_000_000
	maxLevels = 100_000_000
)

// Trials runs p count times on all cores, each run with its own random stream.
// More runs from the same draw extend fewer, and the first is what Run gives.
// Under binlab run --store, finished runs are kept and reused.
//
// One call of Trials, Compare or Sweep keeps at most 10 million runs, with 100
// million distinct loads among them (about 2 GB).
//
//	Trials(OneChoice(), 1e18, 1e18, 1000)
func (l *Lab) Trials(p process.Process, n, m, count int, options ...Option) result.Sample {
	e := experiment{p, n, m, newSettings("Trials", options)}
	badcall.Check("Trials", e.check())
	badcall.Check("Trials", checkCount(count, 1))
	report, end := l.progress("Trials of " + p.Name())
	defer end()
	sample, err := l.sample(e, count, l.seeds.take(1), new(budget), report)
	badcall.Check("Trials", err)
	return sample
}

// checkCount checks the number of runs for each of so many rows.
func checkCount(count, rows int) error {
	switch {
	case count < 1:
		return fmt.Errorf("count is %d: the number of runs must be at least 1", count)
	case count > maxRuns/rows:
		return fmt.Errorf("count is %s, and one call keeps at most %s runs in all: make smaller calls in a loop, and keep the numbers you need",
			table.Group(count), table.Group(maxRuns))
	}
	return nil
}

// A budget counts the levels that one call keeps.
type budget struct{ levels atomic.Int64 }

// spend accounts for one of count runs. A run so large that the rest could
// never fit is refused at once, not when the memory is used up.
func (b *budget) spend(run sampling.Cardinalities, count int) error {
	levels := len(run.Levels())
	if b.levels.Add(int64(levels)) > maxLevels || levels*count > 2*maxLevels {
		return fmt.Errorf("count is %s and a run has %s distinct loads, but one call keeps at most %s in all: "+
			"make smaller calls in a loop, and keep the numbers you need", table.Group(count), table.Group(levels), table.Group(maxLevels))
	}
	return nil
}

// sample gets count runs of a checked experiment, from the store or by running them.
func (l *Lab) sample(e experiment, count int, d draw, memory *budget, report func(float64)) (result.Sample, error) {
	ctx := l.host.Context()
	batch, err := l.begin(ctx, e, count, d)
	if err != nil {
		return result.Sample{}, err
	}
	runs, used := make([]sampling.Cardinalities, count), make([]methods, count)
	for _, kept := range batch.kept {
		runs[kept.Index], used[kept.Index] = kept.Run, parseMethods(kept.Method)
	}
	p := process.Build(e.process, batch.observe)
	err = trials.Run(ctx, batch.todo, func(ctx context.Context, i int, report func(float64)) (err error) {
		options := e.forSampling(sampling.Progress(report), sampling.OnMethod(used[i].add))
		if runs[i], err = sampling.Run(ctx, d.stream(i), p, e.n, e.m, options...); err != nil {
			return err
		}
		if err := memory.spend(runs[i], count); err != nil || batch.add == nil {
			return err
		}
		return batch.add(store.Trial{Index: i, Run: runs[i], Method: used[i].String()})
	}, report)
	if err != nil {
		return result.Sample{}, err
	}

	var all methods
	for _, set := range used {
		all |= set
	}
	origin := e.origin(d, all)
	if share := len(batch.kept) + len(batch.todo); share < count {
		origin.Partial = l.standIn(e, runs, share)
	}
	return result.NewSample(runs, origin), nil
}

// A batch is this session's share of the runs of an experiment.
type batch struct {
	kept []store.Trial
	todo []int
	// These are nil without a store.
	observe process.Observer
	add     func(store.Trial) error
}

func (l *Lab) begin(ctx context.Context, e experiment, count int, d draw) (batch, error) {
	if l.store == nil {
		todo := make([]int, count)
		for i := range todo {
			todo[i] = i
		}
		return batch{todo: todo}, nil
	}
	key, q := process.Identity(e.process)
	b, err := l.store.Begin(ctx, store.Job{
		Process: key, Rule: q, Bins: e.n, Balls: e.m, From: e.start, Options: e.key(),
		Stream: fmt.Sprintf("seed %d, draw %d", d.seed, d.number),
	}, count)
	if err != nil {
		return batch{}, err
	}
	return batch{b.Kept, b.Todo, b.Observe, b.Add}, nil
}
