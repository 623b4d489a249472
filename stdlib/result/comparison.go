package result

import (
	"cmp"
	"regexp"
	"slices"

	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/table"
)

// A Comparison holds one Sample for each row of a Compare or a Sweep. It shows
// the gap; MaxLoad and Of show other measures of the same runs.
//
//	var c Comparison = Compare([]Process{OneChoice(), TwoChoice()}, 1e4, 1e4, 100)
//	c.MaxLoad()
type Comparison struct {
	axis          string // "" for Compare
	axisIsSize    bool   // the axis is n or m, not a parameter that may have the same name
	rows          []Row
	distributions []Distribution
}

// A Row is one sample of a Comparison.
type Row struct {
	// X is the int or float64 on the swept axis.
	X any
	// Line numbers the line of the plot, from 0.
	Line   int
	Sample Sample
}

// NewComparison takes over one or more rows with equally many runs and the same
// options. The axis is "n", "m", the name of a parameter, or "" if nothing is swept.
func NewComparison(axis string, isSize bool, rows []Row) Comparison {
	return Comparison{axis: axis, axisIsSize: isSize, rows: rows}.by(Sample.Gap)
}

func (c Comparison) by(measure func(Sample) Distribution) Comparison {
	c.distributions = make([]Distribution, len(c.rows))
	for i, row := range c.rows {
		c.distributions[i] = measure(row.Sample)
	}
	return c
}

// Gap returns the comparison of the gaps, which is what Compare and Sweep return.
//
//	Compare([]Process{OneChoice(), TwoChoice()}, 1000, 1000, 50).MaxLoad().Gap()
func (c Comparison) Gap() Comparison {
	require("Gap", c)
	return c.by(Sample.Gap)
}

// MaxLoad returns the comparison of the maximum loads in the same runs.
//
//	Sweep(OneChoice(), Powers(10, 3, 18), PerBin(1), 100).MaxLoad()
func (c Comparison) MaxLoad() Comparison {
	require("MaxLoad", c)
	return c.by(Sample.MaxLoad)
}

// Of returns the comparison of what f computes from each run, under this name.
//
//	c := Compare([]Process{OneChoice(), TwoChoice()}, 1000, 1000, 50)
//	c.Of("empty bins", func(x Cardinalities) float64 { return float64(x.Count(0)) })
func (c Comparison) Of(name string, f func(Cardinalities) float64) Comparison {
	require("Of", c)
	return c.by(func(s Sample) Distribution { return s.of(cmp.Or(name, "value"), f) })
}

// Samples returns the sample of each row, in the table's order.
//
//	Compare([]Process{OneChoice(), TwoChoice()}, 1000, 1000, 50).Samples()[1]
func (c Comparison) Samples() []Sample {
	require("Samples", c)
	samples := make([]Sample, len(c.rows))
	for i, row := range c.rows {
		samples[i] = row.Sample
	}
	return samples
}

// Distributions returns the measure's distribution in each row, in the table's order.
//
//	c := Compare([]Process{OneChoice(), TwoChoice()}, 1000, 1000, 50)
//	c.Distributions()[0].Mean() - c.Distributions()[1].Mean()
func (c Comparison) Distributions() []Distribution {
	require("Distributions", c)
	return slices.Clone(c.distributions)
}

// Series returns the lines that Plot draws: the swept values in X, the means in
// Y and half the 95% confidence intervals in Err. After Compare, X counts from 0.
//
//	line := Sweep(OneChoice(), Powers(10, 3, 6), PerBin(1), 100).Series()[0]
//	fmt.Println(line.X, line.Y)
func (c Comparison) Series() []Series {
	require("Series", c)
	var lines []Series
	for i, row := range c.rows {
		if row.Line == len(lines) {
			lines = append(lines, Series{Name: c.lineName(row.Line)})
		}
		x, swept := numbers.Float(row.X)
		if !swept {
			x = float64(i)
		}
		line, e := &lines[row.Line], c.distributions[i].estimate
		line.X, line.Y, line.Err = append(line.X, x), append(line.Y, e.mean()), append(line.Err, e.margin())
	}
	return lines
}

// lineName names a line by its process, and by the sizes that tell it from other lines.
func (c Comparison) lineName(line int) string {
	var names []string
	var first Row
	for _, row := range c.rows {
		if row.Line == line {
			names, first = append(names, row.process()), row
		}
	}
	name := commonName(names, c.axis)
	switch {
	case c.axisIsSize:
	case varies(c.rows, Row.bins):
		name += ", n = " + table.Size(first.bins())
	case varies(c.rows, Row.balls):
		name += ", m = " + table.Size(first.balls())
	}
	return name
}

// commonName turns Threshold(1) and Threshold(2) into Threshold(f), for the parameter f.
func commonName(names []string, parameter string) string {
	number := regexp.MustCompile(`\d+(\.\d+)?(e[-+]?\d+)?`)
	shape, firsts := number.ReplaceAllString(names[0], "0"), number.FindAllString(names[0], -1)
	for _, name := range names[1:] {
		if number.ReplaceAllString(name, "0") != shape {
			return names[0] + " to " + names[len(names)-1]
		}
		for i, found := range number.FindAllString(name, -1) {
			if found != firsts[i] {
				firsts[i] = parameter
			}
		}
	}
	i := -1
	return number.ReplaceAllStringFunc(names[0], func(string) string {
		i++
		return firsts[i]
	})
}

func (r Row) bins() int       { return r.Sample.runs[0].Bins() }
func (r Row) balls() int      { return r.Sample.runs[0].Balls() }
func (r Row) process() string { return r.Sample.origin.Process }
func (r Row) method() string  { return r.Sample.origin.Method }

func varies[T comparable](rows []Row, f func(Row) T) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return f(r) != f(rows[0]) })
}

// MIMEBundle implements [Displayable].
func (c Comparison) MIMEBundle() map[string]string { return view(c).Bundle() }
func (c Comparison) String() string                { return view(c).Text() }

func (c Comparison) empty() string { return adviceIf(c.rows == nil, "Comparison", "Compare or Sweep") }
