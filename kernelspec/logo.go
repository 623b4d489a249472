package kernelspec

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
)

// The logo is three bins, their balls, and one more on its way, on a square of this side.
const logoSide = 64

// stroke is a line with round ends; one of no length is a ball.
type stroke struct {
	x1, y1, x2, y2, radius float64
	colour                 color.RGBA
}

func logoStrokes() []stroke {
	grey, blue, orange := color.RGBA{0x85, 0x8d, 0x96, 0xff}, color.RGBA{0x00, 0xad, 0xd8, 0xff}, color.RGBA{0xf3, 0x77, 0x26, 0xff}
	strokes := []stroke{{2, 62, 62, 62, 1.5, grey}, {52, 11, 52, 11, 6.5, orange}}
	for wall := 2.0; wall < logoSide; wall += 20 {
		strokes = append(strokes, stroke{wall, 28, wall, 62, 1.5, grey})
	}
	for bin, load := range []int{2, 3, 1} {
		for ball := range load {
			x, y := float64(12+20*bin), float64(53-14*ball)
			strokes = append(strokes, stroke{x, y, x, y, 6.5, blue})
		}
	}
	return strokes
}

// covers holds for horizontal and vertical strokes, which are all there are.
func (s stroke) covers(x, y float64) bool {
	return math.Hypot(x-min(max(x, s.x1), s.x2), y-min(max(y, s.y1), s.y2)) <= s.radius
}

// logos returns the images that Jupyter looks for, by file name.
func logos() (map[string][]byte, error) {
	files := map[string][]byte{"logo-svg.svg": logoSVG()}
	for _, side := range []int{32, 64} {
		var file bytes.Buffer
		if err := png.Encode(&file, logoImage(side)); err != nil {
			return nil, err
		}
		files[fmt.Sprintf("logo-%dx%d.png", side, side)] = file.Bytes()
	}
	return files, nil
}

func logoSVG() []byte {
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[1]d" viewBox="0 0 %[1]d %[1]d">`+"\n", logoSide)
	for _, s := range logoStrokes() {
		svg = fmt.Appendf(svg, `<rect x="%g" y="%g" width="%g" height="%g" rx="%g" fill="#%02x%02x%02x"/>`+"\n",
			s.x1-s.radius, s.y1-s.radius, s.x2-s.x1+2*s.radius, s.y2-s.y1+2*s.radius, s.radius, s.colour.R, s.colour.G, s.colour.B)
	}
	return append(svg, "</svg>\n"...)
}

// logoImage smooths edges by sampling a grid of points in each pixel.
func logoImage(side int) image.Image {
	const grid = 4
	picture, strokes := image.NewNRGBA(image.Rect(0, 0, side, side)), logoStrokes()
	step := logoSide / float64(side*grid)
	for pixel := range side * side {
		x, y := pixel%side, pixel/side
		var shade color.RGBA
		covered := 0
		for point := range grid * grid {
			for _, s := range strokes {
				if s.covers((float64(x*grid+point%grid)+0.5)*step, (float64(y*grid+point/grid)+0.5)*step) {
					shade = s.colour
					covered++
					break
				}
			}
		}
		picture.SetNRGBA(x, y, color.NRGBA{shade.R, shade.G, shade.B, uint8(0xff * covered / (grid * grid))})
	}
	return picture
}
