package result

import (
	"cmp"
	"slices"
	"strings"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/plot"
)

// Plot draws results and series on common axes, which turn logarithmic when the
// values span several powers of ten. Error bars are 95% confidence intervals.
//
//   - A Cardinalities or an Expectation gives the bins at each load, and so
//     does a Sample or a Comparison that is plotted with one.
//   - A Distribution gives the share of runs at each value, and a Sample that of its gap.
//   - A Comparison gives the mean against the swept value, or for each process.
//   - A Trajectory gives its measure against the number of balls.
//   - A Sheet gives each numeric column against the first.
//   - Line, Points, Bars and Curve give your own series; so does Plot(x, y), or Plot(y).
//
// To keep a figure, pass it to Save.
//
//	s := Sweep([]Process{OneChoice(), TwoChoice()}, Powers(10, 2, 5), PerBin(1), 20)
//	Plot(s).Title("The power of two choices")
func Plot(values ...any) Figure {
	values = Flatten(ownSeries(values))
	if len(values) == 0 {
		panic(badcall.New("Plot", "there is nothing to plot: pass a result, or two lists of numbers"))
	}
	// The table that Beside made plots as the results in it.
	for i := len(values) - 1; i >= 0; i-- {
		if sheet, ok := values[i].(*Sheet); ok && sheet != nil && sheet.sources != nil {
			values = slices.Replace(values, i, i+1, sheet.sources...)
		}
	}
	var c canvas
	for _, l := range layersOf(values) {
		c.add(l)
	}
	figure := c.finish()
	badcall.Check("Plot", figure.Check())
	return Figure{figure}
}

// ownSeries turns Plot(y) and Plot(x, y), which further series may follow, into a Line.
func ownSeries(values []any) []any {
	isList := func(i int) bool {
		if i >= len(values) {
			return false
		}
		_, err := numbers.Floats(values[i])
		return err == nil
	}
	switch {
	case !isList(0):
		return values
	case isList(1):
		return append([]any{newSeries("Plot", "", values[0], values[1], plot.Line)}, values[2:]...)
	}
	y := floatsOf("Plot", "y", values[0])
	return append([]any{Series{X: countUp(len(y)), Y: y}}, values[1:]...)
}

func countUp(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(i)
	}
	return values
}

// A layer is what one value adds to a figure. A user's own series leave the axes unnamed.
type layer struct {
	title  string
	x      plot.Axis
	y      string
	notes  []string
	series []Series
}

// layersOf treats the values that must share a scale together, and the others one by one.
func layersOf(values []any) []layer {
	byLoad := slices.ContainsFunc(values, func(value any) bool {
		_, isRun := value.(Cardinalities)
		_, isTheory := value.(Expectation)
		return isRun || isTheory
	})
	var layers []layer
	var profiles []profile
	var distributions []Distribution
	for _, value := range values {
		if r, ok := value.(tabular); ok {
			require("Plot", r)
		}
		if byLoad {
			if more := profilesOf("Plot", value); more != nil {
				profiles = append(profiles, more...)
				continue
			}
		}
		switch v := value.(type) {
		case Sample:
			distributions = append(distributions, v.Gap())
		case Distribution:
			distributions = append(distributions, v)
		default:
			layers = append(layers, layerOf(value))
		}
	}
	return slices.Concat(profileLayers(profiles), distributionLayers(distributions), layers)
}

func layerOf(value any) layer {
	switch v := value.(type) {
	case Series:
		v.check("Plot")
		return layer{series: []Series{v}}
	case Comparison:
		return v.layer()
	case Trajectory:
		return v.layer()
	case *Sheet:
		return v.layer()
	case Figure:
		p := v.figure
		return layer{p.Title, p.X, p.Y.Label, strings.Split(p.Caption, "\n"), v.Series()}
	case func(float64) float64:
		return layer{series: []Series{Curve("", v)}}
	case Joint:
		panic(badcall.New("Plot", "a Joint has no plot: Show it as a shaded matrix, or plot its Sum()"))
	}
	panic(badcall.New("Plot", "a value %s has no plot: pass the result of an experiment, or series such as Line(name, x, y)", numbers.Describe(value)))
}

// A canvas gathers layers.
type canvas struct {
	layers []layer
	x      plot.Axis
}

func (c *canvas) add(l layer) {
	switch {
	case l.x.Label == "" && l.x.Names == nil:
	case c.x.Label == "" && c.x.Names == nil:
		c.x = l.x
	case !slices.Equal(l.x.Names, c.x.Names):
		panic(badcall.New("Plot", "the results have different categories on the x axis: plot them apart, or Compare all the processes at once"))
	case l.x.Label != c.x.Label:
		panic(badcall.New("Plot", "one result has %q on the x axis and another %q: plot them apart, or pass their Series()", c.x.Label, l.x.Label))
	}
	c.layers = append(c.layers, l)
}

// maxCaptionLines keeps the small print of many results from crowding out the plot.
const maxCaptionLines = 4

func (c *canvas) finish() plot.Figure {
	var titles, measures, notes, names []string
	var xs []float64
	for _, l := range c.layers {
		titles, measures = appendNew(titles, l.title), appendNew(measures, l.y)
		for _, note := range l.notes {
			notes = appendNew(notes, note)
		}
		for _, s := range l.series {
			xs = append(xs, s.X...)
		}
	}
	xs = slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(xs, notFinite))))
	if len(notes) > maxCaptionLines {
		notes = append(notes[:maxCaptionLines-1], "and "+plural(len(notes)-maxCaptionLines+1, "more result"))
	}
	f := plot.Figure{X: c.x, Y: plot.Axis{Label: cmp.Or(strings.Join(measures, ", "), "y")}, Caption: strings.Join(notes, "\n")}
	if f.X.Names == nil {
		f.X.Label = cmp.Or(f.X.Label, "x")
	}
	if len(titles) == 1 {
		f.Title = titles[0]
	}
	for _, l := range c.layers {
		for _, s := range l.series {
			if s.function != nil {
				if len(xs) == 0 {
					panic(badcall.New("Plot", "a Curve has no range of its own: plot it with a result or a Line, whose range it takes"))
				}
				s = s.across(xs)
			}
			if len(measures) > 1 && l.y != "" {
				s.Name = strings.TrimPrefix(s.Name+", "+l.y, ", ")
			}
			if s.Name != "" {
				s.Name = unusedName(s.Name, names)
				names = append(names, s.Name)
			}
			f.Series = append(f.Series, s.drawn())
		}
	}
	return f
}

func appendNew(list []string, text string) []string {
	if text == "" || slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}
