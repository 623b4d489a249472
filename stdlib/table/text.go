package table

import (
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const textBarWidth = 16

// Text returns the table as aligned lines, with the middle of a long one folded.
func (t Table) Text() string {
	t = t.without(DataOnly)
	var lines []string
	for _, line := range append([]string{t.Title}, t.Notes...) {
		if line != "" {
			lines = append(lines, oneLine(line))
		}
	}
	if len(t.Columns) > 0 {
		lines = append(lines, t.textRows()...)
	}
	for _, line := range t.Footer {
		lines = append(lines, oneLine(line))
	}
	return strings.Join(lines, "\n")
}

func (t Table) textRows() []string {
	rows, fold := t.shown()
	rows = append([][]Cell{t.header()}, rows...)
	widths := make([]int, len(t.Columns))
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], cellsWide(oneLine(cell.Text)))
		}
	}

	lines := make([]string, len(rows))
	for i, row := range rows {
		parts := make([]string, len(row))
		for k, cell := range row {
			text := oneLine(cell.Text)
			padding := strings.Repeat(" ", widths[k]-cellsWide(text))
			switch column := t.Columns[k]; {
			case column.Role == Bars:
				parts[k] = strings.Repeat("█", int(math.Round(cell.Weight*textBarWidth)))
			case column.Left:
				parts[k] = text + padding
			default:
				parts[k] = padding + text
			}
		}
		lines[i] = strings.TrimRight(strings.Join(parts, "  "), " ")
		if row == nil {
			lines[i] = "… " + fold + " …"
		}
	}
	return lines
}

// cellsWide returns how many cells of a terminal the text takes.
func cellsWide(text string) int {
	cells := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}
