package interp

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/frondlab/frond/ifs/expr"
)

// meansOf solves for the mean of each level, given that of each cell's term without y:
// m = Σ share·(scale·m_source + term) (Kocić and Simoncelli's (18) to (22)).
func (f *Function) meansOf(term func(c *cell) *big.Rat) []*big.Rat {
	rows, rest := make([]map[int]*big.Rat, len(f.levels)), make([]*big.Rat, len(f.levels))
	for i, l := range f.levels {
		rows[i], rest[i] = map[int]*big.Rat{}, zero
		for n := range l.cells {
			c := &l.cells[n]
			share := quo(c.length(), l.width)
			accumulate(rows[i], c.Source, mul(share, c.Scale))
			rest[i] = add(rest[i], mul(share, term(c)))
		}
	}
	return solveSparse(rows, rest)
}

// primitive is the antiderivative of a polynomial that is 0 at 0.
func primitive(poly []*big.Rat) []*big.Rat {
	out := []*big.Rat{zero}
	for k, v := range poly {
		out = append(out, quo(v, whole(k+1)))
	}
	return out
}

// Antiderivative returns the integral from the left end, which is a fractal function with
// the scaling factors a_n·d_n (Kapoor and Prasad, Theorem 3, with each level's own integral).
// The equations must be polynomial.
func (f *Function) Antiderivative() (*Function, error) {
	if !f.every(isPolynomial) || f.order > 0 || !(f.steepest < 1) {
		return nil, errors.New("only polynomial equations give the antiderivative equations of its own")
	}
	if f.table != nil {
		return tableAntiderivative(f.table)
	}
	means := f.meansOf(func(c *cell) *big.Rat { return horner(primitive(c.exact().Poly), one) })
	levels := f.equations()
	for i, l := range f.levels {
		before := zero
		for n, c := range l.cells {
			exact := c.exact()
			length, poly := c.length(), primitive(exact.Poly)
			for k := range poly {
				poly[k] = mul(poly[k], length)
			}
			poly[0] = before
			levels[i].Cells[n] = Cell{From: exact.From, To: exact.To, Source: c.Source, Scale: mul(exact.ratio, c.Scale), Poly: poly}
			before = add(horner(poly, one), mul(mul(length, c.Scale), means[c.Source]))
		}
	}
	g, err := build(levels, 0)
	if err != nil {
		return nil, err
	}
	g.letters = f.letters
	return g, nil
}

// Integral returns the integral from the left end. Formulas are integrated numerically, so
// its values then have at most about 13 digits.
func (f *Function) Integral() (Graph, error) {
	if f.every(isPolynomial) || !(f.steepest < 1) {
		return f.Antiderivative()
	}
	g := &quadrature{Function: f}
	if f.order == 0 && f.every(isLinear) {
		g.terms = map[*cell]float64{}
		means := f.meansOf(func(c *cell) *big.Rat {
			g.terms[c] = g.term(c, 1, &g.doubt)
			return new(big.Rat).SetFloat64(g.terms[c])
		})
		g.means, g.doubt = toFloats(means), g.doubt/(1-f.steepest)
	}
	return g, nil
}

// A quadrature integrates a function whose equations are formulas.
type quadrature struct {
	*Function
	// For linear equations: the mean of each level, that of each cell's formula, and a
	// bound on their errors.
	means []float64
	terms map[*cell]float64
	doubt float64
}

// term integrates a cell's formula over t from 0.
func (g *quadrature) term(c *cell, t float64, doubt *float64) float64 {
	if c.program == nil {
		return hornerFloat(toFloats(primitive(c.exact().Poly)), t)
	}
	source := &g.levels[c.Source]
	sum, off := integrate(func(t float64) float64 {
		v := [3]float64{source.start + source.span*t}
		c.program.At(v[:], v[1:])
		return v[1]
	}, 0, t)
	*doubt += off
	return sum
}

// upTo integrates a level over t from 0, by the equation of its antiderivative.
func (g *quadrature) upTo(t *big.Rat, doubt *float64) (sum float64) {
	o := g.orbit(0, t, false)
	for weight := 1.0; math.Abs(weight) > roundoff; {
		l := &g.levels[o.level]
		c := o.advance()
		off := 0.0
		sum += weight * (g.before(l, c) + l.shareOf(c)*g.term(c, o.place(), &off))
		*doubt += math.Abs(weight) * (off + g.doubt)
		weight *= l.shareOf(c) * c.scale
	}
	return sum
}

func (l *level) shareOf(c *cell) float64 { return toFloat(c.length()) / l.span }

// before integrates a level over the cells before one.
func (g *quadrature) before(l *level, last *cell) (sum float64) {
	for n := 0; &l.cells[n] != last; n++ {
		c := &l.cells[n]
		sum += l.shareOf(c) * (c.scale*g.means[c.Source] + g.terms[c])
	}
	return sum
}

func (g *quadrature) At(x *big.Rat, q Query) (Value, error) {
	if q.Exact {
		return Value{}, errInexact
	}
	word, places, err := g.line().descend(x, q.Along, Both)
	if err != nil {
		return Value{}, err
	}
	l := &g.levels[0]
	var sum, doubt float64
	if g.means != nil {
		sum = g.upTo(l.share(places[len(word)]), &doubt)
		for k, n := range slices.Backward(word) {
			c := &l.cells[g.letters[n]]
			sum = (sum - g.before(l, c) - c.a*g.term(c, toFloat(l.share(places[k])), &doubt)) / (c.a * c.scale)
			doubt = (doubt + g.doubt) / (c.a * c.steep)
		}
	} else {
		sum, doubt = integrate(func(t float64) float64 {
			if t >= 0 && t <= 1 {
				y, _ := g.quick(0, new(big.Rat).SetFloat64(t), false)
				return y
			}
			v, err := g.Function.At(l.at(new(big.Rat).SetFloat64(t)), Query{Along: q.Along, Places: 14})
			if err != nil {
				return math.NaN()
			}
			return toFloat(v.Y[0])
		}, 0, toFloat(l.share(x)))
	}
	y := new(big.Rat).SetFloat64(sum * l.span)
	if y == nil {
		return Value{}, ErrDropped
	}
	return Value{Y: []*big.Rat{y}, Places: min(q.Places, int(math.Floor(-math.Log10(2*doubt*l.span+1e-300))))}, nil
}

var gaussPlaces, gaussWeights = func() (x, w [10]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// integrate halves the panel whose Gauss sum is most in doubt, and estimates its error.
func integrate(f func(float64) float64, from, to float64) (sum, doubt float64) {
	const panels = 256
	size := 0.0
	gauss := func(a, b float64) (sum float64) {
		for i, t := range gaussPlaces {
			y := f(a + (b-a)*t)
			sum, size = sum+gaussWeights[i]*y*(b-a), max(size, math.Abs(y))
		}
		return sum
	}
	type panel struct {
		span        expr.Interval
		left, right float64
		doubt       float64
	}
	measure := func(a, b, rough float64) panel {
		left, right := gauss(a, (a+b)/2), gauss((a+b)/2, b)
		return panel{expr.Interval{Low: a, High: b}, left, right, math.Abs(left + right - rough)}
	}
	// An uneven first cut keeps a symmetric integrand from passing for a settled one.
	cut := from + 0.382*(to-from)
	all := []panel{measure(from, cut, gauss(from, cut)), measure(cut, to, gauss(cut, to))}
	for {
		worst := 0
		sum, doubt = 0, 0
		for i, p := range all {
			if sum, doubt = sum+p.left+p.right, doubt+p.doubt; p.doubt > all[worst].doubt {
				worst = i
			}
		}
		floor := 16 * roundoff * size * math.Abs(to-from)
		if !(doubt > floor) || len(all) == panels {
			return sum, doubt + floor
		}
		p := all[worst]
		all[worst] = measure(p.span.Low, middle(p.span), p.left)
		all = append(all, measure(middle(p.span), p.span.High, p.right))
	}
}

// Distance is d_F(f, g) = √(∫(f-g)²)/(b-a) over their common interval [a, b], as Kapoor and
// Prasad define it. It has a closed form if the equations are polynomial and on the same
// cells; otherwise it is a sum over 2^16 points, and closed is false.
func Distance(f, g *Function) (distance float64, closed bool, err error) {
	a, b := &f.levels[0], &g.levels[0]
	if a.from.Cmp(b.from) != 0 || a.width.Cmp(b.width) != 0 {
		return 0, false, errors.New("the functions have different intervals")
	}
	square, closed := meanSquareGap(f, g)
	const samples = 1<<16 + 3
	for j := 0; !closed && j < samples; j++ {
		t := big.NewRat(int64(2*j+1), 2*samples)
		y, _ := f.quick(0, t, false)
		z, _ := g.quick(0, t, false)
		square += (y - z) * (y - z) / samples
	}
	return math.Sqrt(max(square, 0) / a.span), closed, nil
}
