package engine

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/reference"
	"github.com/frondlab/frond/render/scene"
)

// How many symbols of a period the reference follows: in exact arithmetic if no plan says how
// many are seen, and at most in float64.
const exactSymbols, floatSymbols = 64, 16

// Reference prepares the reference for this picture. It is given each layer's mathematics, and
// never its form or its lenses, so that it can show a fault in those.
func (d *Drawing) Reference(ctx context.Context, apron int) (reference.Layers, error) {
	var layers reference.Layers
	for i := range d.Subject {
		truth, err := d.referenceLayer(ctx, i, apron)
		if err != nil {
			return nil, err
		}
		layers = append(layers, truth)
	}
	return layers, nil
}

func (d *Drawing) referenceLayer(ctx context.Context, layer, apron int) (reference.Truth, error) {
	l := d.Subject[layer]
	exact := l.Plane() != nil && !d.Valued()
	picture := reference.Picture{
		Window: d.Window(),
		Size:   d.Sheet.Rect.Size(),
		Apron:  apron,
		Depth:  l.Depth,
		Word:   d.referenceWord(layer, exact),
	}
	if exact {
		return reference.NewPlane(ctx, l.Plane(), picture)
	}
	system, err := referenceSystem(l.Model)
	if err != nil {
		return nil, err
	}
	return reference.NewDirected(ctx, system, d.referenceCamera(l), picture)
}

// referenceWord goes further along a layer's periodic address than the planner did, as far as the
// reference's digits allow. It returns nil if the layer has no address.
func (d *Drawing) referenceWord(layer int, exact bool) ifs.Word {
	address := d.Subject[layer].Address
	if address == nil {
		return nil
	}
	length := len(address.Prefix) + exactSymbols
	if d.Plan != nil {
		length = len(d.Plan.Layers()[layer].Word) + 2*len(address.Period)
	}
	if !exact {
		length = min(length, len(address.Prefix)+floatSymbols)
	}
	return address.First(length)
}

// referenceSystem finds the object of ifs/ that defines a model's set. A model may hold several,
// as a polynomial has both maps and a function, and the first here is the one that is drawn.
func referenceSystem(m *model.Model) (*reference.System, error) {
	switch {
	case m.System != nil:
		return reference.OfAffine(m.System), nil
	case m.Formulas != nil:
		return reference.OfFormulas(m.Formulas, m.Graph), nil
	case m.Field != nil:
		return reference.OfField(m.Field), nil
	case m.Attractor != nil:
		return reference.OfAttractor(m.Attractor, m.Maps, m.Weights), nil
	case m.Flame != nil:
		return reference.OfChain(reference.Chain{Maps: m.Maps, Weights: m.Flame.Weights, Chaos: m.Flame.Chaos, Opacity: m.Flame.Opacity})
	}
	f, err := m.Function()
	if err != nil {
		return nil, fmt.Errorf("the reference has no definition of a scene of the kind %q: %w", m.Kind, err)
	}
	if m.IsDiagram() {
		return reference.OfDomains(f, m.Rows)
	}
	return reference.OfFunction(f)
}

func (d *Drawing) referenceCamera(l model.Layer) reference.Camera {
	from := d.View.Camera
	camera := reference.Camera{
		Axes:        l.Shown,
		Half:        d.camera.Half(),
		Azimuth:     from.Azimuth,
		Elevation:   from.Elevation,
		Perspective: from.Perspective,
		Wall:        from.Wall,
	}
	for axis, side := range d.camera.Box {
		camera.Box[axis] = [2]float64{side.Low, side.High}
	}
	return camera
}

func (d *Drawing) colourOf(r reference.Truth, owner reference.Owner) uint32 {
	theta, n := r.Address(owner)
	return d.Colour(owner.Layer(), theta, n)
}

// drawReference paints what the reference finds, with no planner and no device.
func (d *Drawing) drawReference(ctx context.Context) (err error) {
	timed(&d.Times.Points, func() { err = d.paintReference(ctx) })
	return err
}

func (d *Drawing) paintReference(ctx context.Context) error {
	pen := paint.NewPen(d.View.LineWidth)
	r, err := d.Reference(ctx, pen.Reach)
	if err != nil {
		return err
	}
	if d.View.Style == scene.Ink {
		return d.referenceInk(r, pen)
	}
	return d.referenceDensity(r)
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
		ranks[owner] = uint32(rank)
		colours = append(colours, d.colourOf(r, owner))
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
	size := d.Sheet.Rect.Size()
	points := d.View.Points
	if points == 0 {
		points = uint64(16 * max(size.X*size.Y, 1<<18))
	}
	d.Unit = total / float64(points)
	sums := make([][4]float64, size.X*size.Y)
	owner := reference.Owner(-1)
	var colour uint32
	err = r.Mass(1, d.Unit, func(found reference.Deposit) {
		if found.Owner != owner {
			owner = found.Owner
			colour = d.colourOf(r, owner)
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
