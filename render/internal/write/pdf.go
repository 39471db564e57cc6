package write

import (
	"bytes"
	"context"
	"image"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/frondlab/frond/render/internal/paint/axes"
)

// pdf draws in pixels, under a transform that scales them to the page.
type pdf struct{ doc *fpdf.Fpdf }

// Readers take a page whose sides are within these limits, in points.
const leastPageSide, mostPageSide = 3, 14400

// writePDF writes one page, with its font embedded and the scene attached.
func writePDF(ctx context.Context, out *Output, page *Page) error {
	asked := 72 / page.dpi()
	scale := pageScale(page.Size, asked)
	if scale != asked {
		out.warnf("PDF readers take pages from %d to %d pt a side, so this one has %.4g pixels to the inch in place of %.6g",
			leastPageSide, mostPageSide, 72/scale, page.dpi())
	}
	p := newPDF(page, scale)
	page.draw(p)
	p.doc.TransformEnd()
	return out.Stream(ctx, p.doc.Output)
}

// pageScale returns the points to a pixel that are nearest to those asked for, and keep the page
// within the limits. A page too narrow to meet both keeps to the upper one.
func pageScale(size image.Point, asked float64) float64 {
	least := leastPageSide / float64(min(size.X, size.Y))
	most := mostPageSide / float64(max(size.X, size.Y))
	return min(max(asked, least), most)
}

func newPDF(page *Page, scale float64) pdf {
	size := fpdf.SizeType{Wd: float64(page.Size.X) * scale, Ht: float64(page.Size.Y) * scale}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size})
	// With no date and a fixed order, the same scene gives the same bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCreator("frond", false)
	doc.SetAttachments([]fpdf.Attachment{{Filename: "scene.toml", Content: page.Scene}})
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

func extent(box image.Rectangle) (x, y, width, height float64) {
	return float64(box.Min.X), float64(box.Min.Y), float64(box.Dx()), float64(box.Dy())
}

func (p pdf) Fill(box image.Rectangle, colour uint32) {
	x, y, width, height := extent(box)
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
	x, y, width, height := extent(box)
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
	x, y, width, height := extent(box)
	options := fpdf.ImageOptions{ImageType: "png"}
	p.doc.RegisterImageOptionsReader("plot", options, bytes.NewReader(png))
	p.doc.ImageOptions("plot", x, y, width, height, false, options, 0, "")
}
