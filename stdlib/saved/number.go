package saved

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"binlab/sampling"
)

// groupMarks may stand between groups of three digits. A point or comma may
// also begin a fraction.
const groupMarks = ".,'’_ \u00a0\u202f\u2009"

// looksNumeric reports whether a cell is meant as a number, whole or not.
func looksNumeric(cell string) bool {
	return strings.ContainsAny(cell, "0123456789") && strings.Trim(cell, "0123456789+-−eE%"+groupMarks) == "" &&
		!unicode.IsLetter(rune(cell[0]))
}

// numberReader reads the whole numbers of one sheet. Some spellings can be
// judged only beside the others, which finish does.
type numberReader struct {
	// "1.000" is one or a thousand, unless another cell shows that its mark groups digits.
	doubtful map[rune]error
	groups   map[rune]bool
	// Spreadsheets keep 15 digits of a number and turn the rest into zeros.
	rounded    error
	lostDigits int
	keptDigits bool
}

func newNumberReader(separator rune) *numberReader {
	// Where commas separate cells they are not the decimal mark.
	return &numberReader{doubtful: map[rune]error{}, groups: map[rune]bool{',': separator == ','}}
}

// read returns the number in a column of a row; what is "load" or "count".
func (n *numberReader) read(r row, column int, what string) (int, error) {
	cell := r.cell(column)
	if cell == "" {
		return 0, r.errorf("the %s is missing: fill it in, or delete the row", what)
	}
	complain := func(problem error) error { return r.errorf("the %s %.40q %w", what, cell, problem) }
	digits, mark, err := wholeDigits(cell)
	if err != nil {
		return 0, complain(err)
	}
	value, err := strconv.Atoi(digits)
	if err != nil || value > sampling.MaxCount {
		return 0, complain(errors.New("is above the limit of 2^62 (about 4.6e18)"))
	}
	switch {
	case mark == 0:
	case strings.Count(cell, string(mark)) > 1 || strings.ContainsAny(cell, ".") && strings.ContainsAny(cell, ","):
		n.groups[mark] = true
	case n.doubtful[mark] == nil && (mark == '.' || mark == ',' || mark == ' ' && len(r.cells) == 1):
		n.doubtful[mark] = complain(fmt.Errorf("may be %d, or %q may not group its digits: write numbers as plain digits", value, mark))
	}
	if value >= 1e15 {
		digits = strconv.Itoa(value)
		significant := len(strings.TrimRight(digits, "0"))
		n.keptDigits = n.keptDigits || significant > 15
		if significant > 12 && significant <= 15 {
			n.lostDigits += len(digits) - 15
			n.rounded = complain(errors.New("and every number as long end in zeros after 15 digits, as a spreadsheet rounds them: load the original file"))
		}
	}
	return value, nil
}

func (n *numberReader) finish() error {
	for _, mark := range "., " {
		if !n.groups[mark] && n.doubtful[mark] != nil {
			return n.doubtful[mark]
		}
	}
	if n.lostDigits >= 6 && !n.keptDigits { // by chance, once in a million files
		return n.rounded
	}
	return nil
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// wholeDigits returns the digits of a whole number, and the mark that grouped them if one did.
func wholeDigits(cell string) (digits string, mark rune, err error) {
	if allDigits(cell) {
		return cell, 0, nil
	}
	cell = strings.TrimPrefix(strings.TrimPrefix(cell, "'"), "+") // an apostrophe marks a cell as text
	first, _ := utf8.DecodeRuneInString(cell)
	switch {
	case !looksNumeric(cell) || strings.Contains(cell, "%"):
		return "", 0, errNotWhole
	case first == '-' || first == '−':
		return "", 0, errors.New("is negative: loads and counts are at least 0")
	case strings.ContainsAny(cell, "eE"):
		digits, err = scientificDigits(cell)
		return digits, 0, err
	}
	if digits, mark, ok := ungroup(cell); ok {
		return digits, mark, nil
	}
	if point := strings.LastIndexAny(cell, ".,"); point > 0 && strings.Trim(cell[point+1:], "0") == "" {
		if digits, mark, ok := ungroup(cell[:point]); ok && mark != rune(cell[point]) {
			return digits, mark, nil
		}
	}
	return "", 0, errNotWhole
}

type problem string

func (p problem) Error() string { return string(p) }

const errNotWhole = problem("is not a whole number: correct it, or delete the row")

// ungroup reads plain digits, or groups of three set off by one kind of mark.
func ungroup(text string) (digits string, mark rune, ok bool) {
	at := strings.IndexAny(text, groupMarks)
	if at < 0 {
		return text, 0, allDigits(text)
	}
	mark, _ = utf8.DecodeRuneInString(text[at:])
	groups := strings.Split(text, string(mark))
	ok = at >= 1 && at <= 3 && text[0] != '0'
	for _, group := range groups[1:] {
		ok = ok && len(group) == 3
	}
	digits = strings.Join(groups, "")
	return digits, mark, ok && allDigits(digits)
}

// scientificDigits accepts 1.230000e+02, which shows every digit, but not 1.23E+12.
func scientificDigits(cell string) (string, error) {
	mantissa, power, _ := strings.Cut(strings.ToLower(cell), "e")
	whole, fraction, _ := strings.Cut(strings.Replace(mantissa, ",", ".", 1), ".")
	exponent, err := strconv.Atoi(power)
	switch {
	case err != nil || exponent < 0 || !allDigits(whole+fraction):
		return "", errNotWhole
	case exponent > len(fraction):
		return "", errors.New("may be rounded: format the column as a number without decimals, and save it again")
	case strings.Trim(fraction[exponent:], "0") != "":
		return "", errNotWhole
	}
	digits := whole + fraction[:exponent]
	if value, err := strconv.Atoi(digits); err == nil && value > 1<<53 {
		return "", errors.New("is above 2^53 and has been a floating-point number, so it may be rounded: write it as an integer")
	}
	return digits, nil
}
