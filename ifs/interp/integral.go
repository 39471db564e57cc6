package interp

import (
	"errors"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// meansOf solves for the mean of each level, given that of each cell's term without y:
// m = Σ share·(scale·m_source + term) (Kocić and Simoncelli's (18) to (22)).
func (f *Function) meansOf(term func(c *cell) *big.Rat) []*big.Rat {
	rows := make([]map[int]*big.Rat, len(f.levels))
	rest := make([]*big.Rat, len(f.levels))
	for i, l := range f.levels {
		rows[i] = map[int]*big.Rat{}
		rest[i] = zero
		for n := range l.cells {
			c := &l.cells[n]
			share := rat.Quo(c.length(), l.width)
			accumulate(rows[i], c.Source, rat.Mul(share, c.Scale))
			rest[i] = rat.Add(rest[i], rat.Mul(share, term(c)))
		}
	}
	return solveSparse(rows, rest)
}

// primitive is the antiderivative of a polynomial that is 0 at 0.
func primitive(poly []*big.Rat) []*big.Rat {
	out := []*big.Rat{zero}
	for k, v := range poly {
		out = append(out, rat.Quo(v, rat.Int(k+1)))
	}
	return out
}

// Antiderivative returns the integral from the left end, which is a fractal function with
// the scaling factors a_n·d_n (Kapoor and Prasad, Theorem 3, with each level's own integral).
// The equations must be polynomial.
func (f *Function) Antiderivative() (*Function, error) {
	if !f.every(isPolynomial) || f.order > 0 || !f.contracts() {
		return nil, errors.New("only polynomial equations give the antiderivative equations of its own")
	}
	if f.table != nil {
		return tableAntiderivative(f.table)
	}
	means := f.meansOf(func(c *cell) *big.Rat { return horner(primitive(c.exact().Poly), one) })
	levels := f.equations()
	for i, l := range f.levels {
		before := zero // the integral over the cells to the left
		for n, c := range l.cells {
			exact := c.exact()
			length := c.length()
			poly := primitive(exact.Poly)
			for k := range poly {
				poly[k] = rat.Mul(poly[k], length)
			}
			poly[0] = before
			scale := rat.Mul(exact.ratio, c.Scale)
			levels[i].Cells[n] = Cell{From: exact.From, To: exact.To, Source: c.Source, Scale: scale, Poly: poly}
			before = rat.Add(horner(poly, one), rat.Mul(rat.Mul(length, c.Scale), means[c.Source]))
		}
	}
	g, err := build(levels, 0)
	if err != nil {
		return nil, err
	}
	g.cellOf = f.cellOf
	return g, nil
}

// Integral returns the integral from the left end. Formulas are integrated numerically, so
// its values then have at most about 13 digits.
func (f *Function) Integral() (Graph, error) {
	if f.every(isPolynomial) || !f.contracts() {
		return f.Antiderivative()
	}
	g := &quadrature{Function: f}
	if f.order == 0 && f.every(isLinear) {
		g.terms = map[*cell]float64{}
		means := f.meansOf(func(c *cell) *big.Rat {
			mean, estimate := g.term(c, 1)
			g.terms[c] = mean
			g.meanError += estimate
			return new(big.Rat).SetFloat64(mean)
		})
		g.means = rat.Floats(means)
		g.meanError /= 1 - f.maxYSlope
	}
	return g, nil
}
