package formats

import (
	"bytes"
	"image"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/engine"
)

// pdf draws in pixels, under a transform that scales them to the page.
type pdf struct{ doc *fpdf.Fpdf }

// NewPDF begins a PDF page, with its font embedded and the scene attached.
func NewPDF(d *engine.Drawing) Page {
	scale := 72 / dpiOf(d)
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: float64(d.View.Width) * scale, Ht: float64(d.View.Height) * scale}})
	// With no date and a fixed order, the same scene gives the same bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCreator("frond", false)
	doc.SetAttachments([]fpdf.Attachment{{Filename: "scene.toml", Content: d.Scene}})
	doc.AddUTF8FontFromBytes("Go", "", bytes.Clone(goregular.TTF))
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetLineCapStyle("round")
	doc.SetLineJoinStyle("round")
	doc.TransformBegin()
	doc.TransformScale(100*scale, 100*scale, 0, 0)
	return pdf{doc}
}

func rgb(colour uint32) (r, g, b int) {
	return int(colour >> 16), int(colour >> 8 & 255), int(colour & 255)
}

func corners(box image.Rectangle) (x, y, width, height float64) {
	return float64(box.Min.X), float64(box.Min.Y), float64(box.Dx()), float64(box.Dy())
}

func (p pdf) Fill(box image.Rectangle, colour uint32) {
	x, y, width, height := corners(box)
	p.doc.SetFillColor(rgb(colour))
	p.doc.Rect(x, y, width, height, "F")
}

func (p pdf) Write(t axes.Text) {
	// The library holds only characters of 16 bits, and the font has no others.
	text := strings.Map(func(r rune) rune { return min(r, '\uFFFD') }, t.String)
	x, y := float64(t.Anchor.X), float64(t.Anchor.Y)
	p.doc.SetFont("Go", "", float64(t.Size))
	p.doc.SetFillColor(rgb(t.Colour))
	p.doc.SetTextColor(rgb(t.Colour))
	p.doc.TransformBegin()
	if t.Upward {
		p.doc.TransformRotate(90, x, y)
	}
	p.doc.Text(x-t.Along*p.doc.GetStringWidth(text), y, text)
	p.doc.TransformEnd()
}

func (p pdf) clipped(box image.Rectangle, draw func()) {
	x, y, width, height := corners(box)
	p.doc.ClipRect(x, y, width, height, false)
	draw()
	p.doc.ClipEnd()
}

func (p pdf) polyline(vertices [][2]float64, width float64, colour uint32) {
	p.doc.SetDrawColor(rgb(colour))
	p.doc.SetLineWidth(width)
	p.doc.MoveTo(vertices[0][0], vertices[0][1])
	for _, v := range vertices[1:] {
		p.doc.LineTo(v[0], v[1])
	}
	p.doc.DrawPath("D")
}

func (p pdf) disc(x, y, radius float64, colour uint32) {
	p.doc.SetFillColor(rgb(colour))
	p.doc.Circle(x, y, radius, "F")
}

func (p pdf) picture(box image.Rectangle, png []byte) {
	x, y, width, height := corners(box)
	options := fpdf.ImageOptions{ImageType: "png"}
	p.doc.RegisterImageOptionsReader("plot", options, bytes.NewReader(png))
	p.doc.ImageOptions("plot", x, y, width, height, false, options, 0, "")
}

func (p pdf) Bytes() ([]byte, error) {
	var out bytes.Buffer
	p.doc.TransformEnd()
	err := p.doc.Output(&out)
	return out.Bytes(), err
}
