package sampling

import "slices"

// mergeAfter is the length up to which a tally's list is left unmerged.
const mergeAfter = 1 << 20

// A tally adds up bins by load: in an array where loads are dense, and in a list elsewhere.
type tally struct {
	low     int
	dense   []int   // bins of load low+i
	sparse  []Level // other loads
	merged  int     // length of sparse when it was last merged
	scratch []Level
}

// reset empties the tally, for about as many calls of add, most with a load from low to high.
func (t *tally) reset(low, high, calls int) {
	span := high - low + 1
	if span > MaxLevels || span/8 > calls {
		span = 0
	}
	t.low, t.sparse, t.merged = low, t.sparse[:0], 0
	if span == 0 {
		t.sparse = slices.Grow(t.sparse, min(calls, mergeAfter))
	}
	t.dense = slices.Grow(t.dense[:0], span)[:span]
	clear(t.dense)
}

func (t *tally) add(load, bins int) {
	if i := load - t.low; uint(i) < uint(len(t.dense)) {
		t.dense[i] += bins
		return
	}
	t.addSparse(Level{load, bins})
}

// addSparse merges the list whenever it has doubled, so that memory follows the distinct loads.
func (t *tally) addSparse(l Level) {
	t.sparse = append(t.sparse, l)
	if len(t.sparse) > 2*t.merged+mergeAfter {
		t.merge()
	}
}

func (t *tally) merge() {
	if len(t.sparse) < 256 {
		slices.SortFunc(t.sparse, byLoad)
	} else {
		t.radixSort()
	}
	t.sparse = mergeEqualLoads(t.sparse)
	t.merged = len(t.sparse)
}

// radixSort sorts the list several times faster than comparisons would, which also keeps the wait for
// a cancellation short.
func (t *tally) radixSort() {
	const digitBits, mask = 11, 1<<11 - 1
	low, high := slices.MinFunc(t.sparse, byLoad).Load, slices.MaxFunc(t.sparse, byLoad).Load
	t.scratch = slices.Grow(t.scratch[:0], len(t.sparse))[:len(t.sparse)]
	for shift := 0; (high-low)>>shift > 0; shift += digitBits {
		var next [mask + 1]int
		for _, l := range t.sparse {
			next[(l.Load-low)>>shift&mask]++
		}
		position := 0
		for digit, count := range next {
			next[digit] = position
			position += count
		}
		for _, l := range t.sparse {
			digit := (l.Load - low) >> shift & mask
			t.scratch[next[digit]] = l
			next[digit]++
		}
		t.sparse, t.scratch = t.scratch, t.sparse
	}
}

// levels overwrites dst with the totals, by ascending load.
func (t *tally) levels(dst []Level) []Level {
	t.merge()
	count := len(t.sparse)
	for _, bins := range t.dense {
		count += min(bins, 1)
	}
	below, _ := slices.BinarySearchFunc(t.sparse, Level{Load: t.low}, byLoad)
	dst = append(slices.Grow(dst[:0], count), t.sparse[:below]...)
	for i, bins := range t.dense {
		if bins > 0 {
			dst = append(dst, Level{t.low + i, bins})
		}
	}
	return append(dst, t.sparse[below:]...)
}
