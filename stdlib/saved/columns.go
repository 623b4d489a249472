package saved

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

// role is what a column holds, going by its heading.
type role int

const (
	unknownRole role = iota
	loadRole
	countRole // how many bins have the row's load
	nameRole  // which bin the row is about
)

func roleOf(heading string) role {
	heading, _, _ = strings.Cut(heading, "(") // a unit
	switch letters(heading) {
	case "load", "loads", "binload", "binloads", "occupancy":
		return loadRole
	case "count", "counts", "bins", "bincount", "numberofbins", "numbins", "nbins", "frequency", "freq", "cardinality":
		return countRole
	case "id":
		return nameRole
	}
	switch strings.TrimSuffix(letters(heading), "id") {
	case "bin", "name", "index", "bucket", "shard", "server", "host", "node", "machine", "partition":
		return nameRole
	}
	return unknownRole
}

// letters returns the letters of a text in lower case.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// layout says where a sheet keeps what.
type layout struct {
	headings row // no cells if the sheet has none
	load     int
	count    int // -1 with one bin a row
	names    []int
}

const headingAdvice = `put "load,count" above rows of a load and its number of bins, or "bin,load" above one bin a row`

// findLayout reads past titles and headings, and returns the first row of data too.
func findLayout(rows *rowReader) (layout, row, error) {
	isLoad := func(cell string) bool { return roleOf(cell) == loadRole }
	isText := func(cell string) bool { return cell != "" && !looksNumeric(cell) }
	var headings, first, above row
preamble:
	for range maxPreamble {
		r, err := rows.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return layout{}, r, err
		}
		load := slices.IndexFunc(headings.cells, isLoad)
		switch {
		case slices.ContainsFunc(r.cells, isLoad):
			headings, first = r, row{} // earlier ones were a title
		case load >= 0:
			if first.cells == nil && !r.isComment(load) {
				first = r
			}
			if looksNumeric(r.cell(load)) {
				break preamble // if first is an earlier row, it is refused for its load
			}
		case slices.ContainsFunc(r.cells, isText):
			first = row{}
			if !slices.ContainsFunc(above.cells, looksLikeData) {
				above = r
			}
		case r.cells[len(r.cells)-1] == "":
			first = r // a missing load, unless a heading follows
		default:
			l, err := bareLayout(above, r)
			if first.cells != nil {
				r = first
			}
			return l, r, err
		}
	}
	switch {
	case headings.cells == nil:
		return layout{}, row{}, errors.New(`no column is headed "load": ` + headingAdvice)
	case first.cells == nil:
		return layout{}, row{}, headings.errorf("there are no loads below the headings")
	}
	l, err := namedLayout(headings)
	return l, first, err
}

func namedLayout(headings row) (layout, error) {
	columns := map[role][]int{}
	for i, heading := range headings.cells {
		columns[roleOf(heading)] = append(columns[roleOf(heading)], i)
	}
	for _, role := range []role{loadRole, countRole} {
		if same := columns[role]; len(same) > 1 {
			return layout{}, headings.errorf("the columns %.40q and %.40q mean the same: delete one", headings.cell(same[0]), headings.cell(same[1]))
		}
	}
	l := layout{headings, columns[loadRole][0], -1, columns[nameRole]}
	if counts := columns[countRole]; counts != nil {
		if l.names != nil {
			return layout{}, headings.errorf("the column %.40q suggests one bin a row, but %.40q a number of bins: delete one",
				headings.cell(l.names[0]), headings.cell(counts[0]))
		}
		l.count = counts[0]
	}
	return l, nil
}

// bareLayout accepts a sheet with no column called "load" if it has just one,
// or if it is nothing but two columns of numbers, which are load and count.
func bareLayout(above, first row) (layout, error) {
	if above.cells == nil && len(first.cells) == 2 && first.cells[0] != "" {
		return layout{load: 0, count: 1}, nil
	}
	column := len(first.cells) - 1
	if slices.ContainsFunc(first.cells[:column], func(cell string) bool { return cell != "" }) {
		return layout{}, first.errorf(`%.40q is more than one number, and no column is headed "load": %s`,
			strings.Join(first.cells, ","), headingAdvice)
	}
	for _, cell := range above.cells {
		if looksLikeData(cell) || slices.ContainsFunc(strings.Fields(cell), looksNumeric) {
			return layout{}, above.errorf(`%.40q may be a heading or a faulty load: correct it, or put "load" right above the loads`, cell)
		}
	}
	if heading := above.cell(column); roleOf(heading) != unknownRole {
		return layout{}, above.errorf(`a lone column headed %.40q may not hold loads: head it "load" if it does, or add a column of loads`, heading)
	}
	return layout{load: column, count: -1}, nil
}

// looksLikeData reports whether a cell above a bare column may be a mistyped or missing load.
func looksLikeData(cell string) bool {
	if cell == "" {
		return false
	}
	switch letters(cell) {
	case "", "na", "nan", "null", "none", "inf", "missing":
		return true
	}
	isSpreadsheetError := strings.HasPrefix(cell, "#") && strings.ContainsAny(cell[len(cell)-1:], "!?")
	return isSpreadsheetError || strings.ContainsAny(cell, "0123456789") && len(letters(cell)) < 3 || cell[0] >= '0' && cell[0] <= '9'
}
