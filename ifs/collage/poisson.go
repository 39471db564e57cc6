package collage

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Poisson solves -u″ = f on the interval from a to b, with u(a) = left and u(b) = right.
// The fit is always continuous. Errors are in the energy norm √∫(v′)², in which the
// operator contracts only if Σ S²/w < 1, where w is each cell's share of the interval.
// The collage fit is exact at the knots.
func Poisson(ctx context.Context, f func(float64) float64, a, b, left, right float64, o Options) (*Fit, error) {
	o.Continuous = true
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if err := checkInterval(a, b); err != nil {
		return nil, err
	}
	if f == nil {
		return nil, refuse("data", "the right-hand side is nil; give a function")
	}
	if !usable(left) || !usable(right) {
		return nil, refuse("data", "the end values are %g and %g; give finite ones, below %g", left, right, maxValue)
	}
	given := &checkedFunc{name: "the right-hand side", f: f}
	slope, converged := newSlope(given, a, b)
	if given.err != nil {
		return nil, given.err
	}
	free := o
	free.Degree = 0
	free.Continuous = false
	p := &problem{Options: o, a: a, b: b, targets: func(_ *mesh, blocks []*block) ([]target, error) {
		g := &checkedFunc{name: "the solution's slope", f: slope.at}
		c := newFunctionTarget(ctx, g, blocks[0], 1, free)
		c.weight = b - a
		return []target{&poissonTarget{c, left, right}}, g.err
	}}
	fit, _, err := p.fit(ctx)
	if err != nil {
		return nil, err
	}
	fit.Parameters -= 2
	if !converged {
		fit.Warnings = append(fit.Warnings, "the right-hand side is too rough or too large to integrate well, so the fit and its errors are uncertain; "+
			"check that it has no pole in the interval")
	}
	return fit, nil
}

// poissonTarget fits the solution by fitting its slope in L². Less that of the chord, the slope
// of an interpolation function is a fractal function of mean 0, with constant λ and
// factors S/w.
type poissonTarget struct {
	*functionTarget
	left, right float64
}

func (p *poissonTarget) estimate() ([]float64, error) {
	scale := matches(p.matches).regress(p.cells(), 1)
	if c := p.contraction(scale); c > maxChosen {
		floats.Scale(cappedScale/c, scale)
	}
	for i := range scale {
		scale[i] *= p.width(i)
	}
	return scale, p.g.err
}

func (p *poissonTarget) slopeFactors(scale []float64) []float64 {
	slopeScale := make([]float64, len(scale))
	for i, s := range scale {
		slopeScale[i] = s / p.width(i)
	}
	return slopeScale
}

func (p *poissonTarget) solve(scale []float64, method Method) (*solution, error) {
	slopeScale := p.slopeFactors(scale)
	if c := p.contraction(slopeScale); c >= 1-4*epsilon {
		limit := 1 / p.contraction(p.slopeFactors(ones(len(scale))))
		return nil, refuse("scale", "the operator does not contract in the energy norm, where its norm is %.4g; "+
			"keep the factors below %.4g in size, or have them chosen",
			c, limit)
	}
	slope, err := p.functionTarget.solve(slopeScale, method)
	if err != nil {
		return nil, err
	}
	values := []float64{p.left}
	rise := 0.0
	for i, v := range slope.lambda {
		rise += v * p.width(i) * (p.to - p.from)
		values = append(values, p.left+(p.right-p.left)*p.edges[i+1]+rise)
	}
	values[len(scale)] = p.right
	u := space{scale, 2, true}.member(values)
	u.squares, u.iterations = slope.squares, slope.iterations
	return u, nil
}

func (p *poissonTarget) collage(u *solution) (square, contraction float64, err error) {
	slopes := make([]float64, p.cells())
	for i := range slopes {
		slopes[i] = ((u.alpha[i+1]-u.alpha[i])/p.width(i) - (p.right - p.left)) / (p.to - p.from)
	}
	return p.functionTarget.collage(space{scale: p.slopeFactors(u.scale), terms: 1}.member(slopes))
}

func ones(n int) []float64 {
	v := make([]float64, n)
	floats.AddConst(1, v)
	return v
}

// A slope is the function of mean 0 whose derivative is -f, as a series on each panel.
type slope struct {
	edges  []float64
	panels []series
}

// newSlope halves panels until f is resolved, and reports whether it nearly was.
func newSlope(f *checkedFunc, a, b float64) (s *slope, converged bool) {
	s = &slope{edges: []float64{a}}
	edge := func(j int) float64 { return min(a+(b-a)*float64(j)/minPanels, b) }
	size := 0.0
	for j := range minPanels {
		c := seriesOf(f.at, edge(j), edge(j+1))
		size += (b - a) / minPanels * math.Sqrt(c.square())
	}
	var value, mean, missed float64
	var cover func(from, to float64)
	cover = func(from, to float64) {
		c := seriesOf(f.at, from, to)
		width := to - from
		tail := width * math.Sqrt(c.tail())
		if tail > seriesTolerance*size && len(s.panels) < maxPanels && width > minWidth*rounding(a, b) {
			cover(from, from+width/2)
			cover(from+width/2, to)
			return
		}
		// The integral of P_k is (P_k+1 - P_k-1)/(2k+1), for the classical polynomials.
		panel := series{value - width*c[0]/2}
		for k := range seriesTerms - 1 {
			step := width / (2 * norms[k] * norms[k+1])
			panel[k+1] -= step * c[k]
			panel[k] += step * c[k+1]
		}
		s.edges = append(s.edges, to)
		s.panels = append(s.panels, panel)
		value -= width * c[0]
		mean += panel[0] * width / (b - a)
		missed += tail
	}
	for j := range minPanels {
		cover(edge(j), edge(j+1))
	}
	for i := range s.panels {
		s.panels[i][0] -= mean
	}
	return s, missed <= 1e-6*size
}

func (s *slope) at(x float64) float64 {
	i := cellAt(s.edges, x)
	return valueOf(s.panels[i][:], (x-s.edges[i])/(s.edges[i+1]-s.edges[i]))
}
