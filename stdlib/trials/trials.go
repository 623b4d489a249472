// Package trials runs independent trials on all cores. A trial's result depends
// on its index alone, so it does not matter which core runs it, or when.
package trials

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A Trial does the work with this index, and reports how much of it is done as it goes.
type Trial func(ctx context.Context, index int, report func(fraction float64)) error

// Run does the trials with these indices, and stops all at the first error. It
// tells progress, from any goroutine, the share of the work that is done.
//
// It returns once no trial is running. A trial that panics or calls
// runtime.Goexit has the same effect on the caller as if it had been called directly.
func Run(ctx context.Context, indices []int, trial Trial, progress func(fraction float64)) error {
	inner, cancel := context.WithCancel(ctx)
	defer cancel()
	p := &pool{ctx: inner, cancel: cancel, indices: indices, trial: trial, progress: progress}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(indices)) {
		workers.Go(p.work)
	}
	workers.Wait()
	if p.outcome != nil {
		return p.outcome()
	}
	return nil
}

type pool struct {
	ctx      context.Context
	cancel   func()
	indices  []int
	trial    Trial
	progress func(fraction float64)

	next atomic.Int64 // position in indices
	done atomic.Int64 // in ticks

	once    sync.Once
	outcome func() error // repeats the first failure on the caller's goroutine
}

const (
	ticksPerTrial = 1 << 20
	// reportSteps limits how often progress is told, however short the trials are.
	reportSteps = 10_000
)

func (p *pool) work() {
	returned := false
	defer func() {
		if value := recover(); value != nil {
			p.fail(func() error { panic(value) })
		} else if !returned {
			p.fail(func() error { runtime.Goexit(); return nil })
		}
	}()
	if err := p.takeTrials(); err != nil {
		p.fail(func() error { return err })
	}
	returned = true
}

func (p *pool) fail(outcome func() error) {
	p.once.Do(func() { p.outcome = outcome })
	p.cancel()
}

func (p *pool) takeTrials() error {
	var counted int64 // ticks of the running trial that are in p.done
	report := func(fraction float64) {
		ticks := int64(fraction * ticksPerTrial)
		p.advance(ticks - counted)
		counted = ticks
	}
	for {
		position := int(p.next.Add(1)) - 1
		if position >= len(p.indices) {
			return nil
		}
		if err := p.ctx.Err(); err != nil {
			return err
		}
		counted = 0
		if err := p.trial(p.ctx, p.indices[position], report); err != nil {
			return err
		}
		report(1)
	}
}

func (p *pool) advance(ticks int64) {
	if ticks <= 0 {
		return
	}
	total := int64(len(p.indices)) * ticksPerTrial
	done, step := p.done.Add(ticks), total/reportSteps
	if done/step != (done-ticks)/step {
		p.progress(float64(done) / float64(total))
	}
}
