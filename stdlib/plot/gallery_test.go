package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

var galleryDir = flag.String("gallery", "", "a folder to save the test figures in, to look at them")

func tabulate(count int, f func(i float64) float64) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = f(float64(i))
	}
	return values
}

func withErrors(s Series, half float64) Series {
	for _, y := range s.Y {
		s.Low, s.High = append(s.Low, y-half), append(s.High, y+half)
	}
	return s
}

// gallery holds ordinary figures and awkward ones.
func gallery() map[string]Figure {
	random := rand.New(rand.NewPCG(1, 2))
	same := func(i float64) float64 { return i }
	noise := func(float64) float64 { return random.NormFloat64() }
	sizes := tabulate(10, func(i float64) float64 { return math.Pow(10, 2*i) })
	var sweep, crowd []Series
	for k := range 8 {
		gaps := tabulate(10, func(i float64) float64 { return math.Log(2+i) * float64(k+1) })
		sweep = append(sweep, withErrors(Series{Name: fmt.Sprintf("(1+β), β = 0.%d", k+1), X: sizes, Y: gaps}, 0.4))
	}
	for k := range 40 {
		crowd = append(crowd, Series{Name: fmt.Sprint("run ", k), Style: Curve, X: tabulate(30, same), Y: tabulate(30, func(i float64) float64 { return float64(k) + math.Sin(i) })})
	}
	poisson := tabulate(20, func(k float64) float64 { return 1e18 / math.E / math.Gamma(k+1) })
	long := strings.Repeat("a rule with a very long name, ", 12)
	names := func(count int, format string) (all []string) {
		for i := range count {
			all = append(all, fmt.Sprintf(format, i))
		}
		return all
	}
	return map[string]Figure{
		"sweep": {Title: "Gap for n from 1 to 10¹⁸ bins", X: Axis{Label: "bins n"}, Y: Axis{Label: "gap (max load − m/n)"}, Series: sweep, Caption: "100 runs each, seed 42"},
		"cardinalities": {X: Axis{Label: "load"}, Y: Axis{Label: "bins"}, Series: []Series{
			{Name: "expected", X: tabulate(20, same), Y: poisson, Style: Curve}, {Name: "One-Choice", Style: Bars, X: tabulate(20, same), Y: poisson}}},
		"grouped": {X: Axis{Label: "gap"}, Y: Axis{Label: "% of runs"}, Series: []Series{
			withErrors(Series{Name: "published", Style: Bars, X: []float64{5, 6, 7, 8}, Y: []float64{29, 49, 18, 4}}, 3),
			{Name: "ours", Style: Bars, X: []float64{5, 6, 7}, Y: []float64{31, 52, 17}}}},
		"categories": {X: Axis{Names: []string{"One-Choice", "Two-Choice", "Batched(Two-Choice, b = 10,000) and more"}}, Y: Axis{Label: "gap"},
			Series: []Series{withErrors(Series{Style: Points, X: tabulate(3, same), Y: []float64{10.4, 3.01, 5.2}}, 0.2)}},
		"processes": {X: Axis{Names: []string{"One-Choice", "OnePlusBeta(0.5)", "Two-Choice", "Batched(Two-Choice, 1000)"}},
			Series: []Series{{Style: Bars, X: tabulate(4, same), Y: []float64{10, 6, 3, 5}}}},
		"more-processes": {X: Axis{Names: names(9, "Batched(OnePlusBeta(0.%d), 1000000) from a skewed state")},
			Series: []Series{{Style: Bars, X: tabulate(9, same), Y: tabulate(9, same)}}},
		"many-categories": {X: Axis{Label: "rule", Names: names(70, "a rather long name of rule %d")}, Series: []Series{{Style: Bars, X: tabulate(70, same), Y: tabulate(70, noise)}}},
		"long-labels": {Title: long, Caption: long + long, X: Axis{Label: long}, Y: Axis{Label: strings.Repeat("W", 500)},
			Series: []Series{{Name: long, X: []float64{0.1, 0.25}, Y: []float64{1e-7, 3e-7}}, {Name: "short", X: []float64{0.2}, Y: []float64{2e-7}}}},
		"one-point": {Y: Axis{Scale: Log}, Series: []Series{{X: []float64{1e18}, Y: []float64{3}}}},
		"one-bar":   {Series: []Series{{Style: Bars, X: []float64{0}, Y: []float64{0}}}},
		"holes": {Y: Axis{Scale: Log}, Series: []Series{{X: tabulate(8, same), Y: []float64{1, 20, 0, 30, math.NaN(), 5, 8, math.Inf(1)},
			Low: []float64{-1, 10, 0, 20, 0, math.NaN(), 7, 0}, High: []float64{2, 30, 0, 50, 0, 9, 9, 0}}}},
		"heavy": {X: Axis{Label: "load"}, Y: Axis{Label: "bins"}, Series: []Series{{Style: Bars,
			X: tabulate(10, func(i float64) float64 { return 1e17 + 3e8*noise(i) }), Y: tabulate(10, func(float64) float64 { return 1 })}}},
		"narrow-log": {X: Axis{Scale: Log}, Y: Axis{Scale: Log}, Series: []Series{{X: []float64{3, 4, 6}, Y: []float64{1e-9, 1e-6, 1e-3}}}},
		"trace": {Series: []Series{withErrors(Series{Name: "gap", X: tabulate(200_000, func(i float64) float64 { return 5e6 * i }),
			Y: tabulate(200_000, func(i float64) float64 { return math.Log(1+i) + 0.05*noise(i) })}, 1)}},
		"cloud":   {Series: []Series{{Style: Points, X: tabulate(2500, noise), Y: tabulate(2500, noise)}}},
		"crowd":   {Series: crowd},
		"extreme": {Y: Axis{Scale: Log}, Series: []Series{{X: []float64{-math.MaxFloat64, math.MaxFloat64}, Y: []float64{1e-300, math.MaxFloat64}}}},
		"tiny":    {X: Axis{Scale: Log}, Series: []Series{{X: []float64{5e-324, 1e-310}, Y: []float64{5e-324, 1e-310}}}},
		"markup": {Title: `</text><script>alert("x")</script> & $\frac{1}$ %d` + "\x00\x1b\ufffe\xff", X: Axis{Label: "负载 😀 (a) \\"},
			Series: []Series{{Name: "<b>'a'</b>", X: []float64{1, 2}, Y: []float64{1000.25, 1000.5}}}},
	}
}

// svgTexts parses a figure's SVG strictly and returns its pieces of text.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				texts = append(texts, string(token))
			}
		case xml.StartElement:
			if !strings.Contains(" svg g path text ", " "+token.Name.Local+" ") {
				t.Errorf("unexpected element <%s>", token.Name.Local)
			}
			for _, a := range token.Attr {
				if strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") {
					t.Errorf("<%s> has %s=%q", token.Name.Local, a.Name.Local, a.Value)
				}
			}
		}
	}
}

func TestGallery(t *testing.T) {
	for name, figure := range gallery() {
		t.Run(name, func(t *testing.T) {
			p, err := figure.page()
			if err != nil {
				t.Fatal(err)
			}
			svg, err := p.svg()
			if err != nil || len(svgTexts(t, svg)) < 4 || len(svg) > 1<<20 {
				t.Errorf("the SVG has %d bytes and few labels, or the error %v", len(svg), err)
			}
			if pdf, err := p.pdf(); err != nil || !bytes.HasPrefix(pdf, []byte("%PDF-")) {
				t.Errorf("no PDF: %v", err)
			}
			data, err := p.png(screenDPI)
			if err != nil {
				t.Fatal(err)
			}
			checkBorderIsWhite(t, data)
			if *galleryDir != "" {
				for _, extension := range []string{".svg", ".pdf", ".png"} {
					if err := figure.Save(filepath.Join(*galleryDir, name+extension)); err != nil {
						t.Fatal(err)
					}
				}
			}
		})
	}
}

// checkBorderIsWhite shows that nothing is cut off, and that a dark page cannot show through.
func checkBorderIsWhite(t *testing.T, data []byte) {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	bounds := picture.Bounds()
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			if min(x, y, bounds.Dx()-1-x, bounds.Dy()-1-y) >= 3 {
				continue
			}
			if r, g, b, a := picture.At(x, y).RGBA(); r&g&b&a != 0xffff {
				t.Fatalf("the border is not white at %d, %d", x, y)
			}
		}
	}
}
