package engine

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/reference"
	"github.com/frondlab/frond/render/scene"
)

// floatSymbols is how much of a period the reference follows in float64.
const floatSymbols = 16

// Reference prepares the reference for this picture.
func (d *Drawing) Reference(ctx context.Context, apron int) (reference.Layers, error) {
	var layers reference.Layers
	for i, l := range d.Subject {
		r := d.Request(i)
		// Affine maps of the plane have a reference in exact arithmetic.
		subject := reference.Subject{System: l.Plane(), Window: d.Window(), Size: d.Sheet.Rect.Size(), Apron: apron, Depth: l.Depth}
		exact := subject.System != nil && !r.Valued
		if a := l.Address; a != nil {
			// It goes further along a periodic address than the planner did, as far as its digits allow.
			length := len(a.Prefix) + 64
			if d.Plan != nil {
				length = len(d.Plan.Layers()[i].Word) + 2*len(a.Period)
			}
			if !exact {
				length = min(length, len(a.Prefix)+floatSymbols)
			}
			subject.Word = a.First(length)
		}
		var truth reference.Truth
		var err error
		if exact {
			truth, err = reference.New(ctx, subject)
		} else {
			truth, err = reference.NewNet(ctx, subject, reference.Sight{
				Form: r.Form, Lenses: r.Lenses, Graph: r.Graph(), Nearest: device.Nearest, Depths: 1 << device.DepthBits,
			})
		}
		if layers = append(layers, truth); err != nil {
			return nil, err
		}
	}
	return layers, nil
}

func (d *Drawing) colourOf(r reference.Truth, owner reference.Owner) uint32 {
	theta, n := r.Address(owner)
	return d.Colour(owner.Layer(), theta, n)
}

// drawReference paints what the reference finds, with no planner and no kernel.
func (d *Drawing) drawReference(ctx context.Context) (err error) {
	pen := paint.NewPen(d.View.LineWidth)
	timed(&d.Times.Points, func() {
		var r reference.Truth
		if r, err = d.Reference(ctx, pen.Reach); err == nil && d.View.Style == scene.Ink {
			err = d.referenceInk(r, pen)
		} else if err == nil {
			err = d.referenceDensity(r)
		}
	})
	return err
}

func (d *Drawing) referenceInk(r reference.Truth, pen *paint.Pen) error {
	canvas, err := r.Ink(device.CellsPerPixel)
	if err != nil {
		return err
	}
	ranks := map[reference.Owner]uint32{}
	for _, m := range canvas.Marks {
		if m.Owner >= 0 {
			ranks[m.Owner] = 0
			d.Points++
		}
	}
	var colours []uint32
	for rank, owner := range slices.Sorted(maps.Keys(ranks)) {
		ranks[owner], colours = uint32(rank), append(colours, d.colourOf(r, owner))
	}
	node := func(at float32, cell int) int32 {
		return int32(min(max(math.Round(float64(at)*device.NodesPerPixel)-float64(cell*device.NodesPerCell), 0), device.NodesPerCell-1))
	}
	for tile := range frame.Tiles(d.Sheet.Rect, d.tileSide()) {
		cells := pen.Cells(tile)
		keys := slices.Repeat([]uint32{device.Blank}, cells.Dx()*cells.Dy())
		for i := range keys {
			x, y := cells.Min.X+i%cells.Dx(), cells.Min.Y+i/cells.Dx()
			if m := canvas.At(x, y); m.Owner >= 0 {
				keys[i] = device.Key(ranks[m.Owner], node(m.X, x), node(m.Y, y))
			}
		}
		pen.Draw(&d.Sheet, tile, keys, colours)
	}
	return nil
}

// referenceDensity takes Points as how finely to divide the mass.
func (d *Drawing) referenceDensity(r reference.Truth) error {
	total, err := r.TotalMass()
	if err != nil {
		return err
	}
	size, points := d.Sheet.Rect.Size(), d.View.Points
	if points == 0 {
		points = uint64(16 * max(size.X*size.Y, 1<<18))
	}
	d.Unit = total / float64(points)
	sums := make([][4]float64, size.X*size.Y)
	owner, colour := reference.Owner(-1), uint32(0)
	err = r.Mass(1, d.Unit, func(found reference.Deposit) {
		if found.Owner != owner {
			owner, colour = found.Owner, d.colourOf(r, found.Owner)
		}
		for channel, share := range [4]uint32{1, colour >> 16, colour >> 8 & 255, colour & 255} {
			sums[found.Y*size.X+found.X][channel] += float64(share) * found.Mass / d.Unit
		}
		d.Points++
	})
	for i, sum := range sums {
		d.Sheet.Values[i] = float32(sum[0])
		for channel := 0; sum[0] > 0 && channel < 3; channel++ {
			d.Sheet.At(i%size.X, i/size.X)[channel] = uint8(sum[channel+1]/sum[0] + 0.5)
		}
	}
	d.Plotted = d.Points
	d.toneWhole()
	return err
}
