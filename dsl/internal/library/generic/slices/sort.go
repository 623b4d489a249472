package slices

import (
	"cmp"
	"iter"
	"sort"
)

// Sort leaves the common element types to compiled code.
func Sort[S ~[]E, E cmp.Ordered](x S) {
	switch elements := any([]E(x)).(type) {
	case []int:
		sort.Ints(elements)
	case []float64:
		sort.Float64s(elements)
	case []string:
		sort.Strings(elements)
	default:
		sort.Slice(elements, func(i, j int) bool { return cmp.Less(x[i], x[j]) })
	}
}

// SortFunc orders equal elements as Go does, because sort.Slice runs the same algorithm.
func SortFunc[S ~[]E, E any](x S, compare func(a, b E) int) {
	sort.Slice([]E(x), func(i, j int) bool { return compare(x[i], x[j]) < 0 })
}

func SortStableFunc[S ~[]E, E any](x S, compare func(a, b E) int) {
	sort.SliceStable([]E(x), func(i, j int) bool { return compare(x[i], x[j]) < 0 })
}

func IsSorted[S ~[]E, E cmp.Ordered](x S) bool { return IsSortedFunc(x, cmp.Compare[E]) }

func IsSortedFunc[S ~[]E, E any](x S, compare func(a, b E) int) bool {
	return sort.SliceIsSorted([]E(x), func(i, j int) bool { return compare(x[i], x[j]) < 0 })
}

func Sorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	elements := Collect(seq)
	Sort(elements)
	return elements
}

func SortedFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	elements := Collect(seq)
	SortFunc(elements, compare)
	return elements
}

func SortedStableFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	elements := Collect(seq)
	SortStableFunc(elements, compare)
	return elements
}
