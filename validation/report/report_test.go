package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const markup = `<script>alert("x")</script>&`

// crackMap samples the opening near a crack tip on a lattice turned by angle, with a round hole at (3, 3).
func crackMap(title string, n int, angle float64) Map {
	m := Map{Title: title, Label: "uy (mm)"}
	for i := range n * n {
		z := complex(float64(i%n)/float64(n-1)*12-6, float64(i/n)/float64(n-1)*12-6) * cmplx.Rect(1, angle)
		if cmplx.Abs(z-(3+3i)) > 1 {
			m.X, m.Y, m.Values = append(m.X, real(z)), append(m.Y, imag(z)), append(m.Values, 0.004*imag(cmplx.Sqrt(z)))
		}
	}
	return m
}

func samplePage() *Page {
	random := rand.New(rand.NewPCG(1, 2))
	speckle := &Grid{Columns: 120, Rows: 60, DX: 1, DY: -1}
	for i := range 120 * 60 {
		speckle.Values = append(speckle.Values, float64(i/120*2+random.IntN(120)))
	}
	ringed, difference := crackMap("Synthetic", 60, 0), crackMap("Difference", 300, 0)
	ringed.Overlays = []Series{Circle(0, 0, 4), {Name: "tip", X: []float64{0}, Y: []float64{0}, Style: Crosses}, {Name: "path", X: []float64{-9, 0}, Y: []float64{0, 0}}}
	difference.Scale.Palette = Diverging
	k, rate := []float64{8, 12, 18, 27, 40}, []float64{2e-6, 8e-6, 2e-5, 9e-5, 3e-4}
	table := Table{Caption: markup, Columns: []string{"Model", "K (MPa√m)", "Verdict"}}
	table.AddJudged(Pass, markup, "20.9 ± 0.3", "pass")
	table.AddJudged(Fail, "cjp", "9.25", "FAIL")
	return &Page{
		Title: markup, Subtitle: markup,
		Verdicts: []Verdict{{Pass, "The fields agree", markup}, {Fail, "1 of 2 checks pass", ""}},
		Sections: []Section{
			{Title: markup, Blocks: []Block{Text(markup), Note{Warn, markup}, table, Code{markup, markup}}},
			{Title: "Maps", Blocks: []Block{ringed, crackMap("Turned", 40, 0.5), difference, Map{Title: "Image", Label: "grey level", Grid: speckle, Scale: Scale{Palette: Greys}}}},
			{Title: "Curves", Blocks: []Block{
				Plot{Title: markup, Caption: markup, X: Axis{Label: "ΔK (MPa√m)", Log: true}, Y: Axis{Label: "da/dN (mm/cycle)", Log: true}, Series: []Series{
					{Name: markup, X: k, Y: rate, YError: []float64{3e-6, 2e-6, 5e-6, 2e-5, 1e-4}, Style: Points},
					{Name: "law", X: []float64{8, 40}, Y: []float64{2e-6, 3e-4}, Low: []float64{1e-6, 2e-4}, High: []float64{4e-6, 5e-4}},
				}},
				Plot{Title: "Descriptors", X: Axis{Label: "synthetic (mm)"}, Y: Axis{Label: "measured (mm)"}, Diagonal: true, Band: 2, Series: []Series{{X: k, Y: []float64{9, 11, 18, 30, 39}, Style: Points}}},
				Plot{Title: "Loop", EqualScales: true, Series: []Series{Circle(2e6, 0, 1e6)}},
				Plot{Title: "Gap", Wide: true, X: Axis{Names: []string{"a", "b", "c", "d"}}, Series: []Series{{Name: "bias", X: []float64{0, 1, 2, 3}, Y: []float64{1, 2, math.NaN(), 1}, Style: LinePoints}}},
			}},
		},
	}
}

func render(tb testing.TB, page *Page) string {
	tb.Helper()
	var out bytes.Buffer
	if err := page.WriteHTML(&out); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

func TestPageIsRepeatableAndKeepsTextAsText(t *testing.T) {
	page := render(t, samplePage())
	if strings.Contains(page, "<script") || strings.Count(page, "<svg") != 8 || page != render(t, samplePage()) {
		t.Errorf("markup came through, a figure is missing (%d of 8), or two renderings differ", strings.Count(page, "<svg"))
	}
}

func TestScatteredPointsCloseTheirLatticeButNotItsHole(t *testing.T) {
	for _, n := range []int{30, 200, 700} {
		m := crackMap("", n, 0.5)
		r := m.rasterise(m.window())
		for i, value := range r.values {
			z := complex(r.xs.low+(float64(i%r.width)+0.5)/float64(r.width)*r.xs.length(), r.ys.high-(float64(i/r.width)+0.5)/float64(r.height)*r.ys.length())
			inside := cmplx.Abs(z) < 5.5 && cmplx.Abs(z-(3+3i)) > 1.5 && math.Abs(imag(z)) > 0.5
			if inside && !(math.Abs(value-0.004*imag(cmplx.Sqrt(z))) < 1e-3) || cmplx.Abs(z-(3+3i)) < 0.5 && !math.IsNaN(value) {
				t.Fatalf("%d² points: %g at %.2f", n, value, z)
			}
		}
	}
}

func TestAPointWhosePlaceIsLostDoesNotWidenAMap(t *testing.T) {
	lost := math.NaN()
	xs, ys := Map{X: []float64{30, 34, 35, 0}, Y: []float64{5, 9, 9, 0}, Values: []float64{1, 2, lost, lost}}.window()
	if xs.low != 30 || xs.high != 35 || ys.low != 5 {
		t.Errorf("the window is %v by %v", xs, ys)
	}
}

func TestGridKeepsItsOrientation(t *testing.T) {
	for dy, top := range map[float64]float64{1: 3, -1: 1} {
		m := Map{Grid: &Grid{Columns: 2, Rows: 2, DX: 1, DY: dy, Values: []float64{1, 2, 3, 4}}}
		if r := m.rasterise(m.window()); r.values[0] != top || r.values[r.width-1] != top+1 {
			t.Errorf("DY = %g: the top corners are %g and %g", dy, r.values[0], r.values[r.width-1])
		}
	}
}

func TestSharedScale(t *testing.T) {
	wild := append(slices.Repeat([]float64{1, 2}, 200), 1e6, math.NaN())
	if s := SharedScale(Sequential, wild, []float64{-1, 0}); s.Min != -1 || s.Max != 2 {
		t.Errorf("got %+v", s)
	}
	if s := SharedScale(Diverging, wild); s.Min != -2 || s.Max != 2 {
		t.Errorf("got %+v", s)
	}
}

func TestSequentialLightnessRisesEvenly(t *testing.T) {
	lightness := func(c color.Color) float64 { // CIE L* of an sRGB colour
		r, g, b, _ := c.RGBA()
		linear := func(v uint32) float64 { return math.Pow((float64(v)/0xffff+0.055)/1.055, 2.4) }
		return 116*math.Cbrt(0.2126*linear(r)+0.7152*linear(g)+0.0722*linear(b)) - 16
	}
	colours := palettes()[Sequential][:shades]
	first, last := lightness(colours[0]), lightness(colours[shades-1])
	for i, c := range colours {
		if want := first + (last-first)*float64(i)/(shades-1); math.Abs(lightness(c)-want) > 1 {
			t.Fatalf("shade %d has L* %.1f, want %.1f", i, lightness(c), want)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for s, want := range map[span]string{{-0.013, 0.021}: "−0.01 0 0.01 0.02", {0, 3e6}: "0 1e6 2e6 3e6", {7.349, 7.351}: "7.3490 7.3495 7.3500 7.3505 7.3510"} {
		var labels []string
		for _, tick := range linearTicks(s, 5) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s", s, got)
		}
	}
}

func TestDegenerateDataStillGivesValidFiles(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {5, 5}, {math.NaN(), math.Inf(1)}, {-1, 0}, {1e308, -1e308}, {1e-320, 2e-320}, {1, 1 + 1e-15}} {
		series := []Series{{Name: "\x00" + markup, X: values, Y: values, YError: values, Low: values, High: values}}
		for i, figure := range []Figure{
			Plot{Series: series, Diagonal: true, Band: 1}, Plot{Series: series, EqualScales: true},
			Plot{Series: series, X: Axis{Log: true}, Y: Axis{Log: true}},
			Map{X: values, Y: make([]float64, len(values)), Values: values, Overlays: series},
		} {
			svg, err := Render("figure.svg", figure)
			if err != nil {
				t.Fatal(err)
			}
			decoder := xml.NewDecoder(bytes.NewReader(svg))
			for err == nil {
				_, err = decoder.Token()
			}
			if !errors.Is(err, io.EOF) || bytes.Contains(svg, []byte("NaN ")) || bytes.Contains(svg, []byte("Inf ")) {
				t.Errorf("figure %d of %v: %v, or a coordinate is not finite", i, values, err)
			}
		}
	}
}

func TestRender(t *testing.T) {
	content, err := Render("map.PNG", crackMap("uy", 20, 0))
	if err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(bytes.NewReader(content)); err != nil || size.Width != 2*figureWidth {
		t.Errorf("got %+v, %v", size, err)
	}
	_, unknown := Render("plot.gif", Plot{})
	if _, ragged := Render("plot.png", Plot{Series: []Series{{X: []float64{1}, Y: []float64{1, 2}}}}); unknown == nil || ragged == nil {
		t.Error("an unknown extension or ragged series was accepted")
	}
}

func BenchmarkPage(b *testing.B) {
	page := samplePage()
	for b.Loop() {
		b.ReportMetric(float64(len(render(b, page))), "bytes/page")
	}
}
