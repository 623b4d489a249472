package stdlib

import (
	"binlab/stdlib/internal/badcall"
	"binlab/stdlib/internal/numbers"
	"binlab/stdlib/process"
	"binlab/stdlib/result"
	"binlab/stdlib/table"
)

// ToCSV returns the table of any result as CSV, with every row, and numbers
// unrounded and without commas. A share is a fraction. Text that a spreadsheet
// would run as a formula gets a leading apostrophe.
//
//	fmt.Print(ToCSV(BinCardinalities(1000, 1000)))
func ToCSV(value any) string { return tableOf("ToCSV", value).CSV() }

// ToLaTeX returns the table of any result as a tabular for the booktabs
// package, with every row. What ran is in comments above it.
//
//	fmt.Print(ToLaTeX(Compare([]Process{OneChoice(), TwoChoice()}, 1000, 1000, 100)))
func ToLaTeX(value any) string { return tableOf("ToLaTeX", value).LaTeX() }

// ToMarkdown returns the table of any result as Markdown, with every row.
//
//	fmt.Print(ToMarkdown(Trials(TwoChoice(), 1000, 1000, 100)))
func ToMarkdown(value any) string { return tableOf("ToMarkdown", value).Markdown() }

func tableOf(function string, value any) table.Table {
	t := result.Export(function, value)
	if p, ok := value.(process.Process); ok {
		badcall.Check(function, process.Check(p))
		t = process.DecisionGrid(p)
	}
	if t.Columns == nil {
		panic(badcall.New(function, "the value, %s, has no table: pass a result, or put your own rows in a Table", numbers.Describe(value)))
	}
	return t
}
