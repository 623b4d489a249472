package saved

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// maxPreamble is how many rows may stand above the numbers.
const maxPreamble = 100

// row is a line of a sheet with something in it.
type row struct {
	line  int
	cells []string // trimmed; the last is empty only in a lone cell written as ""
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// isComment reports whether the row is a remark, rather than about a bin called "# 1".
func (r row) isComment(loadColumn int) bool {
	return strings.HasPrefix(r.cells[0], "# ") && !looksNumeric(r.cell(loadColumn))
}

func (r row) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.line, fmt.Errorf(format, args...))
}

// rowReader splits delimited text into rows.
type rowReader struct {
	text      string
	csv       *csv.Reader
	separator rune
}

func newRowReader(text string) *rowReader {
	text = strings.TrimRight(text, "\x1a\n") // DOS ends a file with Ctrl-Z
	separator := findSeparator(text)
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return &rowReader{text, reader, separator}
}

// findSeparator returns the one that most of the first lines have outside quotes.
// A comma loses a tie, as it may be part of a number.
func findSeparator(text string) rune {
	votes, lines := map[rune]int{}, 0
	for line := range strings.Lines(text) {
		var bare strings.Builder
		for i, part := range strings.Split(strings.Trim(line, " \n"), `"`) {
			if i%2 == 0 {
				bare.WriteString(part)
			}
		}
		if strings.TrimSpace(line) == "" || strings.HasPrefix(line, "# ") {
			continue
		}
		for _, separator := range "\t;|, " {
			if strings.ContainsRune(bare.String(), separator) {
				votes[separator]++
			}
		}
		if lines++; lines == 2*maxPreamble {
			break
		}
	}
	best := '\t'
	for _, separator := range ";|," {
		if votes[separator] > votes[best] {
			best = separator
		}
	}
	switch {
	case 2*votes[best] < lines && 4*votes[' '] > 3*lines:
		return ' '
	case votes[best] == 0:
		return ','
	}
	return best
}

// next returns the next row that is not blank, or io.EOF.
func (r *rowReader) next() (row, error) {
	for {
		start := r.csv.InputOffset()
		cells, err := r.csv.Read()
		if bad, is := errors.AsType[*csv.ParseError](err); is {
			return row{}, fmt.Errorf("line %d: a quotation mark is unmatched or inside a cell: remove it", bad.StartLine)
		}
		if err != nil {
			return row{}, io.EOF // reading a string has no other failure
		}
		filled := 0
		for i, cell := range cells {
			if cells[i] = strings.TrimFunc(cell, isPadding); cells[i] != "" {
				filled = i + 1
			}
		}
		line, _ := r.csv.FieldPos(0)
		if filled > 0 {
			return row{line, cells[:filled]}, nil
		}
		if strings.TrimSpace(r.text[start:r.csv.InputOffset()]) == `""` { // as pandas writes a missing value
			return row{line, cells}, nil
		}
	}
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
