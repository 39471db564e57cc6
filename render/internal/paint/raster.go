package paint

import (
	"encoding/binary"
	"image"
	"image/color"
)

// A Raster is sRGB pixels with alpha that is not premultiplied, laid out as the images
// of the standard library are.
type Raster struct {
	Rect   image.Rectangle
	Pix    []byte
	Stride int
	Deep   bool // 16 bits a channel, not 8
	// Paper is what ink is laid over. It is opaque, or wholly transparent.
	Paper color.RGBA
	// Unseen is set if nothing will read the pixels. They then need not be painted.
	Unseen bool
}

func (r *Raster) pixelBytes() int {
	if r.Deep {
		return 8
	}
	return 4
}

// Reset makes the raster a blank rectangle, and keeps its memory if it can.
func (r *Raster) Reset(rect image.Rectangle) {
	r.Rect = rect
	r.Stride = rect.Dx() * r.pixelBytes()
	if need := r.Stride * rect.Dy(); need > cap(r.Pix) {
		r.Pix = make([]byte, need)
	}
	r.Pix = r.Pix[:r.Stride*rect.Dy()]
	if r.Unseen {
		return
	}
	eachBand(rect.Dy(), func(top, bottom int) {
		r.Clear(image.Rect(rect.Min.X, rect.Min.Y+top, rect.Max.X, rect.Min.Y+bottom))
	})
}

// At returns the bytes from a pixel onwards.
func (r *Raster) At(x, y int) []byte {
	return r.Pix[(y-r.Rect.Min.Y)*r.Stride+(x-r.Rect.Min.X)*r.pixelBytes():]
}

// Image shares the raster's memory.
func (r *Raster) Image() image.Image {
	switch {
	case r.Deep:
		return &image.NRGBA64{Pix: r.Pix, Stride: r.Stride, Rect: r.Rect}
	case r.Paper.A == 0:
		return &image.NRGBA{Pix: r.Pix, Stride: r.Stride, Rect: r.Rect}
	}
	return &image.RGBA{Pix: r.Pix, Stride: r.Stride, Rect: r.Rect}
}

// Clear fills a rectangle with paper.
func (r *Raster) Clear(box image.Rectangle) { r.fill(box, rgb{}, 0) }

// Fill paints a rectangle.
func (r *Raster) Fill(box image.Rectangle, colour uint32) { r.fill(box, channels(colour), 0xffff) }

func (r *Raster) fill(box image.Rectangle, c rgb, alpha uint32) {
	box = box.Intersect(r.Rect)
	if box.Empty() {
		return
	}
	first := r.At(box.Min.X, box.Min.Y)[:box.Dx()*r.pixelBytes()]
	// One pixel is doubled until it fills the first row.
	r.lay(first, c, alpha)
	for done := r.pixelBytes(); done < len(first); done *= 2 {
		copy(first[done:], first[:done])
	}
	for y := box.Min.Y + 1; y < box.Max.Y; y++ {
		copy(r.At(box.Min.X, y), first)
	}
}

// An rgb is a colour with 16 bits a channel. It is a struct because the compiler keeps a
// struct in registers, and an array in memory.
type rgb struct {
	r, g, b uint32
}

// channels widens a colour to 16 bits a channel.
func channels(colour uint32) rgb {
	return rgb{colour >> 16 * 257, colour >> 8 & 255 * 257, colour & 255 * 257}
}

// lay sets a pixel to a colour over the paper. Both have 16 bits. It blends sRGB values,
// as PDF viewers do: in linear light a thin dark line looks pale and ropy.
func (r *Raster) lay(out []byte, c rgb, alpha uint32) {
	switch {
	case r.Paper.A == 0:
		r.store(out, c, alpha)
	case r.Deep:
		mix := func(ink uint32, paper uint8) uint32 {
			return (ink*alpha + uint32(paper)*257*(0xffff-alpha) + 0x7fff) / 0xffff
		}
		r.store(out, rgb{mix(c.r, r.Paper.R), mix(c.g, r.Paper.G), mix(c.b, r.Paper.B)}, 0xffff)
	default:
		binary.BigEndian.PutUint32(out, over(c.r, r.Paper.R, alpha)<<24|over(c.g, r.Paper.G, alpha)<<16|over(c.b, r.Paper.B, alpha)<<8|255)
	}
}

// over lays a channel of 16 bits over one of opaque paper. It rounds to 16 bits and then to 8,
// as store would, in one division.
func over(ink uint32, paper uint8, alpha uint32) uint32 {
	sum := ink*alpha + uint32(paper)*(257*(0xffff-alpha))
	return uint32((uint64(sum) + 0x7fff + 128*0xffff) / (257 * 0xffff))
}

func (r *Raster) store(out []byte, c rgb, alpha uint32) {
	if r.Deep {
		binary.BigEndian.PutUint64(out, uint64(c.r)<<48|uint64(c.g)<<32|uint64(c.b)<<16|uint64(alpha))
		return
	}
	binary.BigEndian.PutUint32(out, (c.r+128)/257<<24|(c.g+128)/257<<16|(c.b+128)/257<<8|(alpha+128)/257)
}

func (r *Raster) load(in []byte) (c rgb, alpha uint32) {
	if r.Deep {
		v := binary.BigEndian.Uint64(in)
		return rgb{uint32(v >> 48), uint32(v >> 32 & 0xffff), uint32(v >> 16 & 0xffff)}, uint32(v & 0xffff)
	}
	return channels(binary.BigEndian.Uint32(in) >> 8), uint32(in[3]) * 257
}

// Blend lays a share of a colour over a pixel, if that is in the raster.
func (r *Raster) Blend(x, y int, colour uint32, share float64) {
	if share <= 0 || !image.Pt(x, y).In(r.Rect) {
		return
	}
	out := r.At(x, y)
	old, alpha := r.load(out)
	under := float64(alpha) / 0xffff * (1 - share)
	mix := func(top, bottom uint32) uint32 {
		return uint32((float64(top)*share+float64(bottom)*under)/(share+under) + 0.5)
	}
	c := channels(colour)
	r.store(out, rgb{mix(c.r, old.r), mix(c.g, old.g), mix(c.b, old.b)}, uint32((share+under)*0xffff+0.5))
}

// A Sheet is a rectangle of the plot: its pixels, and a number for each.
type Sheet struct {
	// Raster's coordinates are the plot's.
	Raster
	// Values runs by rows. It is the coverage for ink, and the count for density.
	Values []float32
	// Unmeasured is set if nothing will read the Values of ink. They then need not be kept.
	Unmeasured bool
	// RowColours, if not nil, has a colour for each row of the plot, and overrides all
	// other colour.
	RowColours []uint32
}

// On makes the sheet share the pixels of a part of a picture, and clears its Values. The plot's
// top left corner is at the point corner of that picture.
func (s *Sheet) On(picture *Raster, part image.Rectangle, corner image.Point) {
	s.Raster = *picture
	s.Rect = part.Sub(corner)
	s.Pix = nil
	if !part.Empty() {
		s.Pix = picture.At(part.Min.X, part.Min.Y)
	}
	need := part.Dx() * part.Dy()
	if need > cap(s.Values) {
		s.Values = make([]float32, need)
		return
	}
	s.Values = s.Values[:need]
	if !s.Unmeasured {
		eachBand(part.Dy(), func(top, bottom int) { clear(s.Values[top*part.Dx() : bottom*part.Dx()]) })
	}
}

// values returns the numbers from a pixel onwards.
func (s *Sheet) values(x, y int) []float32 {
	return s.Values[(y-s.Rect.Min.Y)*s.Rect.Dx()+x-s.Rect.Min.X:]
}
