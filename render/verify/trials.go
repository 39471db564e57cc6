package verify

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

const (
	deepDepth = 32
	deepZoom  = 100
	// maxSlenderness is the most that a zoom may stretch the parts in view. Past it
	// they are too many for the reference.
	maxSlenderness = 1000
)

// A trial is a scene with some settings changed.
type trial struct {
	name  string
	scene *scene.Scene
	flags []string
}

// with applies flags of the form "key=value".
func (t trial) with(name string, flags ...string) trial {
	out := trial{name, t.scene.Clone(), slices.Clone(t.flags)}
	for _, flag := range flags {
		key, value, _ := strings.Cut(flag, "=")
		_ = out.scene.Set(key, value) // fails only on an unknown key
		out.flags = append(slices.DeleteFunc(out.flags, func(old string) bool { return strings.HasPrefix(old, "--"+key+"=") }), "--"+flag)
	}
	return out
}

func trialsOf(s *scene.Scene) ([]trial, error) {
	subject, view, err := frame.Open(s)
	if err != nil {
		return nil, err
	}
	base := trial{scene: s}.with("", "bare=true")
	if view.Figure.Supersample > 1 {
		base = base.with("", "supersample=1")
	}
	if view.Width == 0 {
		base = base.with("", "size=512x512")
	}
	if view.LineWidth == 0 {
		base = base.with("", "line-width=1")
	}
	density := base.with("density", "style=density")
	if view.Points == 0 {
		density = density.with("density", "points=2^22")
	}
	if slices.ContainsFunc(subject, unbounded) {
		// The set is unbounded and the picture a sample of it, so only mass compares.
		return []trial{density}, nil
	}
	ink := base.with("ink", "style=ink")
	trials := []trial{ink, density}
	if view.Sampling == "" {
		trials = append(trials, ink.with("ink, random", "sampling=random"), density.with("density, random", "sampling=random"))
	}
	system := subject[0].Plane()
	if system == nil || len(subject) > 1 || subject[0].Value > 0 {
		return trials, nil
	}
	if view.Window != nil && decimal.Log10(new(big.Rat).Sub(view.Window.X1, view.Window.X0)) < -12 || view.Address != nil {
		return trials, nil
	}
	// A graph of many maps has too many branches for the reference at any depth.
	if system.Knots() != nil && view.Depth < deepDepth && system.Len() <= 5 {
		small := "size=256x256"
		trials = append(trials, ink.with(fmt.Sprint("ink, depth ", deepDepth), fmt.Sprint("depth=", deepDepth), small))
	}
	// A tiny window makes the scene give its irrational numbers enough digits.
	tiny := fmt.Sprintf("window=0,1e-%d,0,1", deepZoom+20)
	if subject, _, err = frame.Open(ink.with("", tiny).scene); err != nil {
		return nil, err
	}
	if window, digits := zoomWindow(subject); digits > 0 {
		trials = append(trials, ink.with(fmt.Sprintf("ink, zoom 1e-%d", digits), "window="+frame.WindowText(window), "depth=0", "size=256x256"))
	}
	return trials, nil
}

func unbounded(l model.Layer) bool {
	lowered, err := l.Form()
	return err != nil || !lowered.Sure
}

// zoomWindow magnifies the attractor by a power of ten, about a point whose
// address repeats two maps. It returns 0 digits if the set has no such place.
func zoomWindow(subject frame.Subject) (window *scene.Window, digits int) {
	system := subject[0].System
	var cycle []ifs.Map
	for n := system.Len() - 1; n >= 0 && len(cycle) < 2; n-- {
		if _, ok := system.Map(n).Inverse(); ok {
			cycle = append(cycle, system.Map(n))
		}
	}
	if len(cycle) < 2 {
		return nil, 0
	}
	loop := cycle[0].Compose(cycle[1])
	centre, ok := loop.FixedPoint()
	digits = zoomDigits(system, loop)
	if !ok || digits == 0 {
		return nil, 0
	}
	fitted := frame.FitWindow(subject, scene.View{Axes: subject[0].Shown})
	grain := decimal.Power(int(math.Floor(decimal.Log10(new(big.Rat).Sub(fitted.X1, fitted.X0)))) - digits)
	edge := func(axis int, tenths int64) *big.Rat {
		units := new(big.Rat).Quo(centre[axis], grain)
		units.Mul(units, big.NewRat(10, 1))
		units.SetFrac(new(big.Int).Add(new(big.Int).Div(units.Num(), units.Denom()), big.NewInt(tenths)), big.NewInt(10))
		return units.Mul(units, grain)
	}
	return &scene.Window{X0: edge(0, -4), X1: edge(0, 6), Y0: edge(1, -5), Y1: edge(1, 5)}, digits
}

// zoomDigits is how far a zoom about the loop's fixed point can go before the
// parts in view are too slender or, where they overlap, too many.
func zoomDigits(system *ifs.System, loop ifs.Map) int {
	area := 0.0
	for n := range system.Len() {
		area += math.Abs(mat.Det(linear(system.Map(n))))
	}
	if area > 1+1e-9 {
		return 0
	}
	long, short := math.Log10(ratios(loop)[0]), math.Log10(ratios(loop)[1])
	if system.Knots() != nil {
		// Only tall parts crowd a graph: flat ones lie side by side.
		m := linear(loop)
		long, short = math.Log10(math.Abs(m.At(1, 1))), math.Log10(m.At(0, 0))
	}
	if long-short < 1e-6 {
		return deepZoom
	}
	return int(max(0, min(deepZoom, -long*math.Log10(maxSlenderness)/(long-short))))
}

func linear(m ifs.Map) *mat.Dense {
	out := mat.NewDense(2, 2, nil)
	for k := range 4 {
		v, _ := m.At(k/2, k%2).Float64()
		out.Set(k/2, k%2, v)
	}
	return out
}

// ratios returns the sizes of a map's eigenvalues, the greater first.
func ratios(m ifs.Map) [2]float64 {
	a := linear(m)
	half := complex(mat.Trace(a)/2, 0)
	root := cmplx.Sqrt(half*half - complex(a.At(0, 0)*a.At(1, 1)-a.At(0, 1)*a.At(1, 0), 0))
	first, second := cmplx.Abs(half+root), cmplx.Abs(half-root)
	return [2]float64{max(first, second), min(first, second)}
}
