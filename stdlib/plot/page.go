package plot

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageWidth vg.Length = 468 // 6.5 inches, the text width of a letter page
	margin    vg.Length = 10
	textWidth           = pageWidth - 2*margin
)

// band is a part of the page, as wide as the page.
type band struct {
	height vg.Length
	draw   func(draw.Canvas)
}

// page is a stack of bands. The legend has its own, so it never covers data.
type page []band

func (f Figure) page() (page, error) {
	p, err := f.place()
	if err != nil {
		return nil, err
	}
	series := newMarks(f, p)
	smallPrint := textStyle(8.5, color.Gray{0x55})
	return slices.Concat(
		paragraph(f.Title, textStyle(12.5, color.Black), 3),
		legend(f, series),
		page{axesBand(f, p, series)},
		paragraph(f.Caption, smallPrint, 8),
		paragraph(strings.Join(p.notes, "\n"), smallPrint, 4),
	), nil
}

func (p page) height() vg.Length {
	total := 2 * margin
	for _, b := range p {
		total += b.height
	}
	return vg.Length(int(total) + 1)
}

func (p page) draw(canvas vg.CanvasSizer) {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, 0, -margin)
	for _, b := range p {
		c.Min.Y = c.Max.Y - b.height
		b.draw(c)
		c.Max.Y = c.Min.Y
	}
}

func paragraph(txt string, style text.Style, maxLines int) page {
	if txt = fit(txt, style, textWidth, maxLines); txt == "" {
		return nil
	}
	style.XAlign, style.YAlign = text.XCenter, text.YTop
	return page{{style.Height(txt) + style.Font.Size/2, func(c draw.Canvas) {
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y}, txt)
	}}}
}

// legend sets the named series in centred rows.
func legend(f Figure, series []marks) page {
	const mostEntries = 28
	const keyWidth, keyGap, entryGap, rowHeight vg.Length = 22, 4, 14, 14
	style := textStyle(9.5, color.Black)
	style.YAlign = text.YCenter

	type entry struct {
		name string
		key  marks
		left vg.Length
	}
	var rows page
	var row []entry
	var used, height vg.Length
	endRow := func() {
		entries, indent := row, (textWidth-used+entryGap)/2
		rows = append(rows, band{height, func(c draw.Canvas) {
			for _, e := range entries {
				left, middle := c.Min.X+indent+e.left, c.Center().Y
				key := c
				key.Min, key.Max = vg.Point{X: left, Y: middle - rowHeight/2}, vg.Point{X: left + keyWidth, Y: middle + rowHeight/2}
				e.key.Thumbnail(key)
				c.FillText(style, vg.Point{X: key.Max.X + keyGap, Y: middle + 1}, e.name)
			}
		}})
		row, used, height = nil, 0, 0
	}

	named := 0
	for i, s := range f.Series {
		if s.Name == "" {
			continue
		}
		if named++; named > mostEntries {
			continue
		}
		name := fit(s.Name, style, textWidth-keyWidth-keyGap, 2)
		width := keyWidth + keyGap + style.Width(name)
		if len(row) > 0 && used+width > textWidth {
			endRow()
		}
		row = append(row, entry{name, series[i], used})
		used, height = used+width+entryGap, max(height, rowHeight, style.Height(name)+3)
	}
	if len(row) > 0 {
		endRow()
	}
	if named > mostEntries {
		rows = append(rows, paragraph("and "+grouped(named-mostEntries)+" more", style, 1)...)
	}
	return rows
}
