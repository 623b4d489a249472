package sampling

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"binlab/sampling/internal/paircache"
)

// A qTable stands between the runs of a process and the user's Q. It remembers the answers, checks
// them, and lets one goroutine at a time call Q.
type qTable struct {
	q     func(a, b int) (float64, error)
	turn  *turn // shared with the tables that Fresh makes for the same Q
	cache paircache.Cache
	asked int // pairs of loads so far; guarded by turn
}

// probability returns Q(a, b). It takes no lock if the answer is known.
func (t *qTable) probability(ctx context.Context, a, b int) (float64, error) {
	if p, ok := t.cache.Get(a, b); ok {
		return p, nil
	}
	return t.ask(ctx, a, b)
}

func (t *qTable) ask(ctx context.Context, a, b int) (p float64, err error) {
	if err := t.turn.take(ctx); err != nil {
		return 0, err
	}
	defer func() { // also runs if Q calls runtime.Goexit
		t.turn.Unlock()
		if value := recover(); value != nil {
			p, err = 0, panicError(a, b, value)
		}
	}()
	if p, ok := t.cache.Get(a, b); ok {
		return p, nil // another run asked meanwhile
	}
	if p, err = t.q(a, b); err != nil {
		return 0, err
	}
	for range repeats(t.asked) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		again, err := t.q(a, b)
		if err != nil {
			return 0, err
		}
		if again != p {
			return 0, argumentError("Q gave two answers for the loads (%d, %d): it must depend on the loads alone; "+
				"to decide at random, return a probability as a float64", a, b)
		}
	}
	t.asked++
	t.cache.Put(a, b, p)
	return p, nil
}

// repeats returns how often to ask again about a pair of loads after so many others. A table would
// freeze a coin that Q flips and so change the law without a sign. The first pairs, which every run
// meets, are asked dozens of times; in a large table the sheer number of pairs does the work.
func repeats(asked int) int {
	switch {
	case asked < 1024:
		return 1 + 256/(8+asked)
	case asked%8 == 0:
		return 1
	}
	return 0
}

func panicError(a, b int, value any) error {
	if err, ok := value.(error); ok {
		return fmt.Errorf("Q panicked for the loads (%d, %d): %w", a, b, err)
	}
	return fmt.Errorf("Q panicked for the loads (%d, %d): %v", a, b, value)
}

// A turn is a mutex whose waiters can be cancelled, in case Q never returns.
type turn struct{ sync.Mutex }

func (t *turn) take(ctx context.Context) error {
	for attempt := 0; ctx.Err() == nil; attempt++ {
		switch {
		case t.TryLock():
			return nil
		case attempt < 100:
			runtime.Gosched()
		default:
			time.Sleep(100 * time.Microsecond)
		}
	}
	return ctx.Err()
}
