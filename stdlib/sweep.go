package stdlib

import (
	"errors"
	"fmt"
	"math"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/process"
	"binlab/stdlib/result"
	"binlab/stdlib/table"
)

// Compare runs Trials of each process, and shows them side by side.
//
//	Compare([]Process{OneChoice(), OnePlusBeta(0.5), TwoChoice()}, 1e4, 1e4, 100)
func (l *Lab) Compare(processes []process.Process, n, m, count int, options ...Option) result.Comparison {
	return l.sweep("Compare", processes, n, m, count, options)
}

// Sweep runs Trials for each value of n, of m, or of a process's parameter.
//
//   - processes is a Process, a []Process, a Family from Vary, or a []Family.
//   - n is a number or a list, such as Powers(10, 3, 12).
//   - m is a number, a list if n is not, PerBin(balls), or any func(n int) int.
//
// With a Family, the parameter is the x axis, and each size gets its own line.
//
//	lazy := Rule("lazy", func(a, b int) bool { return a > b+1 })
//	s := Sweep([]Process{lazy, TwoChoice()}, Powers(10, 2, 5), PerBin(1), 20)
//	Show(s, Plot(s))
func (l *Lab) Sweep(processes, n, m any, count int, options ...Option) result.Comparison {
	return l.sweep("Sweep", processes, n, m, count, options)
}

func (l *Lab) sweep(function string, processes, n, m any, count int, options []Option) result.Comparison {
	s := newSettings(function, options)
	plan, err := newPlan(processes, n, m)
	badcall.Check(function, err)
	badcall.Check(function, checkCount(count, len(plan.points)))
	total := 0.0
	for _, point := range plan.points {
		badcall.Check(function, plan.locate(point, experiment{point.process(), point.n, point.m, s}.check()))
		total += point.cost()
	}

	report, end := l.progress(function)
	defer end()
	first, memory, done := l.seeds.take(len(plan.points)), new(budget), 0.0
	rows := make([]result.Row, len(plan.points))
	for i, point := range plan.points {
		e := experiment{point.process(), point.n, point.m, s}
		badcall.Check(function, plan.locate(point, e.check()))
		sample, err := l.sample(e, count, draw{first.seed, first.number + i}, memory, func(fraction float64) {
			report((done + fraction*point.cost()) / total)
		})
		if err != nil {
			badcall.Check(function, plan.locate(point, fmt.Errorf("%s: %w", e.process.Name(), err)))
		}
		rows[i], done = result.Row{X: point.x, Line: point.line, Sample: sample}, done+point.cost()
	}
	return result.NewComparison(plan.axis, plan.axisIsSize, rows)
}

// A plan is the rows of a sweep, before they run.
type plan struct {
	axis       string
	axisIsSize bool
	points     []point
}

type point struct {
	size
	x       any
	line    int
	process func() process.Process
}

// cost is a rough count of steps, to steady the progress bar.
func (s size) cost() float64 {
	m := float64(s.m)
	return 1000 + min(m, 2000*m/math.Cbrt(float64(s.n)*float64(s.n)))
}

// locate says at which point of the axis an error arose.
func (p plan) locate(at point, err error) error {
	if err == nil || p.axis == "" {
		return err
	}
	return fmt.Errorf("at %s = %v: %w", p.axis, at.x, err)
}

func newPlan(processes, n, m any) (plan, error) {
	axis, sizes, err := sizesOf(n, m)
	if err != nil {
		return plan{}, err
	}
	items, isList := numbers.List(processes)
	if !isList {
		items = []any{processes}
	}
	if len(items) == 0 {
		return plan{}, errors.New("processes is empty: pass at least one, as in []Process{OneChoice(), TwoChoice()}")
	}
	if _, ok := items[0].(process.Family); ok {
		return planOverParameter(items, sizes)
	}
	if len(items) > maxRuns/len(sizes) {
		return plan{}, errTooManyRows()
	}
	p := plan{axis: axis, axisIsSize: axis != ""}
	for _, size := range sizes {
		for line, item := range items {
			one, ok := item.(process.Process)
			if !ok {
				return plan{}, errProcesses(item)
			}
			p.points = append(p.points, point{size, size.on(axis), line, func() process.Process { return one }})
		}
	}
	return p, nil
}

func planOverParameter(families []any, sizes []size) (plan, error) {
	var p plan
	for i, item := range families {
		family, ok := item.(process.Family)
		if !ok {
			return plan{}, errProcesses(item)
		}
		parameter, members, err := process.Members(family)
		switch {
		case err != nil:
			return plan{}, err
		case i > 0 && parameter != p.axis:
			return plan{}, fmt.Errorf("one Family varies %q and another %q: sweep them apart, or give the parameters one name", p.axis, parameter)
		case len(members) > (maxRuns-len(p.points))/len(sizes):
			return plan{}, errTooManyRows()
		}
		p.axis = parameter
		for k, size := range sizes {
			for _, member := range members {
				p.points = append(p.points, point{size, member.Value, i*len(sizes) + k, member.Process})
			}
		}
	}
	return p, nil
}

func errProcesses(item any) error {
	return fmt.Errorf("processes has a value %s: pass only processes, such as Rule(name, q), or only families from Vary", numbers.Describe(item))
}

func errTooManyRows() error {
	return fmt.Errorf("the sweep has more than %s rows: pass shorter lists", table.Group(maxRuns))
}
