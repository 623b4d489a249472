package result

import (
	"cmp"
	"slices"

	"binlab/sampling"
	"binlab/stdlib/table"
)

// A Trajectory holds the states of one run at its checkpoints. It shows and
// plots the gap; MaxLoad and Of choose other measures. Trace makes one.
//
//	var t Trajectory = Trace(TwoChoice(), 1000, Steps(1000, 10000, 1000))
//	t
type Trajectory struct {
	states  []sampling.Cardinalities
	origin  Origin
	measure string
	values  []float64
	custom  bool // the measure is the user's
}

// NewTrajectory takes over one or more states.
func NewTrajectory(states []sampling.Cardinalities, origin Origin) Trajectory {
	return Trajectory{states: states, origin: origin}.Gap()
}

// States returns the state at each checkpoint.
//
//	Trace(TwoChoice(), 1000, []int{500, 1000}).States()[0]
func (t Trajectory) States() []Cardinalities {
	require("States", t)
	states := make([]Cardinalities, len(t.states))
	for i := range states {
		states[i] = t.state(i)
	}
	return states
}

func (t Trajectory) state(i int) Cardinalities {
	origin := t.origin
	origin.Placed -= t.states[len(t.states)-1].Balls() - t.states[i].Balls()
	origin.Detail = joinParts("checkpoint "+table.Group(i)+" of a Trace", origin.Detail)
	return Cardinalities{t.states[i], origin}
}

// Values returns the measure at each checkpoint.
//
//	Trace(OneChoice(), 1000, Powers(10, 3, 9)).Values()
func (t Trajectory) Values() []float64 {
	require("Values", t)
	return slices.Clone(t.values)
}

// Gap returns the trajectory of the gap, which is what Trace returns.
//
//	Plot(Trace(TwoChoice(), 1000, 1e5).Gap())
func (t Trajectory) Gap() Trajectory {
	require("Gap", t)
	return t.by(gapName, false, Cardinalities.Gap)
}

// MaxLoad returns the trajectory of the maximum load in the same run.
//
//	Plot(Trace(OneChoice(), 1e6, 1e7).MaxLoad())
func (t Trajectory) MaxLoad() Trajectory {
	require("MaxLoad", t)
	return t.by(maxLoadName, false, func(x Cardinalities) float64 { return float64(x.MaxLoad()) })
}

// Of returns the trajectory of what f computes from each state, under this name.
//
//	t := Trace(TwoChoice(), 1000, Steps(500, 3000, 500))
//	t.Of("empty bins", func(x Cardinalities) float64 { return float64(x.Count(0)) })
func (t Trajectory) Of(name string, f func(Cardinalities) float64) Trajectory {
	require("Of", t)
	return t.by(cmp.Or(name, "value"), true, f)
}

func (t Trajectory) by(measure string, custom bool, f func(Cardinalities) float64) Trajectory {
	t.measure, t.custom, t.values = measure, custom, evaluate(f, len(t.states), t.state)
	return t
}

// MIMEBundle implements [Displayable].
func (t Trajectory) MIMEBundle() map[string]string { return view(t).Bundle() }
func (t Trajectory) String() string                { return view(t).Text() }

func (t Trajectory) empty() string { return adviceIf(t.states == nil, "Trajectory", "Trace") }

func (t Trajectory) describe() string { return t.origin.describe(t.states[len(t.states)-1], "one run") }

func (t Trajectory) table() table.Table {
	gaps := floatCells(t.Gap().values)
	values, balls := floatCells(t.values), sizeCells(t.states, sampling.Cardinalities.Balls)
	columns := []table.Column{{Name: "balls"}, {Name: "min load"}, {Name: maxLoadName}, {Name: gapName}}
	if t.custom {
		columns = append(columns, table.Column{Name: t.measure})
	}
	return table.Table{
		Title: t.origin.Process, Notes: []string{t.describe()}, Columns: columns, Len: len(t.states),
		Row: func(i int) []table.Cell {
			x := t.states[i]
			return []table.Cell{balls[i], table.Int(x.MinLoad()), table.Int(x.MaxLoad()), gaps[i], values[i]}[:len(columns)]
		},
	}
}
