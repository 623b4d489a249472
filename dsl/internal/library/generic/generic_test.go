package generic_test

import (
	realcmp "cmp"
	"fmt"
	realmaps "maps"
	"math"
	"math/rand/v2"
	realslices "slices"
	"testing"

	"binlab/dsl/internal/library/generic/cmp"
	"binlab/dsl/internal/library/generic/iter"
	"binlab/dsl/internal/library/generic/maps"
	"binlab/dsl/internal/library/generic/slices"
)

type list = []float64

// outcome includes what became of the argument's whole array.
func outcome(call func(list) any, s list) (text string) {
	s = append(make(list, 0, cap(s)), s...)
	defer func() {
		if recover() != nil {
			text = "panic"
		}
	}()
	return fmt.Sprint(call(s), s[:cap(s)])
}

func pair[A, B any](a A, b B) any { return []any{a, b} }

func TestSlicesAgreeWithGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	byWhole := func(a, b float64) int { return realcmp.Compare(math.Floor(a), math.Floor(b)) }
	near := func(a, b float64) bool { return math.Abs(a-b) < 1 }
	small := func(a float64) bool { return a < 1 }
	for range 500 {
		size := random.IntN(30)
		s := make(list, size, size+random.IntN(4))
		for i := range s {
			s[i] = list{0, 0.5, 1, 1.5, 2, 3, 3.5, math.NaN()}[random.IntN(7+size%2)]
		}
		i, j := random.IntN(size+1), random.IntN(size+1)
		for name, twins := range map[string][2]func(list) any{
			"Sort":         {func(s list) any { slices.Sort(s); return 0 }, func(s list) any { realslices.Sort(s); return 0 }},
			"SortFunc":     {func(s list) any { slices.SortFunc(s, byWhole); return 0 }, func(s list) any { realslices.SortFunc(s, byWhole); return 0 }},
			"Reverse":      {func(s list) any { slices.Reverse(s); return 0 }, func(s list) any { realslices.Reverse(s); return 0 }},
			"Insert":       {func(s list) any { return slices.Insert(s, i, s[j:]...) }, func(s list) any { return realslices.Insert(s, i, s[j:]...) }},
			"Delete":       {func(s list) any { return slices.Delete(s, i, j) }, func(s list) any { return realslices.Delete(s, i, j) }},
			"Replace":      {func(s list) any { return slices.Replace(s, i, j, 7, 8) }, func(s list) any { return realslices.Replace(s, i, j, 7, 8) }},
			"DeleteFunc":   {func(s list) any { return slices.DeleteFunc(s, small) }, func(s list) any { return realslices.DeleteFunc(s, small) }},
			"CompactFunc":  {func(s list) any { return slices.CompactFunc(s, near) }, func(s list) any { return realslices.CompactFunc(s, near) }},
			"Max":          {func(s list) any { return slices.Max(s) }, func(s list) any { return realslices.Max(s) }},
			"MinFunc":      {func(s list) any { return slices.MinFunc(s, byWhole) }, func(s list) any { return realslices.MinFunc(s, byWhole) }},
			"Compare":      {func(s list) any { return slices.Compare(s[i:], s[j:]) }, func(s list) any { return realslices.Compare(s[i:], s[j:]) }},
			"Equal":        {func(s list) any { return slices.Equal(s[i:], s[j:]) }, func(s list) any { return realslices.Equal(s[i:], s[j:]) }},
			"Repeat":       {func(s list) any { return slices.Repeat(s, i) }, func(s list) any { return realslices.Repeat(s, i) }},
			"Concat":       {func(s list) any { return slices.Concat(s[i:], s[j:]) }, func(s list) any { return realslices.Concat(s[i:], s[j:]) }},
			"Chunk":        {func(s list) any { return slices.Collect(slices.Chunk(s, i)) }, func(s list) any { return realslices.Collect(realslices.Chunk(s, i)) }},
			"BinarySearch": {func(s list) any { return pair(slices.BinarySearch(s, 1)) }, func(s list) any { return pair(realslices.BinarySearch(s, 1)) }},
			"Backward":     {func(s list) any { return maps.Collect(slices.Backward(s)) }, func(s list) any { return realmaps.Collect(realslices.Backward(s)) }},
			"cmp.Compare":  {func(s list) any { return cmp.Compare(s[i], s[j]) }, func(s list) any { return realcmp.Compare(s[i], s[j]) }},
		} {
			if got, want := outcome(twins[0], s), outcome(twins[1], s); got != want {
				t.Fatalf("%s on %v with i=%d j=%d:\ngot  %s\nwant %s", name, s, i, j, got, want)
			}
		}
	}
}

func TestPullStopsItsIterator(t *testing.T) {
	ended := false
	next, stop := iter.Pull2(func(yield func(int, string) bool) {
		ended = yield(1, "a") && !yield(2, "b")
	})
	first, second := fmt.Sprintln(next()), fmt.Sprintln(next())
	stop()
	if got := first + second + fmt.Sprintln(next()); got != "1 a true\n2 b true\n0  false\n" || !ended {
		t.Errorf("got %q, ended %v", got, ended)
	}
}
