package measure

import (
	"context"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// Facts are what is known of a scene's set or function. A fact that does not apply is nil.
type Facts struct {
	Kind string
	Maps []Map

	// Dimension is the box dimension by formula, or NaN if there is no formula. For a function
	// on a fractal it is that of the fractal.
	Dimension float64
	// DimensionIsBound is set if Dimension is only an upper bound.
	DimensionIsBound bool
	// CountedDimension is an estimate from counting boxes. It is often a tenth too low.
	CountedDimension float64

	// Bounds has the least and the greatest value of each coordinate.
	Bounds [][2]float64
	// BoundsError is how far the true ones may be from those. It is +Inf if nothing bounds the
	// set, and Bounds then hold most of its mass.
	BoundsError float64
	// IsGraph is set if the set is the graph of a function of x, and not of one on a fractal.
	// The first of Bounds is then the domain, and the others are the range.
	IsGraph bool

	Integral   *Integral
	Smoothness *interp.Smoothness
	// Distances has an entry for each overlay, if the scene is a function with one value.
	Distances []Distance

	Contraction *Contraction // of a local function
	Fractal     *Fractal     // of a function on a fractal
}

// An Integral is that of a function's first value, over its whole interval.
type Integral struct {
	Value float64
	Exact *big.Rat // nil unless it is known as a fraction
	Err   error    // why it is not known, if it is not
}

// A Distance is d_F, from a function to one that is laid over it. See interp.Distance.
type Distance struct {
	To    string // the overlay's name
	Value float64
	// Estimated is set if Value comes from samples, and not from a closed form.
	Estimated bool
	Err       error // why it is not known, if it is not
}

// Describe gathers the facts about a scene. It adds those of the mathematics to what
// render.Describe measures of the set.
func Describe(ctx context.Context, s *scene.Scene) (*Facts, error) {
	subject, _, err := s.Build(0)
	if err != nil {
		return nil, err
	}
	measured, err := render.Describe(ctx, s)
	if err != nil {
		return nil, err
	}
	k := kindOf(subject)
	facts := &Facts{
		Kind:             subject.Kind(),
		Maps:             k.maps(subject),
		Dimension:        measured.Dimension,
		DimensionIsBound: !measured.Sharp,
		CountedDimension: measured.Counted,
		Bounds:           measured.Ranges,
		BoundsError:      measured.Doubt,
	}
	if g, err := graphOf(subject); err == nil {
		facts.IsGraph = !k.onFractal
		facts.Integral = integrate(forCalculus(subject, g), subject.Rounded())
	}
	if f, err := subject.Function(); err == nil {
		facts.addFunction(f, subject.Overlays())
	}
	snapToZero(facts.Bounds)
	k.addFacts(facts, subject)
	return facts, nil
}

func (facts *Facts) addFunction(f *interp.Function, overlays []*scene.Subject) {
	if math.IsInf(facts.BoundsError, 1) {
		// The bounds are then those of a sample, but the domain is known.
		from, to := ownDomain(f)
		facts.Bounds[0] = [2]float64{toFloat(from), toFloat(to)}
	}
	smoothness := f.Smoothness()
	facts.Smoothness = &smoothness
	for _, overlay := range overlays {
		facts.Distances = append(facts.Distances, distanceTo(overlay, f))
	}
}

// snapToZero clears the ends that differ from 0 only by rounding.
func snapToZero(bounds [][2]float64) {
	for axis, ends := range bounds {
		for k, end := range ends {
			if math.Abs(end) < 1e-9*(ends[1]-ends[0]) {
				bounds[axis][k] = 0
			}
		}
	}
}

// integrate finds the integral exactly if it can. Where the scene's numbers were rounded, the
// resulting fraction is not the true integral, and is not given as exact.
func integrate(g graph, rounded bool) *Integral {
	antiderivative, err := g.Integral()
	if err != nil {
		return &Integral{Err: err}
	}
	_, end := ownDomain(g)
	v, err := antiderivative.At(end, interp.Query{Exact: true})
	if err != nil {
		v, err = antiderivative.At(end, interp.Query{Places: 40})
	}
	if err != nil {
		return &Integral{Err: err}
	}
	y := v.Y[0]
	if !v.Exact {
		y, _ = new(big.Rat).SetString(y.FloatString(max(v.Places, 0))) // only the known places
	}
	integral := &Integral{Value: toFloat(y)}
	if v.Exact && !rounded {
		integral.Exact = y
	}
	return integral
}

func distanceTo(overlay *scene.Subject, f *interp.Function) Distance {
	other, err := overlay.Function()
	if err != nil {
		return Distance{To: overlay.Name(), Err: err}
	}
	value, closedForm, err := interp.Distance(f, other)
	if err != nil {
		return Distance{To: overlay.Name(), Err: err}
	}
	return Distance{To: overlay.Name(), Value: value, Estimated: !closedForm}
}
