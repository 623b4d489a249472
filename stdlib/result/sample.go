package result

import (
	"slices"

	"binlab/sampling"
	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/table"
)

// A Sample holds independent runs of one process. It displays the distribution
// of the maximum load and the gap. Trials makes one.
//
//	var s Sample = Trials(TwoChoice(), 1e4, 1e4, 100)
//	s
type Sample struct {
	runs   []sampling.Cardinalities
	origin Origin
}

// NewSample takes over one or more runs, all with the same numbers of bins and balls.
func NewSample(runs []sampling.Cardinalities, origin Origin) Sample { return Sample{runs, origin} }

// SampleParts returns the parts of s, which the caller must not change.
func SampleParts(function string, s Sample) ([]sampling.Cardinalities, Origin) {
	require(function, s)
	return s.runs, s.origin
}

// Len returns the number of runs.
//
//	Trials(OneChoice(), 100, 100, 25).Len()
func (s Sample) Len() int {
	require("Len", s)
	return len(s.runs)
}

// Runs returns the result of each run.
//
//	Trials(OneChoice(), 100, 100, 25).Runs()[3]
func (s Sample) Runs() []Cardinalities {
	require("Runs", s)
	runs := make([]Cardinalities, len(s.runs))
	for i := range runs {
		runs[i] = s.run(i)
	}
	return runs
}

func (s Sample) run(i int) Cardinalities {
	origin := s.origin
	origin.Trial = i
	return Cardinalities{s.runs[i], origin}
}

// MaxLoad returns the distribution of the maximum load.
//
//	Trials(OneChoice(), 1e18, 1e18, 1000).MaxLoad()
func (s Sample) MaxLoad() Distribution {
	require("MaxLoad", s)
	return s.ofWhole(maxLoadName, sampling.Cardinalities.MaxLoad)
}

// Count returns the distribution of the number of bins with exactly this load.
//
//	Trials(OneChoice(), 1e6, 1e6, 1000).Count(0)
func (s Sample) Count(load int) Distribution {
	require("Count", s)
	return s.ofWhole("bins with load "+table.Group(load), func(x sampling.Cardinalities) int { return x.Count(load) })
}

func (s Sample) ofWhole(measure string, f func(sampling.Cardinalities) int) Distribution {
	values := make([]int, len(s.runs))
	for i, run := range s.runs {
		values[i] = f(run)
	}
	base, offsets := offsetsOf(values)
	return s.distribution(measure, base, offsets)
}

func offsetsOf(values []int) (base int, offsets []float64) {
	base, offsets = baseFor(slices.Min(values), slices.Max(values)), make([]float64, len(values))
	for i, value := range values {
		offsets[i] = float64(value - base)
	}
	return base, offsets
}

// Gap returns the distribution of the maximum load minus m/n.
//
//	Trials(TwoChoice(), 1000, 1e5, 100).Gap()
func (s Sample) Gap() Distribution {
	require("Gap", s)
	gaps := make([]float64, len(s.runs))
	for i, run := range s.runs {
		gaps[i] = run.Gap()
	}
	d := s.distribution(gapName, 0, gaps)
	// Gaps differ by whole balls, so a generous tolerance confuses none.
	d.stepsOfOneBall, d.tolerance = true, 0.005
	return d
}

const (
	gapName     = "gap"
	maxLoadName = "max load"
)

// Of returns the distribution of any finite number that f computes from a run.
//
//	Trials(OneChoice(), 1000, 1000, 500).Of(func(x Cardinalities) float64 {
//		return float64(x.AtLeast(3)) / float64(x.Bins())
//	})
func (s Sample) Of(f func(Cardinalities) float64) Distribution {
	require("Of", s)
	return s.of("value", f)
}

func (s Sample) of(measure string, f func(Cardinalities) float64) Distribution {
	values := evaluate(f, len(s.runs), s.run)
	for i, v := range values {
		if !notFinite(v) {
			continue
		}
		if s.origin.Partial == "" {
			panic(badcall.New("Of", "f returned %v for run %d: return a finite number for every run", v, i))
		}
		values[i] = 0 // a shard's stand-in must not stop the script
	}
	return s.distribution(measure, 0, values)
}

// evaluate calls a user's function on count states.
func evaluate(f func(Cardinalities) float64, count int, state func(i int) Cardinalities) []float64 {
	if f == nil {
		panic(badcall.New("Of", "f is nil: pass a func(x Cardinalities) float64"))
	}
	values := make([]float64, count)
	for i := range values {
		values[i] = f(state(i))
	}
	return values
}

// Named returns the same runs under another name, for tables and legends.
//
//	Plot(Trials(OneChoice(), 1e3, 1e3, 100).Named("small"), Trials(OneChoice(), 1e9, 1e9, 100).Named("large"))
func (s Sample) Named(name string) Sample {
	require("Named", s)
	s.origin = s.origin.named(name)
	return s
}

// MIMEBundle implements [Displayable].
func (s Sample) MIMEBundle() map[string]string { return view(s).Bundle() }
func (s Sample) String() string                { return view(s).Text() }

func (s Sample) empty() string    { return adviceIf(len(s.runs) == 0, "Sample", "Trials") }
func (s Sample) describe() string { return s.origin.describe(s.runs[0], plural(len(s.runs), "run")) }

// table is that of the gap, with the maximum load beside each value.
func (s Sample) table() table.Table {
	gap := s.Gap()
	t := gap.table()
	loads, width := s.MaxLoad().classes()
	if width > 0 || len(loads) != t.Len {
		return t
	}
	row := t.Row
	t.Columns = slices.Insert(t.Columns, 0, table.Column{Name: maxLoadName})
	t.Row = func(i int) []table.Cell { return append([]table.Cell{loads[i].label}, row(i)...) }
	return t
}
