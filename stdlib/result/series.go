package result

import (
	"math"
	"slices"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/plot"
	"binlab/stdlib/table"
)

// A Series is a set of points for Plot. Name is its entry in the legend, X and
// Y are the coordinates, and Err, unless nil, is half the length of each error
// bar. Line, Points, Bars and Curve make one in each style.
//
//	Plot(Series{Name: "squares", X: []float64{1, 2, 3}, Y: []float64{1, 4, 9}})
type Series struct {
	Name      string
	X, Y, Err []float64

	style    plot.Style
	function func(x float64) float64 // of a Curve, which Plot evaluates
}

// Line returns points joined by a line. x and y are lists of any type of number.
//
//	Plot(Line("doubling", []int{1, 2, 3, 4}, []float64{2, 4, 8, 16}))
func Line(name string, x, y any) Series { return newSeries("Line", name, x, y, plot.Line) }

// Points returns points that are not joined. x and y are as for Line.
//
//	Plot(Points("measured", []int{1, 2, 3}, []float64{2.1, 3.9, 6.2}))
func Points(name string, x, y any) Series { return newSeries("Points", name, x, y, plot.Points) }

// Bars returns bars of the heights y at the positions x, which are as for Line.
//
//	Plot(Bars("published", []int{2, 3}, []int{46, 54}))
func Bars(name string, x, y any) Series { return newSeries("Bars", name, x, y, plot.Bars) }

func newSeries(function, name string, x, y any, style plot.Style) Series {
	s := Series{Name: name, X: floatsOf(function, "x", x), Y: floatsOf(function, "y", y), style: style}
	s.check(function)
	return s
}

func floatsOf(function, argument string, list any) []float64 {
	values, err := numbers.Floats(list)
	if err != nil {
		panic(badcall.New(function, "%s %w", argument, err))
	}
	return values
}

func (s Series) check(function string) {
	switch {
	case len(s.X) != len(s.Y):
		panic(badcall.New(function, "x has %s and y has %d: pass lists of one length", plural(len(s.X), "value"), len(s.Y)))
	case s.Err != nil && len(s.Err) != len(s.Y):
		panic(badcall.New(function, "there are %s for %s: pass one for each", plural(len(s.Err), "error"), plural(len(s.Y), "point")))
	case slices.ContainsFunc(s.Err, func(e float64) bool { return e < 0 }):
		panic(badcall.New(function, "an error is negative: pass half the length of each bar"))
	}
}

// Curve returns the graph of f, which Plot draws across its other series.
//
//	s := Sweep(OneChoice(), Powers(10, 3, 18), PerBin(1), 100).MaxLoad()
//	Plot(s, Curve("ln n / ln ln n", func(n float64) float64 { return math.Log(n) / math.Log(math.Log(n)) }))
func Curve(name string, f func(x float64) float64) Series {
	if f == nil {
		panic(badcall.New("Curve", "f is nil: pass a func(x float64) float64"))
	}
	return Series{Name: name, style: plot.Curve, function: f}
}

// WithErrors returns the series with error bars that reach so far above and
// below each point. errors is a list of numbers.
//
//	Plot(Points("measured", []int{1, 2}, []float64{2.1, 3.9}).WithErrors([]float64{0.2, 0.3}))
func (s Series) WithErrors(errors any) Series {
	s.Err = floatsOf("WithErrors", "errors", errors)
	s.check("WithErrors")
	return s
}

// drawn returns a copy that later changes to the exported fields do not reach.
func (s Series) drawn() plot.Series {
	d := plot.Series{Name: s.Name, Style: s.style, X: slices.Clone(s.X), Y: slices.Clone(s.Y)}
	for i, e := range s.Err {
		d.Low, d.High = append(d.Low, s.Y[i]-e), append(d.High, s.Y[i]+e)
	}
	return d
}

const curvePoints = 360

// across evaluates a Curve at and between some of the ascending, distinct xs. Its points
// crowd where those do, so it does not sway the choice of a logarithmic axis.
func (s Series) across(xs []float64) Series {
	s.X, s.Y = nil, nil
	for i := range curvePoints + 1 {
		position, t := math.Modf(float64(i*(len(xs)-1)) / curvePoints)
		low, high := xs[int(position)], xs[min(int(position)+1, len(xs)-1)]
		if low > 0 {
			s.X = append(s.X, low*math.Pow(high/low, t))
		} else {
			s.X = append(s.X, low+t*(high-low))
		}
	}
	s.X = slices.Compact(s.X)
	for _, x := range s.X {
		s.Y = append(s.Y, s.function(x))
	}
	return s
}

// MIMEBundle implements [Displayable].
func (s Series) MIMEBundle() map[string]string { return view(s).Bundle() }
func (s Series) String() string                { return view(s).Text() }

func (s Series) empty() string {
	return adviceIf(s.function == nil && len(s.X)+len(s.Y) == 0, "Series", "Line, Points, Bars or Curve")
}

func (s Series) table() table.Table {
	if s.function != nil {
		return table.Table{Title: s.Name, Notes: []string{"a Curve: Plot it with other series"}}
	}
	t := table.Table{Title: s.Name, Len: max(len(s.X), len(s.Y))}
	var columns [][]table.Cell
	for k, values := range [][]float64{s.X, s.Y, s.Err} {
		if values != nil {
			t.Columns = append(t.Columns, table.Column{Name: []string{"x", "y", "error"}[k]})
			columns = append(columns, append(floatCells(values), make([]table.Cell, max(0, t.Len-len(values)))...))
		}
	}
	t.Row = func(i int) (row []table.Cell) {
		for _, column := range columns {
			row = append(row, column[i])
		}
		return row
	}
	return t
}
