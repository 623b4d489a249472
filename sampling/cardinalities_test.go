package sampling

import (
	"slices"
	"testing"
)

func TestCardinalitiesAccessors(t *testing.T) {
	x := noError(FromLoads([]int{5, 2, 2, 9, 2}))
	got := []int{x.Bins(), x.Balls(), x.MinLoad(), x.MaxLoad(), x.Count(2), x.Count(3), x.Count(-1), x.AtLeast(-1), x.AtLeast(3), x.AtLeast(9), x.AtLeast(10)}
	if want := []int{5, 20, 2, 9, 3, 0, 0, 5, 2, 1, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	x.Levels()[0].Bins = 99
	if x.String() != "{2:3 5:1 9:1}" {
		t.Errorf("got %v after changing a copy of its levels", x)
	}
	var zero Cardinalities
	if zero.MinLoad()+zero.MaxLoad()+zero.AtLeast(0)+zero.Count(0) != 0 || zero.Gap() != 0 {
		t.Error("the zero value has bins")
	}
}

func TestConstructorsAgree(t *testing.T) {
	want := noError(FromLoads([]int{1, 4, 1}))
	levels := []Level{{4, 1}, {0, 0}, {1, 1}, {1, 0}, {1, 1}, {MaxCount + 1, 0}}
	for _, got := range []Cardinalities{noError(FromCounts(map[int]int{1: 2, 4: 1, 7: 0})), noError(FromLevels(levels))} {
		if !got.Equal(want) || got.Bins() != 3 || got.Balls() != 6 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if levels[0] != (Level{4, 1}) {
		t.Error("FromLevels changed its argument")
	}
}

func TestGapIsExactForHugeLoads(t *testing.T) {
	for want, counts := range map[float64]map[int]int{
		0:       {1e18: 4},
		0.75:    {1e18: 3, 1e18 + 1: 1},
		1.0 / 3: {1e18: 1, 1e18 + 1: 2},
		3:       {1e18 - 3: 1, 1e18 + 3: 1},
		0x1p-60: {2: 1, 3: 1<<60 - 1},
	} {
		if got := noError(FromCounts(counts)).Gap(); got != want {
			t.Errorf("the gap of %v is %v, want %v", counts, got, want)
		}
	}
}

func TestConstructorRefusals(t *testing.T) {
	for words, levels := range map[string][]Level{
		"no bins":            {{3, 0}},
		"a load is -1":       {{-1, 1}},
		"load 2 has -1 bins": {{2, -1}},
		"bins overflow":      {{0, MaxCount}, {0, 1}},
		"balls overflow":     {{1 << 32, 1 << 32}},
		"smaller loads":      {{1, 1}, {MaxCount, 1}},
	} {
		_, err := FromLevels(levels)
		wantRefusal(t, err, ErrArgument, words)
	}
}
