package engine

import (
	"cmp"
	"image"
	"math"
	"math/big"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// reach is how many of its own widths are shown on each side of an attractor
// whose continuations go further.
const graphReach, setReach = 3, 1.5

// An extent is an interval in x and one in y, measured from an exact origin.
type extent [2][2]float64

func emptyExtent() extent { return extent{{math.Inf(1), math.Inf(-1)}, {math.Inf(1), math.Inf(-1)}} }

func (e *extent) add(p ifs.Point) {
	for i := range e {
		e[i] = [2]float64{min(e[i][0], p[i]), max(e[i][1], p[i])}
	}
}

func (e *extent) length(axis int) float64 { return e[axis][1] - e[axis][0] }

// grow adds to both ends of an interval.
func (e *extent) grow(axis int, by float64) { e[axis] = [2]float64{e[axis][0] - by, e[axis][1] + by} }

// FitWindow chooses a window of short decimals that shows the attractor and the
// nearer parts of its continuations, or the whole of one finite continuation.
func FitWindow(s Subject, view scene.View) *scene.Window {
	s = s.Seen(view)
	if system := s[0].Plane(); system != nil && len(s) == 1 {
		return fitPlane(system, view)
	}
	e := emptyExtent()
	if s.Space() {
		c := newCamera(s, view)
		for corner := range 8 {
			x, y := c.see([3]float64{float64(corner&1*2 - 1), float64(corner&2 - 1), float64(corner&4/2 - 1)})
			e.add(ifs.Point{x, y})
		}
		if hasAxes(view) {
			// The labels of the box are inside the plot.
			size := image.Pt(cmp.Or(view.Width, defaultSide), cmp.Or(view.Height, defaultSide))
			em := float64(axes.Em(size))
			em *= max(e.length(0)/max(float64(size.X)-14*em, 4*em), e.length(1)/max(float64(size.Y)-6*em, 4*em))
			e[0][0], e[0][1], e[1][0] = e[0][0]-5*em, e[0][1]+2.5*em, e[1][0]-1.5*em
		}
	}
	for i := 0; !s.Space() && i < len(s); i++ {
		l := s[i]
		if system := l.Plane(); system != nil {
			for k, edge := range Edges(fitPlane(system, scene.View{Depth: l.Depth, Address: l.Address, Stretch: true})) {
				v, _ := edge.Float64()
				e[k/2] = [2]float64{min(e[k/2][0], v), max(e[k/2][1], v)}
			}
			continue
		}
		box := spread(l)
		across, up := box[l.Shown[0]-1], box[l.Shown[1]-1]
		if l.Rows != nil {
			up.Low, up.High = up.Low-0.4, up.High+0.4
		}
		e.add(ifs.Point{across.Low, up.Low})
		e.add(ifs.Point{across.High, up.High})
	}
	for axis := range e {
		if size := max(-e[axis][0], e[axis][1]); e.length(axis) < 1e-11*size {
			e[axis][1] = e[axis][0] // what is left is rounding
		}
	}
	e.pad(s.Stretches(), view)
	return e.window(big.NewRat(1, 1), [2]*big.Rat{new(big.Rat), new(big.Rat)})
}

func fitPlane(system *ifs.System, view scene.View) *scene.Window {
	normal, rows := system.RoundedNormal()
	placed := normal.Frame
	whole := view.Address != nil && view.Address.Period == nil
	if whole {
		// A singular map leaves the attractor's window, and the planner names it.
		if m, err := system.Continuation(view.Address.Prefix); err == nil {
			placed = m.Compose(placed)
		}
	}
	linear, unit := linearPart(placed)
	e := emptyExtent()
	outline := normal.Hull
	if outline == nil {
		outline = [][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}
	}
	for _, p := range outline {
		e.add(linear.apply(p[0], p[1]))
	}
	graph := system.IsGraph()
	if !whole && (view.Depth > 0 || view.Address != nil) {
		newSampler(system, normal.Frame, rows, view).widen(&e, linear, graph)
	}
	e.pad(graph, view)
	return e.window(unit, [2]*big.Rat{placed.At(0, 2), placed.At(1, 2)})
}

// window rounds the extent to short decimals.
func (e *extent) window(unit *big.Rat, origin [2]*big.Rat) *scene.Window {
	var edges [4]*big.Rat
	for i := range edges {
		axis := i / 2
		length := new(big.Rat).Mul(new(big.Rat).SetFloat64(e.length(axis)), unit)
		edge := new(big.Rat).SetFloat64(e[axis][i%2])
		edges[i] = decimal.Round(edge.Mul(edge, unit).Add(edge, origin[axis]), int(math.Floor(decimal.Log10(length)))-3)
	}
	return &scene.Window{X0: edges[0], X1: edges[1], Y0: edges[2], Y1: edges[3]}
}

// pad leaves a border, gives a flat set some depth and, where the window is to fill
// the picture, gives it the picture's shape.
func (e *extent) pad(graph bool, view scene.View) {
	longest := max(e.length(0), e.length(1))
	if longest == 0 {
		longest = 1
	}
	for axis := range e {
		switch {
		case !graph:
			e.grow(axis, max(0.03*longest, (longest/4-e.length(axis))/2))
		case e.length(axis) == 0:
			e.grow(axis, longest/2)
		default:
			e.grow(axis, 0.04*e.length(axis))
		}
	}
	if !graph && !view.Stretch && view.Width > 0 && !hasAxes(view) {
		pixel := max(e.length(0)/float64(view.Width), e.length(1)/float64(view.Height))
		e.grow(0, (pixel*float64(view.Width)-e.length(0))/2)
		e.grow(1, (pixel*float64(view.Height)-e.length(1))/2)
	}
}

// WindowText writes a window as --window takes it.
func WindowText(w *scene.Window) string {
	var edges []string
	for _, edge := range []*big.Rat{w.X0, w.X1, w.Y0, w.Y1} {
		edges = append(edges, decimal.Text(edge))
	}
	return strings.Join(edges, ",")
}

// A plane is the rows of an affine map in float64.
type plane [2][3]float64

func (p *plane) apply(x, y float64) ifs.Point {
	return ifs.Point{p[0][0]*x + p[0][1]*y + p[0][2], p[1][0]*x + p[1][1]*y + p[1][2]}
}

// linearPart returns m's matrix in a unit that keeps it within float64.
func linearPart(m ifs.Map) (p plane, unit *big.Rat) {
	unit = new(big.Rat)
	for k := range 4 {
		if v := m.At(k/2, k%2); v.Abs(v).Cmp(unit) > 0 {
			unit = v
		}
	}
	if unit.Sign() == 0 {
		unit.SetInt64(1)
	}
	for k := range 4 {
		v := m.At(k/2, k%2)
		p[k/2][k%2], _ = v.Quo(v, unit).Float64()
	}
	return p, unit
}
