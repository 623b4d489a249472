package sampling

import (
	"cmp"
	"slices"
)

// A Cell is the number of bins with load X in one result and load Y in another.
type Cell struct{ X, Y, Bins int }

// A Joint says how many bins have each pair of loads in two results over the same bins. [Combine]
// makes one. It is immutable. The zero value has no bins.
type Joint struct {
	cells []Cell
	x, y  Cardinalities
}

// Bins returns the number of bins, n.
func (j Joint) Bins() int { return j.x.bins }

// X returns the first of the two results: the table's row totals.
func (j Joint) X() Cardinalities { return j.x }

// Y returns the second of the two results: the table's column totals.
func (j Joint) Y() Cardinalities { return j.y }

// Count returns the number of bins with load i in the first result and load k in the second.
func (j Joint) Count(i, k int) int {
	at, found := slices.BinarySearchFunc(j.cells, Cell{X: i, Y: k}, func(a, b Cell) int {
		return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
	})
	if !found {
		return 0
	}
	return j.cells[at].Bins
}

// Cells returns a copy of the cells that hold a bin, ascending by X and then by Y.
func (j Joint) Cells() []Cell { return slices.Clone(j.cells) }

// Sum returns the cardinalities of the two loads added up.
func (j Joint) Sum() Cardinalities {
	var t tally
	t.reset(j.x.MinLoad()+j.y.MinLoad(), j.x.MaxLoad()+j.y.MaxLoad(), len(j.cells))
	for _, c := range j.cells {
		t.add(c.X+c.Y, c.Bins)
	}
	return fromSorted(t.levels(nil))
}
