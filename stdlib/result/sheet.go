package result

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/table"
)

// A Sheet is a table of your own rows. Table and Beside make one.
//
//	var t *Sheet = Table("n", "max load")
//	t.Add(1e6, BinCardinalities(1e6, 1e6).MaxLoad())
type Sheet struct {
	title   string
	notes   []string
	columns []string
	rows    [][]entry
	digits  int // of a float64, or 0 to choose by column
	// sources are the results that Beside set side by side, until a row is added.
	sources []any
}

// An entry is one value of a sheet.
type entry struct {
	cell    table.Cell // the zero Cell for a float64, whose look depends on its column
	numeric bool
	value   float64
	margin  float64 // of the 95% confidence interval, if isMean
	isMean  bool
}

// Table starts a table with these column names. Add fills it.
//
//	t := Table("n", "Two-Choice gap")
//	for _, n := range Powers(10, 2, 4) {
//		t.Add(n, Trials(TwoChoice(), n, n, 20).Gap())
//	}
//	t
func Table(columns ...string) *Sheet {
	if len(columns) == 0 {
		panic(badcall.New("Table", `there are no columns: name them, as in Table("n", "gap")`))
	}
	return &Sheet{columns: slices.Clone(columns)}
}

// Add appends a row, with one value for each column, and returns the table. A
// Distribution shows as its mean ± half the 95% confidence interval.
//
//	Table("process", "choices").Add(OneChoice(), 1).Add(TwoChoice(), 2)
func (s *Sheet) Add(values ...any) *Sheet {
	require("Add", s)
	s.rows, s.sources = append(s.rows, s.newRow("Add", "the row", values)), nil
	return s
}

// AddRows appends a list of rows, such as a [][]any or a [][]float64, and returns the table.
//
//	Table("x", "x²").AddRows([][]int{{1, 1}, {2, 4}, {3, 9}})
func (s *Sheet) AddRows(rows any) *Sheet {
	require("AddRows", s)
	list, ok := numbers.List(rows)
	if !ok {
		panic(badcall.New("AddRows", "rows is %s: pass a list of lists, such as a [][]any, or Add the rows one by one", numbers.Describe(rows)))
	}
	added := make([][]entry, len(list))
	for i, row := range list {
		values, ok := numbers.List(row)
		if !ok {
			panic(badcall.New("AddRows", "row %d is %s: pass a list of lists, or Add the rows one by one", i, numbers.Describe(row)))
		}
		added[i] = s.newRow("AddRows", fmt.Sprint("row ", i), values)
	}
	s.rows, s.sources = append(s.rows, added...), nil
	return s
}

func (s *Sheet) newRow(method, name string, values []any) []entry {
	if len(values) != len(s.columns) {
		panic(badcall.New(method, "%s has %s: pass one for each of the columns %q", name, plural(len(values), "value"), s.columns))
	}
	row := make([]entry, len(values))
	for k, value := range values {
		row[k] = newEntry(method, value)
	}
	return row
}

func newEntry(method string, value any) entry {
	switch v := value.(type) {
	case nil:
		return entry{}
	case Distribution:
		require(method, v)
		return meanEntry(v.estimate, v.estimate.margin())
	case tabular:
		panic(badcall.New(method, "a value %s does not fit in a cell: pass a number from it, such as its Gap()", numbers.Describe(v)))
	case fmt.Stringer, error: // such as a time.Duration, which is also an integer
		return entry{cell: table.Text(fmt.Sprint(v))}
	}
	if n, ok := numbers.Exact(value); ok {
		return wholeEntry(n)
	}
	if f, ok := numbers.Float(value); ok {
		return entry{numeric: true, value: f}
	}
	return entry{cell: table.Text(fmt.Sprint(value))}
}

func wholeEntry(n int) entry { return entry{cell: table.Int(n), numeric: true, value: float64(n)} }

func meanEntry(e estimate, margin float64) entry {
	decimals := decimalsFor(e.offset, margin)
	cell := e.cell(decimals)
	if margin > 0 {
		cell.Text += " ± " + marginCell(margin, decimals).Text
	}
	return entry{cell: cell, numeric: true, value: e.mean(), margin: margin, isMean: true}
}

// Titled sets the title and returns the table.
//
//	Table("d", "ln d").Titled("Logarithms").Add(2, math.Log(2))
func (s *Sheet) Titled(title string) *Sheet {
	require("Titled", s)
	s.title = title
	return s
}

// Digits shows each float64 with so many significant digits, from 1 to 17, and
// returns the table. Whole digits always show, and CSV is never rounded.
//
//	Table("x", "√x").Digits(3).Add(2, math.Sqrt2).Add(1000, math.Sqrt(1000))
func (s *Sheet) Digits(digits int) *Sheet {
	require("Digits", s)
	if digits < 1 || digits > 17 {
		panic(badcall.New("Digits", "digits is %d: it must be from 1 to 17", digits))
	}
	s.digits = digits
	return s
}

// Column returns the numbers in the named column, with NaN where a cell holds none.
//
//	Table("x", "y").Add(1, 0.5).Add(2, 0.25).Column("y")
func (s *Sheet) Column(name string) []float64 {
	require("Column", s)
	k := slices.Index(s.columns, name)
	if k < 0 {
		panic(badcall.New("Column", "there is no column %q: pass one of %q", name, s.columns))
	}
	return s.values(k)
}

func (s *Sheet) values(k int) []float64 {
	values := make([]float64, len(s.rows))
	for i, row := range s.rows {
		if values[i] = row[k].value; !row[k].numeric {
			values[i] = math.NaN()
		}
	}
	return values
}

func (s *Sheet) anyIn(k int, f func(entry) bool) bool {
	return slices.ContainsFunc(s.rows, func(row []entry) bool { return f(row[k]) })
}

func (e entry) isNumeric() bool { return e.numeric }
func (e entry) hasMargin() bool { return e.isMean }

// MIMEBundle implements [Displayable].
func (s *Sheet) MIMEBundle() map[string]string { return view(s).Bundle() }
func (s *Sheet) String() string                { return view(s).Text() }

func (s *Sheet) empty() string { return adviceIf(s == nil || s.columns == nil, "Sheet", "Table") }

func (s *Sheet) table() table.Table {
	t := table.Table{Title: s.title, Notes: s.notes}
	rows := make([][]table.Cell, len(s.rows))
	for k, name := range s.columns {
		t.Columns = append(t.Columns, table.Column{Name: name, Left: !s.anyIn(k, entry.isNumeric)})
		hasMargins := s.anyIn(k, entry.hasMargin)
		if hasMargins {
			t.Columns = append(t.Columns, table.Column{Name: name + " 95% margin", Role: table.DataOnly})
			t.Footer = []string{"± is half the 95% confidence interval of a mean."}
		}
		floats := s.floatCells(k)
		for i, row := range s.rows {
			e, margin := row[k], table.Cell{}
			if e.numeric && e.cell.Text == "" {
				e.cell = floats[i]
			}
			if e.isMean {
				margin = marginCell(e.margin, 0)
			}
			if rows[i] = append(rows[i], e.cell); hasMargins {
				rows[i] = append(rows[i], margin)
			}
		}
	}
	return t.FromRows(rows)
}

func (s *Sheet) floatCells(k int) []table.Cell {
	values := s.values(k)
	cells := floatCells(values)
	needsRounding := func(v float64) bool { return !notFinite(v) && (!table.IsWhole(v) || math.Abs(v) >= 1e15) }
	if s.digits == 0 || !slices.ContainsFunc(values, needsRounding) {
		return cells
	}
	for i, v := range values {
		if !notFinite(v) {
			cells[i].Text = table.Significant(v, s.digits)
		}
	}
	return cells
}

// floatCells writes a column with its decimal points in line, where that takes few decimals.
func floatCells(values []float64) []table.Cell {
	cells, decimals := make([]table.Cell, len(values)), 0
	plain := func(cell table.Cell) bool { return cell.Number != "" && !strings.Contains(cell.Text, "e") }
	for i, v := range values {
		cells[i] = table.Number(table.Float(v, shownDigits), v)
		if _, fraction, _ := strings.Cut(cells[i].Text, "."); plain(cells[i]) {
			decimals = max(decimals, len(fraction))
		}
	}
	for i, v := range values {
		if plain(cells[i]) && decimals <= shownDigits && math.Abs(v) < math.Pow10(15-decimals) {
			cells[i].Text = table.Fixed(0, v, decimals)
		}
	}
	return cells
}
