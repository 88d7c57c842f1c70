package report

import (
	"bytes"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"github.com/tipfield/tipfield/internal/fault"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Figure is a [Plot] or a [Map].
type Figure interface {
	Block
	layOut() (drawing, error)
	writeData(io.Writer) error
}

// drawing is a figure whose size is known.
type drawing struct {
	title, caption string
	wide           bool
	size           vg.Point
	paint          func(draw.Canvas)
}

// Render draws one figure as PNG, SVG or a page of its own, by the extension of a path.
func Render(path string, figure Figure) ([]byte, error) {
	d, err := figure.layOut()
	if err != nil {
		return nil, err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return d.standalone().png()
	case ".svg":
		return d.standalone().svg()
	case ".html":
		page := Page{Title: d.title, Sections: []Section{{Blocks: []Block{figure}}}}
		var content bytes.Buffer
		err := page.WriteHTML(&content)
		return content.Bytes(), err
	}
	return nil, fault.At(path, 0, "not a known kind of figure").Fix("end the name in .png, .svg or .html")
}

// standalone adds what a page would supply: a white ground and the title.
func (d drawing) standalone() drawing {
	var room vg.Length
	if d.title != "" {
		room = 24
	}
	figure := d.paint
	d.size.Y += room
	d.paint = func(c draw.Canvas) {
		c.SetColor(color.White)
		c.Fill(vg.Rectangle{Max: d.size}.Path())
		c.FillText(aligned(textStyle(labelSize+1), draw.XCenter, draw.YTop), vg.Point{X: c.Center().X, Y: c.Max.Y}, oneLine(d.title))
		figure(draw.Crop(c, 0, 0, 0, -room))
	}
	return d
}

func (d drawing) paintOn(c vg.Canvas) {
	d.paint(draw.Crop(draw.NewCanvas(c, d.size.X, d.size.Y), margin, -margin, margin, -margin))
}

func (d drawing) svg() ([]byte, error) {
	c := newSVG(d.size, d.title)
	d.paintOn(c)
	return c.finish()
}

func (d drawing) png() ([]byte, error) {
	const screenDPI = 144
	var out bytes.Buffer
	err := d.writePNG(&out, screenDPI)
	return out.Bytes(), err
}
