package sampling

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"binlab/sampling/internal/stattest"
)

// enumerateMatchings returns the exact laws of the joint table and of the sum, over all permutations.
func enumerateMatchings(x, y []int) (tables, sums map[string]float64) {
	tables, sums = make(map[string]float64), make(map[string]float64)
	orders := combin.Permutations(len(x), len(x))
	for _, order := range orders {
		var table [10][10]int
		loads := make([]int, len(x))
		for i, k := range order {
			table[x[i]][y[k]]++
			loads[i] = x[i] + y[k]
		}
		var cells []Cell
		for i, row := range table {
			for k, bins := range row {
				if bins > 0 {
					cells = append(cells, Cell{i, k, bins})
				}
			}
		}
		tables[fmt.Sprint(cells)] += 1 / float64(len(orders))
		sums[noError(FromLoads(loads)).String()] += 1 / float64(len(orders))
	}
	return tables, sums
}

func TestCombineMatchesEnumeration(t *testing.T) {
	for _, c := range [][2][]int{
		{{0, 0, 0, 1, 1, 2, 5}, {0, 0, 1, 1, 1, 3, 3}},
		{{0, 1, 2, 3, 9}, {1, 2, 4, 6, 8}},
		{{4, 4, 4, 4}, {0, 1, 1, 7}},
		{{0, 0, 0, 1, 1, 1}, {0, 1, 2, 3, 4, 4}},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			src, x, y := stattest.Source(t), noError(FromLoads(c[0])), noError(FromLoads(c[1]))
			tables, sums := enumerateMatchings(c[0], c[1])
			check := func(what string, law map[string]float64, draw func() any) {
				if err := stattest.ChiSquare(stattest.Tally(stattest.Runs(10_000), func() string { return fmt.Sprint(draw()) }), law); err != nil {
					t.Errorf("%s: %v", what, err)
				}
			}
			check("Combine", tables, func() any { return noError(Combine(t.Context(), src, x, y)).Cells() })
			check("Joint.Sum", sums, func() any { return noError(Combine(t.Context(), src, x, y)).Sum() })
			check("CombineAndSum", sums, func() any { return noError(CombineAndSum(t.Context(), src, x, y)) })
		})
	}
}

// centred returns each load less the mean load, and the sum of their squares over the bins.
func centred(x Cardinalities) (deviation func(load int) float64, squares float64) {
	deviation = func(load int) float64 {
		return float64(load-x.balls/x.bins) - float64(x.balls%x.bins)/float64(x.bins)
	}
	for _, l := range x.levels {
		squares += deviation(l.Load) * deviation(l.Load) * float64(l.Bins)
	}
	return deviation, squares
}

// checkIndependence uses the exact moments of the loads' covariance under a uniform matching.
func checkIndependence(x, y Cardinalities, runs int, draw func() Joint) error {
	dx, xx := centred(x)
	dy, yy := centred(y)
	return stattest.Moments(stattest.Draw(runs, func() float64 {
		sum := 0.0
		for _, c := range draw().cells {
			sum += dx(c.X) * dy(c.Y) * float64(c.Bins)
		}
		return sum
	}), 0, xx*yy/float64(x.bins-1))
}

func TestCombineIsUniformAtAnySize(t *testing.T) {
	for _, size := range [][3]int{{1e18, 1e18, 1e17}, {MaxCount, 2e18, 1e9}, {1e4, 1e6, 1e4}, {200, 1e15, 1e17}} {
		src := stattest.Source(t)
		x := noError(BinCardinalities(t.Context(), src, size[0], size[1]))
		y := noError(BinCardinalities(t.Context(), src, size[0], size[2]))
		if err := checkIndependence(x, y, stattest.Runs(2000), func() Joint { return noError(Combine(t.Context(), src, x, y)) }); err != nil {
			t.Errorf("sizes %v: %v", size, err)
		}
	}
}

func TestIndependenceCheckRejectsARotation(t *testing.T) {
	const n = 50
	r, loads := rand.New(stattest.Source(t)), make([]int, n)
	for i := range loads {
		loads[i] = i
	}
	x := noError(FromLoads(loads))
	// Each bin meets each other with the right probability, but not independently.
	rotated := func() (j Joint) {
		shift := r.IntN(n)
		for i := range n {
			j.cells = append(j.cells, Cell{i, (i + shift) % n, 1})
		}
		return j
	}
	if checkIndependence(x, x, 2000, rotated) == nil {
		t.Error("a rotation passed as a uniform matching")
	}
}

func TestJointKeepsItsMargins(t *testing.T) {
	for _, size := range [][3]int{{1, 5, 0}, {1e18, 1e18, 1e17}, {1e5, 2e18, 2e18}, {1e6, 1e10, 1e6}} {
		src, n := stattest.Source(t), size[0]
		x, y := noError(BinCardinalities(t.Context(), src, n, size[1])), noError(BinCardinalities(t.Context(), src, n, size[2]))
		j := noError(Combine(t.Context(), src, x, y))
		rows, columns := make(map[int]int), make(map[int]int)
		for _, c := range j.Cells() {
			rows[c.X] += c.Bins
			columns[c.Y] += c.Bins
			if c.Bins < 1 || j.Count(c.X, c.Y) != c.Bins {
				t.Fatalf("cell %v has count %d", c, j.Count(c.X, c.Y))
			}
		}
		if !noError(FromCounts(rows)).Equal(j.X()) || !noError(FromCounts(columns)).Equal(j.Y()) || !j.X().Equal(x) || !j.Y().Equal(y) {
			t.Errorf("sizes %v: the margins changed", size)
		}
		if j.Bins() != n || j.Count(-1, 0) != 0 || j.Count(x.MaxLoad(), y.MaxLoad()+1) != 0 {
			t.Errorf("sizes %v: bins outside the table", size)
		}
		for _, sum := range []Cardinalities{j.Sum(), noError(CombineAndSum(t.Context(), src, x, y))} {
			if err := checkShape(sum, n, size[1]+size[2]); err != nil {
				t.Error(err)
			}
		}
	}
	if zero := (Joint{}); zero.Sum().Bins() != 0 || zero.Count(0, 0) != 0 {
		t.Error("the zero Joint has bins")
	}
}

// evenLevels returns count levels of bins bins each, whose loads are step apart.
func evenLevels(count, step, bins int) Cardinalities {
	levels := make([]Level, count)
	for i := range levels {
		levels[i] = Level{i * step, bins}
	}
	return fromSorted(levels)
}

func TestCombineRefusals(t *testing.T) {
	two, three, full := evenLevels(2, 1, 1), evenLevels(3, 1, 1), noError(FromLoads([]int{MaxCount, 0}))
	for words, c := range map[string]struct {
		x, y Cardinalities
		opts []Option
		kind error
	}{
		"x has 2 bins but y has 3": {two, three, nil, ErrArgument},
		"x has 0 bins":             {Cardinalities{}, Cardinalities{}, nil, ErrArgument},
		"overflow":                 {full, two, nil, ErrArgument},
		"do not apply":             {two, two, []Option{Using(Leap)}, ErrArgument},
		"16777216":                 {evenLevels(5000, 1, 1e4), evenLevels(5000, 5000, 1e4), nil, ErrLimit},
	} {
		src := &drawCounter{Source: stattest.Source(t)}
		_, err := Combine(t.Context(), src, c.x, c.y, c.opts...)
		wantRefusal(t, err, c.kind, words)
		_, err = CombineAndSum(t.Context(), src, c.x, c.y, c.opts...)
		wantRefusal(t, err, c.kind, words)
		if src.draws > 0 {
			t.Errorf("%q came after %d draws", words, src.draws)
		}
	}
}

func TestMostSumsIsABound(t *testing.T) {
	outlier := append(evenLevels(5000, 1, 1).Levels(), Level{1e15, 1})
	for _, c := range []struct {
		x, y []Level
		want int
	}{
		{evenLevels(10, 1, 1).levels, evenLevels(5, 1, 1).levels, 14},
		{evenLevels(10, 100, 1).levels, evenLevels(5, 1, 1).levels, 50},
		{outlier, outlier[:5000], 14999},
	} {
		if got := mostSums(c.x, c.y); got < c.want || got > 2*c.want || got != mostSums(c.y, c.x) {
			t.Errorf("got a bound of %d on %d sums", got, c.want)
		}
	}
}
