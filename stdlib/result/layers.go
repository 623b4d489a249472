package result

import (
	"cmp"
	"math"
	"slices"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/plot"
	"binlab/stdlib/table"
)

const (
	maxMarkers = 40 // a longer series is drawn as a plain line
	maxBars    = 100
	maxLoads   = 400 // a wider range of loads is averaged in bands
)

func lineStyle(points int) plot.Style {
	if points > maxMarkers {
		return plot.Curve
	}
	return plot.Line
}

// scaleFor makes the axis logarithmic if every series has its x in a constant
// ratio, as Powers gives them, however few powers of ten they span.
func scaleFor(series []Series) plot.Scale {
	for _, s := range series {
		if len(s.X) < 4 || s.X[0] <= 0 || s.X[1] < 1.5*s.X[0] {
			return plot.Auto
		}
		for i := 2; i < len(s.X); i++ {
			if math.Abs(s.X[i]/s.X[i-1]-s.X[1]/s.X[0]) > 1e-6 {
				return plot.Auto
			}
		}
	}
	return plot.Log
}

// shiftedLabel names an axis from whose values base was taken, since a float64 could not tell them apart.
func shiftedLabel(label string, base int) string {
	if base == 0 {
		return label
	}
	return label + " − " + table.Group(base)
}

// profileLayers draws the bins at each load.
func profileLayers(profiles []profile) []layer {
	if profiles == nil {
		return nil
	}
	low, high := math.MaxInt, 0
	for _, p := range profiles {
		low, high = min(low, p.loads[0]), max(high, p.loads[len(p.loads)-1])
	}
	base, width := baseFor(low, high), 1
	l := layer{x: plot.Axis{Label: shiftedLabel("load", base), Scale: plot.Linear}, y: "bins"}
	if high-low > maxLoads {
		width = int(roundWidth(float64(high-low) / (maxBars - 1)))
		l.y = "bins in each band of " + table.Size(width) + " loads"
	}
	for _, p := range profiles {
		if p.theory != nil { // whole bands, over the range of all the results
			p.loads = slices.DeleteFunc(p.theory, func(load int) bool { return load/width < low/width || load/width > high/width })
		}
		s := p.series(base, width)
		switch {
		case p.theory != nil:
			s.style = plot.Curve
		case len(profiles) == 1 && len(s.X) <= maxBars:
			s.style = plot.Bars
		case slices.ContainsFunc(profiles, func(p profile) bool { return p.theory != nil }):
			s.style = plot.Points
		default:
			s.style = lineStyle(len(s.X))
		}
		l.series, l.notes = append(l.series, s), append(l.notes, p.name+": "+p.note)
	}
	return []layer{l}
}

// series adds up the bins in bands of loads, and puts each band at its middle.
func (p profile) series(base, width int) Series {
	s := Series{Name: p.name}
	for _, load := range p.loads {
		x, e := float64(load-load%width-base)+float64(width-1)/2, p.at(load)
		if last := len(s.X) - 1; last >= 0 && s.X[last] == x {
			s.Y[last] += e.value
			continue
		}
		s.X, s.Y = append(s.X, x), append(s.Y, e.value)
		if e.isMean && width == 1 {
			s.Err = append(s.Err, e.margin)
		}
	}
	return s
}

// distributionLayers draws the share of runs at each value. Histograms share
// their ranges, or their heights could not be compared.
func distributionLayers(distributions []Distribution) []layer {
	if distributions == nil {
		return nil
	}
	base, binned := distributions[0].base, false
	low, high := math.Inf(1), math.Inf(-1)
	for _, d := range distributions {
		_, width := d.classes()
		shift := float64(d.base - base)
		binned, low, high = binned || width > 0, min(low, shift+d.sorted[0]), max(high, shift+d.sorted[len(d.sorted)-1])
	}
	width := rangeWidth(low, high, 2*histogramRows)
	var layers []layer
	for _, d := range distributions {
		s, shift := Series{Name: d.process, style: plot.Bars}, float64(d.base-base)
		var runs []int
		for _, v := range d.sorted {
			if v += shift; binned {
				v = (rangeIndex(v, width) + 0.5) * width
			}
			if last := len(s.X) - 1; last < 0 || !d.same(s.X[last], v) {
				s.X, runs = append(s.X, v), append(runs, 0)
			}
			runs[len(runs)-1]++
		}
		for _, count := range runs {
			s.Y = append(s.Y, 100*float64(count)/float64(len(d.sorted)))
		}
		layers = append(layers, layer{
			x: plot.Axis{Label: shiftedLabel(d.measure, base), Scale: plot.Linear}, y: "share of runs (%)",
			notes: []string{d.process + ": " + d.note}, series: []Series{s},
		})
	}
	return layers
}

func (c Comparison) layer() layer {
	l := layer{x: plot.Axis{Label: c.axis}, y: "mean " + c.distributions[0].measure, notes: []string{c.describe()}, series: c.Series()}
	if len(c.rows[0].Sample.runs) > 1 {
		l.notes[0] = joinParts(l.notes[0], "95% confidence intervals")
	}
	if c.axis != "" {
		for i, s := range l.series {
			l.series[i] = s.ascending()
		}
		l.x.Scale = scaleFor(l.series)
		return l
	}
	means := Series{style: plot.Bars}
	for _, s := range l.series {
		l.x.Names = append(l.x.Names, s.Name)
		means.X, means.Y, means.Err = append(means.X, s.X...), append(means.Y, s.Y...), append(means.Err, s.Err...)
	}
	l.series = []Series{means}
	return l
}

// ascending sorts the points of a series with errors by x, so that its line does not double back.
func (s Series) ascending() Series {
	order := make([]int, len(s.X))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.X[a], s.X[b]) })
	sorted := Series{Name: s.Name, style: s.style}
	for _, i := range order {
		sorted.X, sorted.Y, sorted.Err = append(sorted.X, s.X[i]), append(sorted.Y, s.Y[i]), append(sorted.Err, s.Err[i])
	}
	return sorted
}

func (t Trajectory) layer() layer {
	s := Series{Name: t.origin.Process, Y: t.values, style: lineStyle(len(t.values))}
	for _, state := range t.states {
		s.X = append(s.X, float64(state.Balls()))
	}
	return layer{x: plot.Axis{Label: "balls", Scale: scaleFor([]Series{s})}, y: t.measure, notes: []string{s.Name + ": " + t.describe()}, series: []Series{s}}
}

func (s *Sheet) layer() layer {
	l := layer{title: s.title, x: plot.Axis{Label: s.columns[0]}}
	x, style := s.values(0), lineStyle(len(s.rows))
	if s.anyIn(0, func(e entry) bool { return !e.numeric }) {
		x, style = countUp(len(s.rows)), plot.Bars
		t := s.table()
		for i := range s.rows {
			l.x.Names = append(l.x.Names, t.Row(i)[0].Text)
		}
	}
	for k := 1; k < len(s.columns); k++ {
		if !s.anyIn(k, entry.isNumeric) {
			continue
		}
		series := Series{Name: s.columns[k], X: x, Y: s.values(k), style: style}
		if s.anyIn(k, entry.hasMargin) {
			for _, row := range s.rows {
				series.Err = append(series.Err, row[k].margin)
			}
		}
		l.series = append(l.series, series)
	}
	switch len(l.series) {
	case 0:
		panic(badcall.New("Plot", "the table has no numbers after its first column, which is the x axis: Add rows with numbers"))
	case 1:
		l.y = l.series[0].Name
	}
	return l
}
