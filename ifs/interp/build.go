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
)

// ErrNotTriangular means that the maps do not have the form (L(x), F(x, y)) with rising,
// affine L whose images tile an interval.
var ErrNotTriangular = errors.New("the maps are not of the form (L(x), F(x, y)), with the L affine and rising, and their images tiling an interval")

// tile finds the interval that the maps ax+b tile, and returns a cell for each from left to
// right, and the index of each map's cell.
func tile(slopes, shifts []*big.Rat) (cells []Cell, letters []int, err error) {
	if len(slopes) < 2 || slices.ContainsFunc(slopes, func(a *big.Rat) bool { return a.Sign() <= 0 || a.Cmp(one) >= 0 }) {
		return nil, nil, ErrNotTriangular
	}
	order, fixed := make([]int, len(slopes)), make([]*big.Rat, len(slopes))
	for n := range order {
		order[n], fixed[n] = n, quo(shifts[n], sub(one, slopes[n]))
	}
	slices.SortStableFunc(order, func(m, n int) int { return fixed[m].Cmp(fixed[n]) })
	from, to := fixed[order[0]], fixed[order[len(order)-1]]
	width, edge := toFloat(sub(to, from)), from
	letters = make([]int, len(order))
	for i, n := range order {
		// Irrational numbers were rounded, so the cells meet only nearly.
		if width == 0 || !within(add(mul(slopes[n], from), shifts[n]), edge, 1e-40, width) {
			return nil, nil, ErrNotTriangular
		}
		cells, letters[n] = append(cells, Cell{From: edge, To: add(mul(slopes[n], to), shifts[n])}), i
		edge = cells[i].To
	}
	return cells, letters, nil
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
		slopes, shifts = append(slopes, m.At(0, 0)), append(shifts, m.At(0, 2))
	}
	cells, letters, err := tile(slopes, shifts)
	if err != nil {
		return nil, err
	}
	from, to := cells[0].From, cells[len(cells)-1].To
	for n, m := range maps {
		c := &cells[letters[n]]
		c.Scale, c.Poly = m.At(1, 1), []*big.Rat{add(m.At(1, 2), mul(m.At(1, 0), from)), mul(m.At(1, 0), sub(to, from))}
	}
	f, err := New(Level{cells})
	if err != nil {
		return nil, err
	}
	f.letters = letters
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
		slopes, shifts = append(slopes, p[1]), append(shifts, p[0])
	}
	cells, letters, err := tile(slopes, shifts)
	if err != nil {
		return nil, err
	}
	from, to := cells[0].From, cells[len(cells)-1].To
	for n, i := range letters {
		cells[i] = cells[i].With(s.Map(n)[1], from, to, bits)
	}
	f, err := buildFor(s, []Level{{cells}}, 0)
	if err != nil {
		return nil, err
	}
	if f.letters = letters; !(f.steepest < 1) {
		return nil, fmt.Errorf("the maps scale y by up to %.4g near the graph, but must scale it by less than 1", f.steepest)
	}
	return f, nil
}

// With returns the cell with the equation F(x, y), in the simplest form that it has. The
// source's interval is [from, to], and irrational constants are taken to so many bits.
func (c Cell) With(equation *expr.Formula, from, to *big.Rat, bits uint) Cell {
	c.Scale, c.Poly, c.Formula = nil, nil, equation
	scale, err := equation.Derivative("y").Value(bits, nil)
	if err != nil {
		return c
	}
	c.Scale, c.Formula = scale, equation.With(map[string]*expr.Formula{"y": expr.MustParse("0")})
	across := compose("a + b*x", expr.Constant(from), expr.Constant(sub(to, from)))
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
	mid := mul(add(from, to), half)
	cells := []Cell{{From: from, To: mid, Scale: half}, {From: mid, To: to, Scale: half}}
	for n, end := range []*big.Rat{from, to} {
		image := formula.With(map[string]*expr.Formula{"x": compose("(x + a)/2", expr.Constant(end))})
		cells[n].Formula = compose("a - b/2", image, formula)
	}
	f, err := New(Level{cells})
	if err != nil {
		return nil, err
	}
	f.source = formula
	return f, nil
}

// System returns the maps (L(x), F(x, y)) of a function that has one level.
func (f *Function) System() (*analytic.System, error) {
	if f.system != nil && f.order == 0 {
		return f.system, nil
	}
	if f.letters == nil || f.order > 0 {
		return nil, errors.New("the function is not that of one system")
	}
	var maps []analytic.Map
	var weights []float64
	for _, i := range f.letters {
		maps, weights = append(maps, f.Map(0, i)), append(weights, f.levels[0].cells[i].a)
	}
	return analytic.New(maps, analytic.Options{Weights: weights})
}

// Image returns the data of a scheme's image under an affine map. With the same scaling
// factors they give the image of its graph (Kocić and Simoncelli, Theorem 3). The map must
// not mix y into x.
func Image(points [][2]*big.Rat, m ifs.Map) ([][2]*big.Rat, error) {
	if _, regular := m.Inverse(); m.Dim() != 2 || !regular {
		return nil, errors.New("the map must be one of the plane, and have an inverse")
	}
	if m.At(0, 1).Sign() != 0 {
		return nil, fmt.Errorf("the map adds %s·y to x, so the image of a graph need not be one; that coefficient must be 0", brief(m.At(0, 1)))
	}
	out := make([][2]*big.Rat, len(points))
	for k, p := range points {
		for i := range 2 {
			out[k][i] = add(add(mul(m.At(i, 0), p[0]), mul(m.At(i, 1), p[1])), m.At(i, 2))
		}
	}
	return out, nil
}

// VectorMaps is Maps for points with several values each. Each scale is a square matrix, by
// rows, that mixes them; showing only some of the values gives hidden-variable interpolation.
func VectorMaps(points [][]*big.Rat, scale ...[][]*big.Rat) ([]ifs.Map, error) {
	ends := make([][2]*big.Rat, len(points))
	for i, p := range points {
		if len(p) < 2 || len(p) != len(points[0]) || slices.Contains(p, nil) {
			return nil, &PointError{i, fmt.Sprintf("it has %d numbers, but needs x and as many values as the first point", len(p))}
		}
		ends[i] = [2]*big.Rat{p[0], p[1]}
	}
	if err := checkPoints(ends); err != nil {
		return nil, err
	}
	if err := checkScale(slices.Repeat([]*big.Rat{zero}, len(scale)), len(points)-1); err != nil {
		return nil, err
	}
	first, last, values := points[0], points[len(points)-1], len(points[0])-1
	maps := make([]ifs.Map, len(points)-1)
	for n := range maps {
		d := scale[n%len(scale)]
		if len(d) != values || slices.ContainsFunc(d, func(row []*big.Rat) bool { return len(row) != values || slices.Contains(row, nil) }) {
			return nil, &ScaleError{n, fmt.Sprintf("it must be a number, or a matrix of %d rows of %[1]d", values)}
		}
		rows := make([][]*big.Rat, values+1)
		for i, mix := range slices.Concat([][]*big.Rat{slices.Repeat([]*big.Rat{zero}, values)}, d) {
			begin, end := points[n][i], points[n+1][i]
			for j, v := range mix {
				begin, end = sub(begin, mul(v, first[j+1])), sub(end, mul(v, last[j+1]))
			}
			slope := quo(sub(end, begin), sub(last[0], first[0]))
			rows[i] = slices.Concat([]*big.Rat{slope}, mix, []*big.Rat{sub(begin, mul(slope, first[0]))})
		}
		var err error
		if maps[n], err = ifs.NewMap(rows...); err != nil {
			return nil, err
		}
	}
	return maps, nil
}
