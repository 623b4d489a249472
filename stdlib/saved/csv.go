package saved

import (
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"slices"
	"strings"

	"binlab/sampling"
)

// decodeCSV reads one bin a row, or a load and its number of bins a row. Whatever
// could be read in two ways is an error that says how to make it plain.
func decodeCSV(text string) (Result, error) {
	rows := newRowReader(text)
	l, r, err := findLayout(rows)
	t := tally{layout: l, numbers: newNumberReader(rows.separator), bins: map[int]int{}, seen: map[uint64]int{}, seed: maphash.MakeSeed()}
	for ; err == nil; r, err = rows.next() {
		if err := t.add(r); err != nil {
			return Result{}, err
		}
	}
	if errors.Is(err, io.EOF) {
		err = t.finish()
	}
	if err != nil {
		return Result{}, err
	}
	run, err := sampling.FromCounts(t.bins)
	if err != nil {
		return Result{}, err
	}
	return Result{Runs: []sampling.Cardinalities{run}, Warning: t.warning()}, nil
}

// tally adds up the rows of a sheet.
type tally struct {
	layout
	numbers *numberReader
	bins    map[int]int

	seen map[uint64]int // the line of each load of a table of counts, or of each bin's name
	seed maphash.Seed

	steps int // counts that are one more than the count above

	// In a lone column, a blank row may be spacing or a bin without a value.
	gapLine      int
	singleSpaced bool

	// For noticing a total below one bin a row.
	last              row
	lastLoad, nonzero int
	sum               float64
}

func (t *tally) add(r row) error {
	if r.isComment(t.load) {
		return nil
	}
	if err := t.checkOtherCells(r); err != nil {
		return err
	}
	load, err := t.numbers.read(r, t.load, "load")
	if err != nil {
		return err
	}
	if t.count >= 0 {
		if line, repeated := t.repeats(uint64(load), r); repeated && t.headings.cells == nil {
			return r.errorf("the load %d is on line %d too, so these are not loads and counts: %s", load, line, headingAdvice)
		} else if repeated {
			return r.errorf("the load %d is on line %d too: give each load one row, or delete the column %.40q if each row is one bin",
				load, line, t.headings.cell(t.count))
		}
		t.bins[load], err = t.numbers.read(r, t.count, "count")
		if len(t.bins) > 1 && t.bins[load] == t.bins[t.lastLoad]+1 {
			t.steps++
		}
		t.lastLoad = load
		return err
	}
	if err := t.checkName(r); err != nil {
		return err
	}
	t.bins[load]++
	if len(r.cells) == 1 && t.last.cells != nil {
		if r.line == t.last.line+1 {
			t.singleSpaced = true
		} else if t.gapLine == 0 {
			t.gapLine = t.last.line + 1
		}
	}
	t.last, t.lastLoad, t.sum, t.nonzero = r, load, t.sum+float64(load), t.nonzero+min(load, 1)
	return nil
}

func (t *tally) repeats(key uint64, r row) (line int, repeated bool) {
	line, repeated = t.seen[key]
	t.seen[key] = r.line
	return line, repeated
}

func (t *tally) checkName(r row) error {
	if t.names == nil {
		return nil
	}
	var parts []string
	for _, column := range t.names {
		parts = append(parts, r.cell(column))
	}
	name := strings.TrimSpace(strings.Join(parts, " "))
	if name == "" {
		return r.errorf("the load %.40q belongs to no %.40q: name its bin, or delete the row if it is a total", r.cell(t.load), t.headings.cell(t.names[0]))
	}
	if line, repeated := t.repeats(maphash.String(t.seed, name), r); repeated {
		return r.errorf("the bin %.40q is on line %d too: give each bin one row, or delete the column %.40q if it does not name bins",
			name, line, t.headings.cell(t.names[0]))
	}
	return nil
}

// checkOtherCells refuses a row whose remaining cells may change what its load means.
func (t *tally) checkOtherCells(r row) error {
	for column, cell := range r.cells {
		heading := t.headings.cell(column)
		isRowNumber := column == 0 && heading == "" && t.headings.cells != nil // as pandas and R write them
		switch {
		case cell == "" || column == t.load || column == t.count:
		case isSummary(cell):
			return r.errorf("%.40q marks a summary, not a bin: delete the row", cell)
		case isRowNumber || !looksNumeric(cell):
		case heading == "":
			return r.errorf("%.40q stands under no heading: write numbers as plain digits, and %s", cell, headingAdvice)
		case t.count < 0 && t.names == nil:
			return r.errorf(`%.40q under %.40q may say how many bins have the load: head that column "count" if so, "bin" if it names the bin, or else delete it`,
				cell, heading)
		}
	}
	return nil
}

func isSummary(cell string) bool {
	cell = strings.TrimSuffix(cell, ":")
	return slices.ContainsFunc([]string{"total", "totals", "subtotal", "grand total", "sum", "mean", "average", "median", "max", "maximum", "min", "minimum"},
		func(word string) bool { return strings.EqualFold(cell, word) })
}

func (t *tally) warning() string {
	if t.count >= 0 && t.headings.cells == nil {
		return fmt.Sprintf("the two columns have no headings and were read as load and count, so the last row is %d bins of load %d: %s",
			t.bins[t.lastLoad], t.lastLoad, headingAdvice)
	}
	if t.gapLine == 0 || !t.singleSpaced {
		return ""
	}
	return fmt.Sprintf("line %d has no load, and rows without one are skipped: write 0 for an empty bin", t.gapLine)
}

func (t *tally) finish() error {
	// Among a few small loads, one may equal the sum of the rest by chance.
	const enoughToTell = 8
	if t.nonzero > enoughToTell && t.sum == 2*float64(t.lastLoad) {
		return t.last.errorf("the last load, %d, is the sum of all the others: delete the row if it is a total, or else move it up", t.lastLoad)
	}
	if t.count >= 0 && t.count < t.load && letters(t.headings.cell(t.count)) == "bins" && t.steps > 1 && t.steps == len(t.bins)-1 {
		return t.headings.errorf(`the column %.40q goes up in ones: head it "bin" if it numbers the bins, or "count" if it counts them`,
			t.headings.cell(t.count))
	}
	return t.numbers.finish()
}
