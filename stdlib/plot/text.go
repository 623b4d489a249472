package plot

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	raisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	levelDigits  = "0123456789−"
)

func superscript(n int) string {
	return strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune(raisedDigits)[r-'0']
	}, strconv.Itoa(n))
}

func textStyle(size vg.Length, ink color.Color) text.Style {
	return text.Style{
		Color:   ink,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: typesetter{text.Plain{Fonts: font.DefaultCache}},
	}
}

// typesetter is gonum's plain text, except that it sets superscripts as small
// raised digits: the font lacks ⁰, ⁹ and ⁻.
type typesetter struct{ text.Plain }

// run is a stretch of a line in one size.
type run struct {
	text string
	face font.Face
	rise vg.Length
}

func (t typesetter) runs(line string, fnt font.Font) []run {
	isRaised := func(r rune) bool { return strings.ContainsRune(raisedDigits, r) }
	var runs []run
	for line != "" {
		rest := strings.TrimLeftFunc(line, func(r rune) bool { return !isRaised(r) })
		next := run{text: line[:len(line)-len(rest)], face: t.Fonts.Lookup(fnt, fnt.Size)}
		if next.text == "" {
			rest = strings.TrimLeftFunc(line, isRaised)
			next = run{lower(line[:len(line)-len(rest)]), t.Fonts.Lookup(fnt, 0.72*fnt.Size), 0.38 * fnt.Size}
		}
		runs, line = append(runs, next), rest
	}
	return runs
}

func lower(raised string) string {
	level := []rune(levelDigits)
	for i, r := range []rune(raisedDigits) {
		raised = strings.ReplaceAll(raised, string(r), string(level[i]))
	}
	return raised
}

// Box implements text.Handler.
func (t typesetter) Box(line string, fnt font.Font) (width, height, depth vg.Length) {
	for _, r := range t.runs(line, fnt) {
		width += r.face.Width(r.text)
	}
	extents := t.Extents(fnt)
	return width, extents.Ascent, extents.Descent
}

// Draw implements text.Handler, with the baselines where text.Plain puts them.
func (t typesetter) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Rotate(style.Rotation)
		sin, cos := math.Sincos(style.Rotation)
		at = vg.Point{X: at.Y*vg.Length(sin) + at.X*vg.Length(cos), Y: at.Y*vg.Length(cos) - at.X*vg.Length(sin)}
	}
	extents := t.Extents(style.Font)
	lines := t.Lines(txt)
	bottom := at.Y + style.Height(txt)*vg.Length(style.YAlign) - extents.Ascent + style.Font.Size
	for i, line := range lines {
		x := at.X + vg.Length(style.XAlign)*style.Width(line)
		y := bottom + vg.Length(len(lines)-1-i)*extents.Height
		for _, r := range t.runs(line, style.Font) {
			c.FillString(r.face, vg.Point{X: x, Y: y + r.rise}, r.text)
			x += r.face.Width(r.text)
		}
	}
}

// oneFont is a canvas with no other font to fall back on. It shows a box for a
// character that the font lacks, which would otherwise vanish.
type oneFont struct{ vg.CanvasSizer }

func (c oneFont) FillString(face font.Face, at vg.Point, txt string) {
	c.CanvasSizer.FillString(face, at, strings.Map(func(r rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, r); err != nil || glyph == 0 {
			return '□'
		}
		return r
	}, txt))
}

// printable turns what XML forbids, and any other unprintable character, into a space.
func printable(r rune) rune {
	if unicode.IsGraphic(r) {
		return r
	}
	return ' '
}

// fit breaks a user's text into at most maxLines lines no wider than width,
// and ends it with an ellipsis if more was left.
func fit(txt string, style text.Style, width vg.Length, maxLines int) string {
	var lines []string
	for given := range strings.Lines(txt) {
		rest := []rune(strings.Join(strings.Fields(strings.Map(printable, given)), " "))
		for len(rest) > 0 {
			if len(lines) == maxLines {
				last := []rune(lines[maxLines-1])
				lines[maxLines-1] = string(last[:longestPrefix(last, style, width-style.Width("…"))]) + "…"
				return strings.Join(lines, "\n")
			}
			var line []rune
			line, rest = breakLine(rest, longestPrefix(rest, style, width))
			lines = append(lines, string(line))
		}
	}
	return strings.Join(lines, "\n")
}

// breakLine cuts the text at the last space up to end, or else before a bracket, or else at end.
func breakLine(txt []rune, end int) (line, rest []rune) {
	for at := end; at > 0 && end < len(txt); at-- {
		if txt[at] == ' ' {
			return txt[:at], txt[at+1:]
		}
	}
	if at := slices.Index(txt[:end], '('); at > 0 && end < len(txt) {
		return txt[:at], txt[at:]
	}
	return txt[:end], txt[end:]
}

// longestPrefix returns how many characters fit the width, but at least one.
func longestPrefix(txt []rune, style text.Style, width vg.Length) int {
	const mostPerLine = 400 // combining marks have no width
	fits, tooMany := 1, min(len(txt), mostPerLine)+1
	for fits+1 < tooMany {
		if n := (fits + tooMany) / 2; style.Width(string(txt[:n])) <= width {
			fits = n
		} else {
			tooMany = n
		}
	}
	return fits
}
