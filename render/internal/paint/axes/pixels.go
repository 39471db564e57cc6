package axes

import (
	"image"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"

	"github.com/frondlab/frond/render/internal/paint"
)

// Pixels is the Canvas of a raster, which may hold only part of the picture.
type Pixels struct {
	*paint.Raster
	faces map[int]font.Face
}

// face returns the face of a size, which it makes only once.
func (p *Pixels) face(size int) (font.Face, error) {
	if face, ok := p.faces[size]; ok {
		return face, nil
	}
	face, err := Face(float64(size))
	if err != nil {
		return nil, err
	}
	if p.faces == nil {
		p.faces = map[int]font.Face{}
	}
	p.faces[size] = face
	return face, nil
}

// Write implements Canvas.
func (p *Pixels) Write(t Text) {
	face, err := p.face(t.Size)
	if err != nil {
		return // it cannot fail, since Layout has made a face of the same font
	}
	// place takes a point of the text, as if level and anchored at the origin, to the picture.
	place := func(at image.Point) image.Point {
		if t.Upward {
			at = image.Pt(at.Y, -at.X)
		}
		return at.Add(t.Anchor)
	}
	width := font.MeasureString(face, t.String).Ceil()
	dot := fixed.P(-int(t.Along*float64(width)), 0)
	for _, r := range t.String {
		advance, _ := face.GlyphAdvance(r)
		// Glyphs are slow to draw, and most lie far from a band of a poster.
		near := image.Rect(dot.X.Floor(), 0, (dot.X + advance).Ceil(), 0).Inset(-2 * t.Size)
		if (image.Rectangle{place(near.Min), place(near.Max)}).Canon().Overlaps(p.Rect) {
			box, mask, corner, _, _ := face.Glyph(dot, r)
			for i := range box.Dx() * box.Dy() {
				in := image.Pt(i%box.Dx(), i/box.Dx())
				at := place(box.Min.Add(in))
				cover := mask.(*image.Alpha).AlphaAt(corner.X+in.X, corner.Y+in.Y).A
				p.Blend(at.X, at.Y, t.Colour, float64(cover)/255)
			}
		}
		dot.X += advance
	}
}

// Draw paints the dot on a sheet.
func (d Dot) Draw(sheet *paint.Sheet, colour uint32) {
	box := image.Rect(int(d.X-d.Radius)-1, int(d.Y-d.Radius)-1, int(d.X+d.Radius)+2, int(d.Y+d.Radius)+2).Intersect(sheet.Rect)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			sheet.Blend(x, y, colour, min(1, d.Radius+0.5-math.Hypot(float64(x)+0.5-d.X, float64(y)+0.5-d.Y)))
		}
	}
}
