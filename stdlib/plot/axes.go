package plot

import (
	"image/color"
	"math"
	"slices"
	"strings"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The least room that the data get, after the axes have taken theirs.
const (
	dataWidth  vg.Length = 370
	dataHeight vg.Length = 215
)

// axesBand returns the part of a figure that holds the axes and the data.
func axesBand(f Figure, p placed, series []marks) band {
	axes := gonum.New()
	axes.BackgroundColor = nil
	setAxis(&axes.X, f.X.Label, p.x, dataWidth)
	setAxis(&axes.Y, f.Y.Label, p.y, dataHeight)
	axes.Y.Tick.Label.XAlign, axes.Y.Tick.Label.YAlign = text.XRight, text.YCenter

	xTicks, yTicks := gonumTicks(p.x), gonumTicks(p.y)
	if len(f.X.Names) > 0 {
		fitNames(xTicks, &axes.X.Tick.Label, dataWidth*vg.Length(p.x.slot/(p.x.to-p.x.from)))
	} else {
		axes.X.Tick.Label.YAlign -= 0.2 // room for superscripts below the ticks
		spaceLabels(xTicks, axes.X.Tick.Label)
	}
	axes.X.Tick.Marker, axes.Y.Tick.Marker = xTicks, yTicks

	lines := grid{y: yTicks}
	if !f.hasBars() {
		lines.x = xTicks
	}
	axes.Add(lines)
	for _, bars := range []bool{true, false} { // bars would hide what was drawn before them
		for _, m := range series {
			if (m.style == Bars) == bars {
				axes.Add(m)
			}
		}
	}

	var labelHeight vg.Length
	for _, t := range xTicks {
		labelHeight = max(labelHeight, axes.X.Tick.Label.Rectangle(t.Label).Size().Y)
	}
	var indent vg.Length
	if axes.X.Tick.Label.Rotation != 0 {
		indent = 32 // the first slanted name reaches past the y axis
	}
	height := dataHeight + labelHeight + axes.X.Label.TextStyle.Height(axes.X.Label.Text) + 20
	return band{height, func(c draw.Canvas) { axes.Draw(draw.Crop(c, indent, -4, 4, -4)) }}
}

func setAxis(a *gonum.Axis, label string, r ruler, length vg.Length) {
	a.Min, a.Max, a.Padding = 0, 1, 0
	a.Tick.Length = 4
	a.Tick.Label = textStyle(9.5, color.Black)
	a.Tick.Label.XAlign, a.Tick.Label.YAlign = text.XCenter, text.YTop
	a.Label.Padding = 5
	a.Label.TextStyle = textStyle(10.5, color.Black)
	a.Label.TextStyle.XAlign = text.XCenter
	a.Label.Text = fit(label, a.Label.TextStyle, length, 2)
	if r.offset != "" {
		a.Label.Text = strings.TrimSpace(a.Label.Text + "\ncounted from " + r.offset)
	}
}

func gonumTicks(r ruler) gonum.ConstantTicks {
	ticks := make(gonum.ConstantTicks, len(r.ticks))
	for i, t := range r.ticks {
		ticks[i] = gonum.Tick{Value: r.at(t.value), Label: t.label}
	}
	return ticks
}

// spaceLabels blanks every other label of the x axis if two would touch.
func spaceLabels(ticks []gonum.Tick, style text.Style) {
	var labelled []*gonum.Tick
	touch, end := false, vg.Length(math.Inf(-1))
	for i, t := range ticks {
		if !t.IsMinor() {
			middle, half := dataWidth*vg.Length(t.Value), style.Width(t.Label)/2
			touch, end = touch || middle-half < end+2, middle+half
			labelled = append(labelled, &ticks[i])
		}
	}
	for i := 1; touch && i < len(labelled); i += 2 {
		labelled[i].Label = ""
	}
}

// fitNames wraps the names of categories to the room of one, or slants them if
// that would break a word in a narrow room. Where even slanted names collide,
// it skips some.
func fitNames(ticks []gonum.Tick, style *text.Style, room vg.Length) {
	const mostLines, wideRoom, slantedLength, slantedRoom = 5, 80, 130, 13
	slant := room < slantedRoom || room < wideRoom && slices.ContainsFunc(ticks, func(t gonum.Tick) bool {
		return slices.ContainsFunc(strings.Fields(t.Label), func(word string) bool { return style.Width(word) > room })
	})
	stride := int(min(math.Ceil(float64(slantedRoom/room)), float64(len(ticks))))
	for i := range ticks {
		switch t := &ticks[i]; {
		case !slant:
			t.Label = fit(t.Label, *style, room, mostLines)
		case i%stride == 0:
			t.Label = fit(t.Label, *style, slantedLength, min(max(int(room/slantedRoom), 1), 2))
		default:
			t.Label = ""
		}
	}
	if slant {
		style.Rotation, style.XAlign, style.YAlign = 0.37*math.Pi, text.XRight-0.04, text.YCenter
	}
}

// grid draws a faint line across the data at each labelled tick.
type grid struct{ x, y []gonum.Tick }

// Plot implements gonum's Plotter.
func (g grid) Plot(c draw.Canvas, _ *gonum.Plot) {
	pen := draw.LineStyle{Color: color.Gray{0xe4}, Width: 0.5}
	for _, t := range g.x {
		if !t.IsMinor() {
			c.StrokeLine2(pen, c.X(t.Value), c.Min.Y, c.X(t.Value), c.Max.Y)
		}
	}
	for _, t := range g.y {
		if !t.IsMinor() && t.Value > 0 {
			c.StrokeLine2(pen, c.Min.X, c.Y(t.Value), c.Max.X, c.Y(t.Value))
		}
	}
}
