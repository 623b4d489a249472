package table

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// Styles are inline, and only those that JupyterLab keeps in an untrusted
// notebook. Colours are translucent, so they suit any theme. The align
// attributes are for viewers that strip every style.
const (
	ruleStyle    = "1px solid rgba(128,128,128,0.6)"
	faintStyle   = "opacity:0.7"
	shadeFormat  = "background-color:rgba(66,146,214,%.2f)"
	barPixels    = 120
	maxUnwrapped = 32 // bytes of text that stay on one line
)

// HTML returns the table as a fragment, with the middle of a long one folded.
func (t Table) HTML() string {
	t = t.without(DataOnly)
	var b strings.Builder
	b.WriteString(`<div style="line-height:1.5;overflow-x:auto;margin-bottom:10px">`)
	if t.Title != "" {
		fmt.Fprintf(&b, "<div><strong>%s</strong></div>", escapeHTML(t.Title))
	}
	for _, note := range t.Notes {
		fmt.Fprintf(&b, `<div style="%s"><small>%s</small></div>`, faintStyle, escapeHTML(note))
	}
	if len(t.Columns) > 0 {
		t.writeHTMLRows(&b)
	}
	for _, line := range t.Footer {
		fmt.Fprintf(&b, "<div><small>%s</small></div>", escapeHTML(line))
	}
	b.WriteString("</div>")
	return b.String()
}

func (t Table) writeHTMLRows(b *strings.Builder) {
	fmt.Fprintf(b, `<table style="border-collapse:collapse;table-layout:auto;margin:6px 0;font-variant-numeric:tabular-nums;`+
		`border-top:%s;border-bottom:%[1]s">`+"\n"+`<thead><tr style="border-bottom:%[1]s">`, ruleStyle)
	for k, cell := range t.header() {
		t.writeHTMLCell(b, "th", k, cell)
	}
	b.WriteString("</tr></thead><tbody>\n")
	rows, fold := t.shown()
	for _, row := range rows {
		if t.Matrix {
			b.WriteString(`<tr style="background-color:transparent">`) // stripes would pass for shades
		} else {
			b.WriteString("<tr>")
		}
		if row == nil {
			fmt.Fprintf(b, `<td colspan="%d" align="center" style="text-align:center;%s"><em>… %s …</em></td>`,
				len(t.Columns), faintStyle, escapeHTML(fold))
		}
		for k, cell := range row {
			tag := "td"
			if t.Matrix && k == 0 {
				tag = "th"
			}
			t.writeHTMLCell(b, tag, k, cell)
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("</tbody></table>")
}

func (t Table) writeHTMLCell(b *strings.Builder, tag string, k int, cell Cell) {
	column, content, align, padding := t.Columns[k], cellHTML(cell), "right", "2px 10px"
	if column.Left || column.Role == Bars {
		align = "left"
	}
	if t.Matrix {
		content, padding = escapeHTML(cell.Text), "3px 6px" // 1.2e9 is narrower than its typeset form
	}
	style := fmt.Sprintf("text-align:%s;padding:%s", align, padding)
	if !column.Left || len(cell.Text) <= maxUnwrapped {
		style += ";white-space:nowrap"
	} else {
		content = strings.ReplaceAll(content, ": ", ":&nbsp;") // "3: 54%" wraps as a whole
	}
	switch {
	case cell.Weight > 0 && column.Role == Bars:
		content = fmt.Sprintf(`<div style="width:%dpx;height:10px;`+shadeFormat+`"></div>`, int(math.Ceil(cell.Weight*barPixels)), 0.9)
	case cell.Weight > 0:
		style += ";" + fmt.Sprintf(shadeFormat, 0.6*cell.Weight)
	}
	exact := ""
	if t.Matrix && cell.Number != "" && cell.Number != strings.ReplaceAll(cell.Text, ",", "") {
		exact = fmt.Sprintf(` title="%s"`, cell.Number)
	}
	fmt.Fprintf(b, `<%s align="%s"%s style="%s">%s</%[1]s>`, tag, align, exact, style, content)
}

func cellHTML(cell Cell) string {
	mantissa, exponent, unit, ok := scientific(cell)
	if !ok {
		return escapeHTML(cell.Text)
	}
	if mantissa != "" {
		mantissa += "×"
	}
	return fmt.Sprintf(`%s10<sup style="line-height:0">%s</sup>%s`, mantissa, strings.Replace(exponent, "-", "−", 1), unit)
}

// escapeHTML also isolates $ and \, between which a notebook would typeset a formula.
func escapeHTML(text string) string {
	text = html.EscapeString(oneLine(text))
	text = strings.ReplaceAll(text, "$", "<span>$</span>")
	return strings.ReplaceAll(text, `\`, `<span>\</span>`)
}

// scientific splits a number shown as 2.5e-9%. A mantissa of 1 comes back empty.
func scientific(cell Cell) (mantissa, exponent, unit string, ok bool) {
	mantissa, rest, ok := strings.Cut(cell.Text, "e")
	exponent = strings.TrimSuffix(rest, "%")
	if !ok || cell.Number == "" || strings.Trim(mantissa+exponent, "-.0123456789") != "" {
		return "", "", "", false
	}
	if mantissa == "1" {
		mantissa = ""
	}
	return mantissa, exponent, rest[len(exponent):], true
}
