package cell

import (
	"fmt"
	"go/token"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// excerptReach is how many characters of a long line show on each side of the caret.
const excerptReach = 100

// around splits the line of pos at pos.
func (c *Cell) around(pos token.Pos) (before, after string) {
	offset := c.File.Offset(pos)
	after, _, _ = strings.Cut(c.Text[offset:], "\n")
	return c.Text[strings.LastIndexByte(c.Text[:offset], '\n')+1 : offset], strings.TrimRight(after, "\r")
}

// Where returns a position as in "In[3]:2:14". Columns count characters.
func (c *Cell) Where(pos token.Pos) string {
	before, _ := c.around(pos)
	return fmt.Sprintf("%s:%d:%d", c.File.Name(), c.File.Line(pos), utf8.RuneCountInString(before)+1)
}

// Excerpt returns the line of pos, and a line with a caret beneath pos.
func (c *Cell) Excerpt(pos token.Pos) (line, caret string) {
	before, after := c.around(pos)
	if runes := []rune(before); len(runes) > excerptReach {
		before = "..." + string(runes[len(runes)-excerptReach:])
	}
	if runes := []rune(after); len(runes) > excerptReach {
		after = string(runes[:excerptReach]) + "..."
	}
	before = printable(before)
	return before + printable(after), strings.Repeat(" ", columns(before)) + "^"
}

// printable expands tabs, whose width differs from one front end to another,
// and keeps control characters from the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}

func columns(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// CommentOn returns the // lines just above the line of pos, or else the comment that ends it.
func (c *Cell) CommentOn(pos token.Pos) string {
	before, after := c.around(pos)
	above := strings.Split(c.Text[:c.File.Offset(pos)-len(before)], "\n")
	var lines []string
	for _, line := range slices.Backward(above[:len(above)-1]) {
		text, ok := strings.CutPrefix(strings.TrimSpace(line), "//")
		if !ok {
			break
		}
		lines = append(lines, strings.TrimPrefix(text, " "))
	}
	if slices.Reverse(lines); lines != nil {
		return strings.Join(lines, "\n")
	}
	last, _ := lastWritten(scan(before + after).list)
	if text, ok := strings.CutPrefix(strings.TrimSpace((before + after)[last.end():]), "//"); ok {
		return strings.TrimSpace(text)
	}
	return ""
}
