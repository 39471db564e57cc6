package paint

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// side is the number of samples along a pixel: 8×8 of them fill a uint64.
	side = 8
	// Full is the coverage of a pixel that is all ink.
	Full = side * side
	// WideLine is the width past which marks inside a solid region get a small nib.
	WideLine = 3
)

// A dab is the samples that a mark covers in one pixel near it.
type dab struct {
	x, y    int32
	samples uint64
}

// A nib holds the dabs of a disc, for each node of a pixel that it can centre on. The nodes
// are in the order of mark.place.
type nib [places][]dab

// A Pen draws ink of one width.
type Pen struct {
	// Reach is how many pixels away a mark can leave ink.
	Reach int
	// Opacity is below 1 for a line narrower than a pixel, which is drawn a pixel
	// wide and paler, since its marks would not join.
	Opacity float64
	// Relief is set for ink in space.
	Relief       Relief
	outer, inner *nib
	// patches is outer in another form, for a pen of at most WideLine.
	patches *patchNib
}

// NewPen makes a pen whose width is in pixels.
func NewPen(width float64) *Pen {
	p := &Pen{Reach: int(max(width, 1)/2) + 1, Opacity: min(width, 1)}
	p.outer = newNib(max(width, 1), p.Reach)
	if width > WideLine {
		p.inner = newNib(1.5, 1)
	} else {
		p.patches = patchesOf(p.outer, p.Reach)
	}
	return p
}

// Dabs returns the samples that a mark covers, for a pen of at most WideLine: by the
// mark's node within its pixel, then by the pixel covered, from -Reach to Reach.
// Both run by rows.
func (p *Pen) Dabs() []uint64 {
	const nodes = device.NodesPerPixel
	side := 2*p.Reach + 1
	table := make([]uint64, nodes*nodes*side*side)
	for place, dabs := range p.outer {
		x, y := nodeOf(place)
		node := y*nodes + x
		for _, d := range dabs {
			table[(node*side+int(d.y)+p.Reach)*side+int(d.x)+p.Reach] = d.samples
		}
	}
	return table
}

// Strength is Opacity in 256ths.
func (p *Pen) Strength() uint32 { return uint32(p.Opacity*256 + 0.5) }

func newNib(width float64, reach int) *nib {
	var n nib
	// A row of discs half a pixel apart is thinner than one disc; this restores it.
	square := width*width/4 + 1.0/48
	for place := range n {
		nx, ny := nodeOf(place)
		for y := -reach; y <= reach; y++ {
			for x := -reach; x <= reach; x++ {
				samples := disc(float64(nx)/device.NodesPerPixel-float64(x), float64(ny)/device.NodesPerPixel-float64(y), square)
				if samples != 0 {
					n[place] = append(n[place], dab{int32(x), int32(y), samples})
				}
			}
		}
	}
	return &n
}

// disc returns the samples of the unit pixel that are in a disc. Each sample is
// moved within its square, so that 64 different heights and widths are tried, and
// a level or upright line can have any thickness.
func disc(x, y, squareRadius float64) (samples uint64) {
	switch beyond := math.Hypot(x-0.5, y-0.5) - math.Sqrt(squareRadius); {
	case beyond < -1:
		return math.MaxUint64
	case beyond > 1:
		return 0
	}
	for i := range Full {
		column, row := i%side, i/side
		dx := (float64(column)+(float64(row*3%side)+0.5)/side)/side - x
		dy := (float64(row)+(float64(column*5%side)+0.5)/side)/side - y
		if dx*dx+dy*dy < squareRadius {
			samples |= 1 << i
		}
	}
	return samples
}
