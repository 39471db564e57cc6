package frame

import (
	"cmp"
	"image"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/scene"
)

// Where continuations go on without end, a fitted window shows so many of the attractor's own
// widths on each side of it.
const (
	graphReach = 3
	setReach   = 1.5
	// spaceReach is for all the words of one length, in space. There what lies outside the box
	// would hide it, so the box holds all that does not reduce the attractor to a speck.
	spaceReach = 100
)

// FitWindow chooses a window of short decimals that shows the attractor and the
// nearer parts of its continuations, or the whole of one finite continuation.
func FitWindow(s Subject, view scene.View) *scene.Window {
	s = s.Seen(view)
	if system := s[0].Plane(); system != nil && len(s) == 1 {
		return fitPlane(system, view)
	}
	var e extent
	if s.Space() {
		e = extentInSpace(s, view)
	} else {
		e = extentOfLayers(s)
	}
	e.dropRounding()
	e.pad(s.Stretches(), view)
	return e.window(big.NewRat(1, 1), [2]*big.Rat{new(big.Rat), new(big.Rat)})
}

// extentInSpace holds the scene's box as the camera sees it, and the labels of that box.
func extentInSpace(s Subject, view scene.View) extent {
	e := emptyExtent()
	camera := NewCamera(s, view)
	sides := []float64{-1, 1}
	for _, x := range sides {
		for _, y := range sides {
			for _, z := range sides {
				e.include(camera.See([3]float64{x, y, z}))
			}
		}
	}
	if !HasAxes(view) {
		return e
	}
	// The labels are inside the plot. The plot is not yet laid out, so its size is a guess.
	size := image.Pt(cmp.Or(view.Width, DefaultSide), cmp.Or(view.Height, DefaultSide))
	em := float64(Em(size))
	plotWidth := max(float64(size.X)-14*em, 4*em)
	plotHeight := max(float64(size.Y)-6*em, 4*em)
	emInWindow := em * max(length(e[0])/plotWidth, length(e[1])/plotHeight)
	e[0].Low -= 5 * emInWindow
	e[0].High += 2.5 * emInWindow
	e[1].Low -= 1.5 * emInWindow
	return e
}

// extentOfLayers holds every layer of a flat picture.
func extentOfLayers(s Subject) extent {
	e := emptyExtent()
	for i, l := range s {
		if system := l.Plane(); system != nil {
			w := fitPlane(system, scene.View{Depth: l.Depth, Address: l.Address, Stretch: true})
			e.include(toFloat(w.X0), toFloat(w.Y0))
			e.include(toFloat(w.X1), toFloat(w.Y1))
			continue
		}
		ranges := s.ranges(i)
		across, up := ranges[l.Shown[0]-1], ranges[l.Shown[1]-1]
		if l.IsDiagram() {
			up = grown(up, 0.4) // its rows are 1 apart
		}
		e.include(across.Low, up.Low)
		e.include(across.High, up.High)
	}
	return e
}

// fitPlane is FitWindow for affine maps of the plane. It measures in the system's normal
// coordinates and places the result exactly, so the set may have any size and offset.
func fitPlane(system *ifs.System, view scene.View) *scene.Window {
	normal, rows := system.RoundedNormal()
	toScene := normal.Frame
	if isFinite(view.Address) {
		// A word with a singular map keeps the attractor's window, and the planner refuses it.
		if m, err := system.Continuation(view.Address.Prefix); err == nil {
			toScene = m.Compose(toScene)
		}
	}
	linear, unit := linearPart(toScene)
	outline := normal.Hull
	if outline == nil {
		outline = [][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}
	}
	e := emptyExtent()
	for _, p := range outline {
		e.include(linear.apply(p[0], p[1]))
	}
	continued := view.Depth > 0 || view.Address != nil
	if continued && !isFinite(view.Address) {
		newSampler(system, normal.Frame, rows, view).widen(&e, linear)
	}
	e.pad(system.IsGraph(), view)
	return e.window(unit, [2]*big.Rat{toScene.At(0, 2), toScene.At(1, 2)})
}

// isFinite reports whether there is an address, and it is a word with no period.
func isFinite(a *ifs.Address) bool { return a != nil && a.Period == nil }

// A planeMap is the rows of an affine map of the plane. A form.Matrix sums its terms in another
// order, and would move the last digit of some windows.
type planeMap [2][3]float64

func (m *planeMap) apply(x, y float64) (float64, float64) {
	return m[0][0]*x + m[0][1]*y + m[0][2], m[1][0]*x + m[1][1]*y + m[1][2]
}

// inverse is nil if the map is singular.
func (m *planeMap) inverse() *planeMap {
	det := m[0][0]*m[1][1] - m[0][1]*m[1][0]
	if det == 0 {
		return nil
	}
	inverse := &planeMap{
		{m[1][1] / det, -m[0][1] / det},
		{-m[1][0] / det, m[0][0] / det},
	}
	inverse[0][2], inverse[1][2] = inverse.apply(-m[0][2], -m[1][2])
	return inverse
}

// linearPart returns m's matrix divided by its largest entry, the unit, which may be beyond float64.
func linearPart(m ifs.Map) (linear planeMap, unit *big.Rat) {
	unit = new(big.Rat)
	for i := range 2 {
		for j := range 2 {
			if size := new(big.Rat).Abs(m.At(i, j)); size.Cmp(unit) > 0 {
				unit = size
			}
		}
	}
	if unit.Sign() == 0 {
		unit.SetInt64(1)
	}
	for i := range 2 {
		for j := range 2 {
			linear[i][j] = toFloat(new(big.Rat).Quo(m.At(i, j), unit))
		}
	}
	return linear, unit
}
