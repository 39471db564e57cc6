package interp

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// A quadrature is the integral of a function whose equations are formulas.
type quadrature struct {
	*Function
	// If the equations are linear in y, only the terms without y need numerical integration.
	// means then has the mean of each level, terms that of each cell's term, and meanError an
	// estimate of their error.
	means     []float64
	terms     map[*cell]float64
	meanError float64
}

func (g *quadrature) At(x *big.Rat, q Query) (Value, error) {
	if q.Exact {
		return Value{}, errInexact
	}
	word, xs, err := g.xMaps().descend(x, q.Along, Both)
	if err != nil {
		return Value{}, err
	}
	var sum, estimate float64
	if g.means != nil {
		sum, estimate = g.byEquations(word, xs)
	} else {
		sum, estimate = g.byValues(x, q.Along)
	}
	// Those integrals are over positions, and this one is over x.
	width := g.levels[0].floatWidth
	y := new(big.Rat).SetFloat64(sum * width)
	if y == nil {
		return Value{}, ErrDropped
	}
	known := int(math.Floor(-math.Log10(2*estimate*width + 1e-300)))
	return Value{Y: []*big.Rat{y}, Places: min(q.Places, known)}, nil
}

// byEquations integrates up to the last of xs, which is in the function's own interval, and then
// undoes the antiderivative's equation for each letter of the word that led there.
func (g *quadrature) byEquations(word ifs.Word, xs []*big.Rat) (sum, estimate float64) {
	l := &g.levels[0]
	sum, estimate = g.upTo(l.position(xs[len(word)]))
	for k, letter := range slices.Backward(word) {
		c := &l.cells[g.cellOf[letter]]
		term, termError := g.term(c, rat.Float(l.position(xs[k])))
		sum = (sum - g.before(l, c) - c.xSlope*term) / (c.xSlope * c.scale)
		estimate = (estimate + termError + g.meanError) / (c.xSlope * c.ySlope)
	}
	return sum, estimate
}

// byValues integrates the function's own values, which is all that nonlinear equations allow.
func (g *quadrature) byValues(x *big.Rat, along ifs.Address) (sum, estimate float64) {
	l := &g.levels[0]
	value := func(t float64) float64 {
		position := new(big.Rat).SetFloat64(t)
		if t >= 0 && t <= 1 {
			y, _ := g.floatValue(0, position, false)
			return y
		}
		v, err := g.Function.At(l.x(position), Query{Along: along, Places: 14})
		if err != nil {
			return math.NaN()
		}
		return rat.Float(v.Y[0])
	}
	return integrate(value, 0, rat.Float(l.position(x)))
}

// term integrates a cell's F(x, 0) over the positions from 0 to t, and estimates the error.
func (g *quadrature) term(c *cell, t float64) (sum, estimate float64) {
	if c.program == nil {
		return hornerFloat(rat.Floats(primitive(c.exact().Poly)), t), 0
	}
	source := &g.levels[c.Source]
	return integrate(func(t float64) float64 {
		// The program reads x and y, and writes F and ∂F/∂y after x.
		v := [3]float64{source.floatFrom + source.floatWidth*t}
		c.program.At(v[:], v[1:])
		return v[1]
	}, 0, t)
}

// upTo integrates the function over the positions from 0 to t, by the equation of its
// antiderivative, and estimates the error.
func (g *quadrature) upTo(t *big.Rat) (sum, estimate float64) {
	o := g.orbit(0, t, false)
	for weight := 1.0; math.Abs(weight) > roundoff; {
		l := &g.levels[o.level]
		c := o.advance()
		term, termError := g.term(c, o.position())
		sum += weight * (g.before(l, c) + l.share(c)*term)
		estimate += math.Abs(weight) * (termError + g.meanError)
		weight *= l.share(c) * c.scale
	}
	return sum, estimate
}

// before integrates a level over the cells before one.
func (g *quadrature) before(l *level, last *cell) (sum float64) {
	for n := 0; &l.cells[n] != last; n++ {
		c := &l.cells[n]
		sum += l.share(c) * (c.scale*g.means[c.Source] + g.terms[c])
	}
	return sum
}

var gaussNodes, gaussWeights = func() (x, w [10]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// integrate is adaptive Gauss quadrature. It keeps halving the panel whose sum changed most when
// that was last halved, and takes those changes as an estimate of its error.
func integrate(f func(float64) float64, from, to float64) (sum, estimate float64) {
	const maxPanels = 256
	size := 0.0
	gauss := func(a, b float64) (sum float64) {
		for i, t := range gaussNodes {
			y := f(a + (b-a)*t)
			sum += gaussWeights[i] * y * (b - a)
			size = max(size, math.Abs(y))
		}
		return sum
	}
	type panel struct {
		interval    expr.Interval
		left, right float64 // the sums over its halves
		change      float64 // how far they are from the sum over the whole
	}
	newPanel := func(a, b, whole float64) panel {
		left, right := gauss(a, (a+b)/2), gauss((a+b)/2, b)
		return panel{expr.Interval{Low: a, High: b}, left, right, math.Abs(left + right - whole)}
	}
	// With an even first cut, the errors of a symmetric integrand could cancel and look like none.
	cut := from + 0.382*(to-from)
	panels := []panel{newPanel(from, cut, gauss(from, cut)), newPanel(cut, to, gauss(cut, to))}
	for {
		worst := 0
		sum, estimate = 0, 0
		for i, p := range panels {
			sum = sum + p.left + p.right
			estimate += p.change
			if p.change > panels[worst].change {
				worst = i
			}
		}
		rounding := 16 * roundoff * size * math.Abs(to-from)
		if !(estimate > rounding) || len(panels) == maxPanels {
			return sum, estimate + rounding
		}
		p := panels[worst]
		panels[worst] = newPanel(p.interval.Low, middle(p.interval), p.left)
		panels = append(panels, newPanel(middle(p.interval), p.interval.High, p.right))
	}
}
