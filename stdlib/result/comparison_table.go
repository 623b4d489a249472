package result

import (
	"fmt"
	"slices"

	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/table"
)

func (c Comparison) title() string {
	if c.axis == "" {
		return "Mean " + c.distributions[0].measure + " by process"
	}
	return "Mean " + c.distributions[0].measure + " against " + c.axis
}

// describe says what all rows have in common.
func (c Comparison) describe() string {
	first, last := c.rows[0].Sample.origin, c.rows[len(c.rows)-1].Sample.origin
	var n, m, method string
	if !varies(c.rows, Row.bins) {
		n = "n = " + table.Size(c.rows[0].bins())
	}
	if !varies(c.rows, Row.balls) {
		m = "m = " + table.Size(c.rows[0].balls())
	} else if n == "" {
		m = c.ballsPerBin()
	}
	if !varies(c.rows, Row.method) {
		method = first.Method
	}
	runs, stream, partial := plural(len(c.rows[0].Sample.runs), "run"), first.stream(), ""
	if len(c.rows) > 1 {
		runs, stream = runs+" each", fmt.Sprintf("seed %d, draws %d to %d", first.Seed, first.Draw, last.Draw)
	}
	for _, row := range c.rows {
		if row.Sample.origin.Partial != "" {
			partial = row.Sample.origin.Partial
		}
	}
	return joinParts(partial, n, m, runs, method, stream, first.Detail)
}

// ballsPerBin returns "m = 1,000n" if every row has the same whole number of balls for each bin.
func (c Comparison) ballsPerBin() string {
	ratio := c.rows[0].balls() / c.rows[0].bins()
	switch {
	case slices.ContainsFunc(c.rows, func(r Row) bool { return r.balls()%r.bins() != 0 || r.balls()/r.bins() != ratio }):
		return ""
	case ratio == 1:
		return "m = n"
	}
	return "m = " + table.Group(ratio) + "n"
}

// shownIf hides a column that the notes already give, except from CSV, which has no notes.
func shownIf(shown bool) table.Role {
	if shown {
		return table.Everywhere
	}
	return table.DataOnly
}

func (c Comparison) table() table.Table {
	measure := c.distributions[0].measure
	several := len(c.rows[0].Sample.runs) > 1
	hasParameter := c.axis != "" && !c.axisIsSize
	n, m := sizeCells(c.rows, Row.bins), sizeCells(c.rows, Row.balls)
	sweepsN := varies(c.rows, Row.bins)
	t := table.Table{
		Title: c.title(),
		Notes: []string{c.describe()},
		Columns: []table.Column{
			{Name: "n", Role: shownIf(sweepsN)},
			{Name: "m", Role: shownIf(varies(c.rows, Row.balls) && (!sweepsN || c.ballsPerBin() == ""))},
			{Name: "process", Left: true},
			{Name: "mean " + measure},
			{Name: "95% margin", Role: shownIf(several)},
			{Name: "standard error", Role: table.DataOnly},
			{Name: "distribution", Left: true, Role: shownIf(several)},
			{Name: "method", Left: true, Role: shownIf(varies(c.rows, Row.method))},
			{Name: "runs", Role: table.DataOnly},
			{Name: "seed", Role: table.DataOnly},
			{Name: "draw", Role: table.DataOnly},
		},
		Len: len(c.rows),
	}
	if hasParameter {
		t.Columns = slices.Insert(t.Columns, 0, table.Column{Name: c.axis})
	}
	decimals := c.decimals()
	t.Row = func(i int) []table.Cell {
		row, d := c.rows[i], c.distributions[i]
		e, origin := d.estimate, row.Sample.origin
		margin := marginCell(e.margin(), decimals[i])
		if margin.Text != "" {
			margin.Text = "± " + margin.Text
		}
		cells := []table.Cell{
			n[i], m[i], table.Text(row.process()), e.cell(decimals[i]), margin, marginCell(e.stdErr(), decimals[i]),
			table.Text(d.oneLine()), table.Text(row.method()), table.Int(e.runs), table.Int(origin.Seed), table.Int(origin.Draw),
		}
		if hasParameter {
			return slices.Insert(cells, 0, parameterCell(row.X))
		}
		return cells
	}
	return t
}

// decimals returns how many each row shows: the same number, so that they line up, unless that is many.
func (c Comparison) decimals() []int {
	decimals := make([]int, len(c.rows))
	for i, d := range c.distributions {
		decimals[i] = decimalsFor(d.estimate.offset, d.estimate.margin())
	}
	if most := slices.Max(decimals); most <= shownDigits {
		return slices.Repeat([]int{most}, len(decimals))
	}
	return decimals
}

func parameterCell(x any) table.Cell {
	if n, ok := numbers.Exact(x); ok {
		return table.Int(n)
	}
	v, _ := numbers.Float(x)
	return table.Number(table.Float(v, 12), v)
}

// sizeCells writes a column as 1e3, 1e4, ... if all its sizes are round and some are large.
func sizeCells[T any](rows []T, size func(T) int) []table.Cell {
	grouped, short := make([]table.Cell, len(rows)), make([]table.Cell, len(rows))
	large, round := false, true
	for i, row := range rows {
		n := size(row)
		text, ok := table.Short(n)
		grouped[i], short[i] = table.Int(n), table.Int(n)
		if ok {
			short[i].Text = text
		}
		large, round = large || n >= 1e7, round && (ok || n < 10)
	}
	if large && round {
		return short
	}
	return grouped
}
