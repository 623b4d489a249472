package result

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"binlab/stdlib/table"
)

// A class is one row of a distribution: a value, or a range of them from low.
type class struct {
	low   float64 // as an offset
	runs  int
	label table.Cell
}

const (
	maxWholeValues = 40 // a distribution with more is shown in ranges
	maxOtherValues = 12
	histogramRows  = 16 // at most
	maxListed      = 10 // values in the one-line form
)

// classes returns the rows of d. The width is that of the ranges, or 0 for single values.
func (d Distribution) classes() (classes []class, width float64) {
	most := maxOtherValues
	if d.stepsOfOneBall {
		most = maxWholeValues
	}
	for _, v := range d.sorted {
		if last := len(classes) - 1; last >= 0 && d.same(classes[last].low, v) {
			classes[last].runs++
		} else if classes = append(classes, class{low: v, runs: 1}); len(classes) > most {
			return d.ranges()
		}
	}
	d.label(classes)
	return classes, 0
}

func (d Distribution) ranges() (classes []class, width float64) {
	low, high := d.sorted[0], d.sorted[len(d.sorted)-1]
	width = rangeWidth(low, high, histogramRows-1)
	first := rangeIndex(low, width)
	// One more class holds the end of the last range while labels are made.
	classes = make([]class, int(rangeIndex(high, width)-first)+2)
	for i := range classes {
		classes[i].low = table.Round((first+float64(i))*width, 15)
	}
	for _, v := range d.sorted {
		classes[int(rangeIndex(v, width)-first)].runs++
	}
	d.label(classes)
	for i := range len(classes) - 1 {
		classes[i].label = table.Text(classes[i].label.Text + " to <" + classes[i+1].label.Text)
	}
	return classes[:len(classes)-1], width
}

// rangeWidth returns a round width that splits low to high into at most so
// many ranges, and is wide enough for a float64 to tell their ends apart.
func rangeWidth(low, high, ranges float64) float64 {
	return roundWidth(max(high/ranges-low/ranges, 1e-13*max(-low, high)))
}

// rangeIndex numbers the range that holds v. The nudge keeps 0.3 out of the one that ends at 0.3.
func rangeIndex(v, width float64) float64 { return math.Floor(v/width + 1e-12) }

// label writes the low values with as many digits as it takes to tell them apart.
func (d Distribution) label(classes []class) {
	for digits := shownDigits; digits <= 17; digits++ {
		distinct := true
		for i := range classes {
			classes[i].label = d.valueCell(classes[i].low, digits)
			distinct = distinct && (i == 0 || classes[i].label.Text != classes[i-1].label.Text)
		}
		if distinct {
			return
		}
	}
}

func (d Distribution) valueCell(offset float64, digits int) table.Cell {
	if d.base != 0 {
		return table.Int(d.base + int(offset))
	}
	return table.Number(table.Float(offset, digits), offset)
}

func (d Distribution) table() table.Table {
	classes, _ := d.classes()
	most := slices.MaxFunc(classes, func(a, b class) int { return a.runs - b.runs }).runs
	rows := make([][]table.Cell, len(classes))
	for i, c := range classes {
		share := table.Share(c.runs, len(d.sorted))
		share.Text = d.percent(c.runs)
		rows[i] = []table.Cell{c.label, share, table.Int(c.runs), {Weight: float64(c.runs) / float64(most)}}
	}
	return table.Table{
		Title:   d.process,
		Notes:   []string{d.note},
		Columns: []table.Column{{Name: d.measure}, {Name: "share"}, {Name: "runs"}, {Role: table.Bars}},
		Footer:  []string{d.summary()},
	}.FromRows(rows)
}

// percent has no more decimals than it takes to tell one run from none.
func (d Distribution) percent(runs int) string {
	for decimals, scale := range []int{100, 1000} {
		if len(d.sorted) <= scale {
			return table.Fixed(0, 100*float64(runs)/float64(len(d.sorted)), decimals) + "%"
		}
	}
	return table.Percent(runs, len(d.sorted))
}

func (d Distribution) summary() string {
	e, margin := d.estimate, d.estimate.margin()
	decimals := decimalsFor(e.offset, margin)
	mean := "mean " + d.measure + " = " + e.format(0, decimals)
	switch {
	case e.runs == 1:
		return joinParts(mean, "one run gives no confidence interval")
	case margin == 0:
		return joinParts(mean, "the same in all "+plural(e.runs, "run"))
	}
	return joinParts(mean, fmt.Sprintf("95%% confidence interval %s to %s", e.format(-margin, decimals), e.format(margin, decimals)))
}

// oneLine writes d as papers do, "2: 46%, 3: 54%", or by its quantiles if the values are many.
func (d Distribution) oneLine() string {
	classes, width := d.classes()
	if width > 0 || len(classes) > maxListed {
		at := func(i int) string { return d.valueCell(d.sorted[i], shownDigits).Text }
		return fmt.Sprintf("min %s, median %s, max %s", at(0), at((len(d.sorted)-1)/2), at(len(d.sorted)-1))
	}
	parts := make([]string, len(classes))
	for i, c := range classes {
		parts[i] = c.label.Text + ": " + d.percent(c.runs)
	}
	return strings.Join(parts, ", ")
}
