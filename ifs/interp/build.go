package interp

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/knots"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// ErrNotTriangular means that the maps do not have the form (L(x), F(x, y)) with rising,
// affine L whose images tile an interval.
var ErrNotTriangular = errors.New("the maps are not of the form (L(x), F(x, y)), with the L affine and rising, and their images tiling an interval")

// tile finds the interval that the maps ax+b tile, and returns a cell for each from left to
// right, and the index of each map's cell.
func tile(slopes, shifts []*big.Rat) (cells []Cell, cellOf []int, err error) {
	risesAndContracts := func(a *big.Rat) bool { return a.Sign() > 0 && a.Cmp(one) < 0 }
	if len(slopes) < 2 {
		return nil, nil, ErrNotTriangular
	}
	// Each map's fixed point lies in its own cell, so the fixed points put the cells in order.
	fromTheLeft := make([]int, len(slopes))
	fixed := make([]*big.Rat, len(slopes))
	for n, slope := range slopes {
		if !risesAndContracts(slope) {
			return nil, nil, ErrNotTriangular
		}
		fromTheLeft[n] = n
		fixed[n] = rat.Quo(shifts[n], rat.Sub(one, slope))
	}
	slices.SortStableFunc(fromTheLeft, func(m, n int) int { return fixed[m].Cmp(fixed[n]) })
	from := fixed[fromTheLeft[0]]
	to := fixed[fromTheLeft[len(slopes)-1]]
	width := rat.Float(rat.Sub(to, from))
	edge := from
	cellOf = make([]int, len(slopes))
	for i, n := range fromTheLeft {
		start := rat.Add(rat.Mul(slopes[n], from), shifts[n])
		end := rat.Add(rat.Mul(slopes[n], to), shifts[n])
		// Irrational numbers were rounded, so the cells meet only nearly.
		if width == 0 || !within(start, edge, 1e-40, width) {
			return nil, nil, ErrNotTriangular
		}
		cells = append(cells, Cell{From: edge, To: end})
		cellOf[n] = i
		edge = end
	}
	return cells, cellOf, nil
}

// OfMaps returns the function whose graph is the attractor of maps (ax+e, cx+dy+f).
func OfMaps(maps []ifs.Map) (*Function, error) {
	if table := knots.TableOf(maps); table != nil {
		return ofTable(table)
	}
	var slopes, shifts []*big.Rat
	for _, m := range maps {
		if m.Dim() != 2 || m.At(0, 1).Sign() != 0 {
			return nil, ErrNotTriangular
		}
		slopes = append(slopes, m.At(0, 0))
		shifts = append(shifts, m.At(0, 2))
	}
	cells, cellOf, err := tile(slopes, shifts)
	if err != nil {
		return nil, err
	}
	from, to := cells[0].From, cells[len(cells)-1].To
	for n, m := range maps {
		c := &cells[cellOf[n]]
		c.Scale = m.At(1, 1)
		// This is cx + f, with x = from + t·(to - from).
		shear := m.At(1, 0)
		c.Poly = []*big.Rat{rat.Add(m.At(1, 2), rat.Mul(shear, from)), rat.Mul(shear, rat.Sub(to, from))}
	}
	f, err := New(Level{cells})
	if err != nil {
		return nil, err
	}
	f.cellOf = cellOf
	return f, nil
}

// OfSystem returns the function whose graph is the attractor of maps (L(x), F(x, y)).
// Irrational constants are taken to so many bits.
func OfSystem(s *analytic.System, bits uint) (*Function, error) {
	var slopes, shifts []*big.Rat
	for n := range s.Len() {
		p, ok := s.Map(n)[0].Polynomial("x", bits)
		if !ok || len(p) != 2 {
			return nil, ErrNotTriangular
		}
		slopes = append(slopes, p[1])
		shifts = append(shifts, p[0])
	}
	cells, cellOf, err := tile(slopes, shifts)
	if err != nil {
		return nil, err
	}
	from, to := cells[0].From, cells[len(cells)-1].To
	for n, i := range cellOf {
		cells[i] = cells[i].With(s.Map(n)[1], from, to, bits)
	}
	f, err := buildFor(s, []Level{{cells}}, 0)
	if err != nil {
		return nil, err
	}
	f.cellOf = cellOf
	if !f.contracts() {
		return nil, fmt.Errorf("the maps scale y by up to %.4g near the graph, but must scale it by less than 1", f.maxYSlope)
	}
	return f, nil
}

// With returns the cell with the equation F(x, y), in the simplest form that it has. The
// source's interval is [from, to], and irrational constants are taken to so many bits.
func (c Cell) With(equation *expr.Formula, from, to *big.Rat, bits uint) Cell {
	c.Scale = nil
	c.Poly = nil
	c.Formula = equation
	scale, err := equation.Derivative("y").Value(bits, nil)
	if err != nil {
		return c
	}
	c.Scale = scale
	c.Formula = equation.With(map[string]*expr.Formula{"y": expr.MustParse("0")})
	across := compose("a + b*x", expr.Constant(from), expr.Constant(rat.Sub(to, from)))
	if poly, ok := c.Formula.With(map[string]*expr.Formula{"x": across}).Polynomial("x", bits); ok {
		c.Poly, c.Formula = poly, nil
	}
	return c
}

// OfFormula returns a function of x on an interval as a fractal function, with the equations
// F(x, y) = f(L(x)) + (y - f(x))/2 on the two halves. They are the limit of those in Barnsley
// and Vince's Theorem 4.2 as its shear c grows, and so need no inverse of f.
func OfFormula(formula *expr.Formula, from, to *big.Rat) (*Function, error) {
	if from.Cmp(to) >= 0 {
		return nil, fmt.Errorf("the interval from %s to %s is empty", brief(from), brief(to))
	}
	half := big.NewRat(1, 2)
	mid := rat.Mul(rat.Add(from, to), half)
	cells := []Cell{{From: from, To: mid, Scale: half}, {From: mid, To: to, Scale: half}}
	for n, end := range []*big.Rat{from, to} {
		image := formula.With(map[string]*expr.Formula{"x": compose("(x + a)/2", expr.Constant(end))})
		cells[n].Formula = compose("a - b/2", image, formula)
	}
	f, err := New(Level{cells})
	if err != nil {
		return nil, err
	}
	f.closedForm = formula
	return f, nil
}

// System returns the maps (L(x), F(x, y)) of a function that has one level.
func (f *Function) System() (*analytic.System, error) {
	if f.system != nil && f.order == 0 {
		return f.system, nil
	}
	if f.cellOf == nil || f.order > 0 {
		return nil, errors.New("the function is not that of one system")
	}
	var maps []analytic.Map
	var weights []float64
	for _, i := range f.cellOf {
		maps = append(maps, f.Map(0, i))
		weights = append(weights, f.levels[0].cells[i].xSlope)
	}
	return analytic.New(maps, analytic.Options{Weights: weights})
}
