package plot

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const pdfFont = "LiberationSans"

func (p page) pdf() ([]byte, error) {
	height := p.height()
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: pageWidth.Points(), Ht: height.Points()}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddUTF8FontFromBytes(pdfFont, "", slices.Clone(liberationsansregular.TTF)) // fpdf writes to the bytes it is given
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	p.draw(oneFont{pdfCanvas{doc, height}})
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

// pdfCanvas stands in for gonum's vgpdf, which garbles text outside Latin-1
// (β, −) and stamps each file with the time. It draws what figures are made
// of: straight lines and text.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height vg.Length
}

// xy turns a point upside down: fpdf measures from the top.
func (c pdfCanvas) xy(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c pdfCanvas) Size() (width, height vg.Length) { return pageWidth, c.height }
func (c pdfCanvas) Push()                           { c.doc.TransformBegin() }
func (c pdfCanvas) Pop()                            { c.doc.TransformEnd() }
func (c pdfCanvas) SetLineWidth(w vg.Length)        { c.doc.SetLineWidth(w.Points()) }
func (c pdfCanvas) Stroke(path vg.Path)             { c.paint(path, "D") }
func (c pdfCanvas) Fill(path vg.Path)               { c.paint(path, "F") }

func (c pdfCanvas) Rotate(radians float64) {
	c.doc.TransformRotate(radians*180/math.Pi, 0, c.height.Points())
}

func (c pdfCanvas) Translate(by vg.Point) { c.doc.TransformTranslate(by.X.Points(), -by.Y.Points()) }
func (c pdfCanvas) Scale(x, y float64)    { c.doc.TransformScale(100*x, 100*y, 0, c.height.Points()) }

func (c pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetError(errors.New("a PDF figure cannot hold an image"))
}

func (c pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	points := make([]float64, len(pattern))
	for i, length := range pattern {
		points[i] = length.Points()
	}
	c.doc.SetDashPattern(points, offset.Points())
}

func (c pdfCanvas) SetColor(ink color.Color) {
	n := color.NRGBAModel.Convert(ink).(color.NRGBA)
	r, g, b := int(n.R), int(n.G), int(n.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
	c.doc.SetAlpha(float64(n.A)/0xff, "Normal")
}

func (c pdfCanvas) paint(path vg.Path, operation string) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.xy(part.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.xy(part.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetError(errors.New("a PDF figure cannot hold an arc or a spline"))
		}
	}
	c.doc.DrawPath(operation)
}

func (c pdfCanvas) FillString(face font.Face, at vg.Point, txt string) {
	c.doc.SetFont(pdfFont, "", face.Font.Size.Points())
	x, y := c.xy(at)
	c.doc.Text(x, y, txt)
}
