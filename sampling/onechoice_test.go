package sampling

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"binlab/sampling/internal/stattest"
)

// noError returns value, for calls that a test knows to be valid.
func noError[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// enumerateOneChoice returns the exact law after m more balls, by following every ball to every bin.
func enumerateOneChoice(start []int, m int) map[string]float64 {
	type state struct {
		loads       []int
		probability float64
	}
	states := map[string]state{noError(FromLoads(start)).String(): {start, 1}}
	for range m {
		next := make(map[string]state)
		for _, s := range states {
			for bin := range s.loads {
				loads := slices.Clone(s.loads)
				loads[bin]++
				key := noError(FromLoads(loads)).String()
				next[key] = state{loads, next[key].probability + s.probability/float64(len(loads))}
			}
		}
		states = next
	}
	law := make(map[string]float64)
	for key, s := range states {
		law[key] = s.probability
	}
	return law
}

// levelsKey spells levels as they are, so that an empty or misplaced one is an impossible outcome.
func levelsKey(levels []Level, err error) string {
	return Cardinalities{levels: noError(levels, err)}.String()
}

func TestOneChoiceMatchesEnumeration(t *testing.T) {
	algorithmOne := func(baseCase int) func(*thrower, int, int) string {
		return func(th *thrower, n, m int) string {
			th.alwaysPoissonize, th.baseCase = true, min(baseCase, m-1)
			return levelsKey(th.throw(nil, n, m))
		}
	}
	ways := map[string]func(th *thrower, n, m int) string{
		"default":         func(th *thrower, n, m int) string { return levelsKey(th.throw(nil, n, m)) },
		"no base case":    algorithmOne(0),
		"base case 3":     algorithmOne(3),
		"large base case": algorithmOne(100),
		"bin by bin":      func(th *thrower, n, m int) string { return levelsKey(th.binByBin(nil, n, m)) },
		"singly":          func(th *thrower, n, m int) string { return levelsKey(th.addSingly([]Level{{0, n}}, n, m)) },
		"surplus of seven": func(th *thrower, n, m int) string {
			return levelsKey(th.removeSingly(noError(th.throw(nil, n, m+7)), m+7, 7))
		},
		"collisions only": func(th *thrower, n, m int) string {
			first := min(n, m)
			return levelsKey(th.add(nil, th.collisionsOnly(nil, n, first), m-first))
		},
	}
	for _, size := range [][2]int{{2, 1}, {2, 30}, {4, 22}, {6, 6}, {12, 9}, {30, 5}} {
		n, m := size[0], size[1]
		law := enumerateOneChoice(make([]int, n), m)
		for name, way := range ways {
			t.Run(fmt.Sprintf("n=%d/m=%d/%s", n, m, name), func(t *testing.T) {
				th := newThrower(t.Context(), stattest.Source(t), defaultBaseCase)
				if err := stattest.ChiSquare(stattest.Tally(stattest.Runs(10_000), func() string { return way(th, n, m) }), law); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestBinCardinalitiesFromAState(t *testing.T) {
	for _, start := range [][]int{{0, 0, 2, 5}, {7, 7, 7}, {0, 1, 1e15}} {
		src, x := stattest.Source(t), noError(FromLoads(start))
		counts := stattest.Tally(stattest.Runs(10_000), func() string {
			return noError(BinCardinalities(t.Context(), src, len(start), 9, From(x), BaseCase(2))).String()
		})
		if err := stattest.ChiSquare(counts, enumerateOneChoice(start, 9)); err != nil {
			t.Errorf("from %v: %v", start, err)
		}
	}
}

func TestEnumerationRejectsBrokenOneChoice(t *testing.T) {
	const n, m = 6, 6
	th := newThrower(t.Context(), stattest.Source(t), defaultBaseCase)
	for name, broken := range map[string]func() []Level{
		"case B takes from a uniform bin, not a uniform ball": func() []Level {
			levels := noError(th.throw(nil, n, m+1))
			for {
				i := 0
				for bin := rand.New(th.src).IntN(n); bin >= levels[i].Bins; i++ {
					bin -= levels[i].Bins
				}
				if levels[i].Load > 0 {
					return moveBin(levels, i, -1)
				}
			}
		},
		"the second round starts at the lightest bins": func() []Level {
			return moveBin(noError(th.throw(nil, n, m-1)), 0, +1)
		},
	} {
		counts := stattest.Tally(10_000, func() string { return levelsKey(broken(), nil) })
		if stattest.ChiSquare(counts, enumerateOneChoice(make([]int, n), m)) == nil {
			t.Errorf("passed although %s", name)
		}
	}
}

// checkShape checks what must hold of every result with n bins and m balls.
func checkShape(x Cardinalities, n, m int) error {
	again, err := FromLevels(x.levels)
	if err != nil {
		return err
	}
	if !again.Equal(x) || again.bins != n || again.balls != m || x.bins != n || x.balls != m {
		return fmt.Errorf("want %d bins and %d balls in ascending levels, got %d and %d in %.200v", n, m, again.bins, again.balls, x)
	}
	return nil
}

func TestBinCardinalitiesKeepsItsTotals(t *testing.T) {
	src := stattest.Source(t)
	r := rand.New(src)
	sizes := [][2]int{{1, 0}, {1, MaxCount}, {MaxCount, 0}, {MaxCount, 1}, {MaxCount, MaxCount}, {2, MaxCount}, {1e6, 1e15}, {1e9, 1e17}}
	for len(sizes) < stattest.Runs(2000) {
		n, m := 1+r.IntN(1<<r.IntN(63)), r.IntN(1<<r.IntN(63))
		if min(n, m/n) < 1e4 {
			sizes = append(sizes, [2]int{n, m})
		}
	}
	for _, size := range sizes {
		x := noError(BinCardinalities(t.Context(), src, size[0], size[1], BaseCase(r.IntN(40))))
		if err := checkShape(x, size[0], size[1]); err != nil {
			t.Fatal(err)
		}
	}
}

// wantRefusal checks the kind of an error, and that its message has the given words.
func wantRefusal(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error of kind %q with %q", err, kind, words)
	}
}

func TestBinCardinalitiesRefusals(t *testing.T) {
	full := noError(FromLoads([]int{MaxCount, 0}))
	for words, c := range map[string]struct {
		n, m   int
		option Option
	}{
		"n is 0":                   {0, 1, BaseCase(1)},
		"bins must be at most":     {MaxCount + 1, 1, BaseCase(1)},
		"m is -1":                  {1, -1, BaseCase(1)},
		"balls must be at most":    {1, MaxCount + 1, BaseCase(1)},
		"BaseCase is -1":           {1, 1, BaseCase(-1)},
		"option is nil":            {1, 1, nil},
		"Using(99)":                {1, 1, Using(99)},
		"m, Using(Leap))":          {1, 1, Using(Leap)},
		"From has 2 bins but n is": {3, 1, From(full)},
		"From has 0 bins":          {3, 1, From(Cardinalities{})},
		"overflow":                 {2, 1, From(full)},
	} {
		_, err := BinCardinalities(t.Context(), stattest.Source(t), c.n, c.m, c.option)
		wantRefusal(t, err, ErrArgument, words)
	}
}

func TestOneChoiceCancelsInEveryLoop(t *testing.T) {
	wide := noError(BinCardinalities(t.Context(), stattest.Source(t), 1e8, 1e15))
	for name, call := range map[string]func(context.Context, rand.Source, Option) error{
		"Poissonized": func(ctx context.Context, src rand.Source, o Option) error {
			_, err := BinCardinalities(ctx, src, 1e9, 1e18, o)
			return err
		},
		"bin by bin": func(ctx context.Context, src rand.Source, o Option) error {
			_, err := BinCardinalities(ctx, src, 1e6, 1e15, o)
			return err
		},
		"singly": func(ctx context.Context, src rand.Source, o Option) error {
			_, err := BinCardinalities(ctx, src, 1e18, 1e18, BaseCase(1e18), o)
			return err
		},
		"combining": func(ctx context.Context, src rand.Source, o Option) error {
			_, err := CombineAndSum(ctx, src, wide, wide, o)
			return err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		src := &drawCounter{Source: stattest.Source(t)}
		err := call(ctx, src, Progress(func(float64) { cancel(); src.draws = 0 }))
		if !errors.Is(err, context.Canceled) || src.draws > 0 {
			t.Errorf("%s: %v, and %d draws after the cancellation", name, err, src.draws)
		}
		if err := call(ctx, src, Progress(nil)); !errors.Is(err, context.Canceled) || src.draws > 0 {
			t.Errorf("%s, cancelled beforehand: %v after %d draws", name, err, src.draws)
		}
		cancel()
	}
}

type drawCounter struct {
	rand.Source
	draws int
}

func (c *drawCounter) Uint64() uint64 {
	c.draws++
	return c.Source.Uint64()
}

func TestBinCardinalitiesReportsProgress(t *testing.T) {
	var shares []float64
	var methods []Method
	watched := noError(BinCardinalities(t.Context(), stattest.Source(t), 1e9, 1e16,
		Progress(func(f float64) { shares = append(shares, f) }), OnMethod(func(m Method) { methods = append(methods, m) })))
	if len(shares) < 5 || !slices.IsSorted(shares) || shares[0] > 0.3 || slices.Index(shares, 1) != len(shares)-1 {
		t.Errorf("progress went %v", shares)
	}
	if !slices.Equal(methods, []Method{Poissonized}) {
		t.Errorf("methods were %v", methods)
	}
	if !watched.Equal(noError(BinCardinalities(t.Context(), stattest.Source(t), 1e9, 1e16))) {
		t.Error("watching changed the result")
	}
}

func TestWarmThrowerAllocatesNothing(t *testing.T) {
	th := newThrower(t.Context(), stattest.Source(t), defaultBaseCase)
	var x, y, z []Level
	round := func() {
		x, y = noError(th.throw(x, 1e12, 1e12)), noError(th.throw(y, 1e12, 1e6))
		z = noError(th.sum(z, x, y))
	}
	for range 100 {
		round()
	}
	if allocations := testing.AllocsPerRun(100, round); allocations > 0 {
		t.Errorf("%v allocations a round", allocations)
	}
}

func TestTallyAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		span, calls := 1<<rapid.IntRange(0, 40).Draw(t, "bits"), rapid.IntRange(1, 2000).Draw(t, "calls")
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		var sums tally
		sums.reset(span/4, span/2, calls)
		counts := make(map[int]int)
		for range calls {
			load, bins := r.IntN(span), 1+r.IntN(3)
			sums.add(load, bins)
			counts[load] += bins
		}
		if got, want := sums.levels(nil), noError(FromCounts(counts)).levels; !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestTallyMemoryFollowsDistinctLoads(t *testing.T) {
	var sums tally
	sums.reset(0, MaxCount, 3*mergeAfter)
	for i := range 3 * mergeAfter {
		sums.add(i%3*1000, 1)
	}
	want := []Level{{0, mergeAfter}, {1000, mergeAfter}, {2000, mergeAfter}}
	if got := sums.levels(nil); !slices.Equal(got, want) || cap(sums.sparse) > 2*mergeAfter {
		t.Errorf("got %v in a list of %d", got, cap(sums.sparse))
	}
}
