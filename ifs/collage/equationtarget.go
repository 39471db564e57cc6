package collage

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An equationTarget is a Tikhonov solution, to be fitted by functions that are known by their
// means over the steps. Those are exact when the cells take the steps' ends to one another, as
// equal cells do in the global layout, and in pairs that hold a whole number of steps.
type equationTarget struct {
	*tikhonov
	ctx      context.Context
	options  Options
	cells    int
	overlaps []overlap
}

// An overlap is the part of a step that lies in one cell.
type overlap struct {
	node, cell int
	share      float64    // of the step
	at         float64    // the position of its middle in the cell
	source     [2]float64 // what it is a copy of, in steps
	means      series     // of the cell's Legendre polynomials
}

func newEquationTarget(ctx context.Context, t *tikhonov, m *mesh, o Options) *equationTarget {
	s := &equationTarget{tikhonov: t, ctx: ctx, options: o, cells: m.cells()}
	edge := func(i int) float64 { return min((m.edges[i]-m.edges[0])/t.step, float64(len(t.solution))) }
	for i := range m.cells() {
		first := i - i%m.cellsPerBlock()
		from := edge(i)
		to := edge(i + 1)
		start := edge(first)
		length := edge(first+m.cellsPerBlock()) - edge(first)
		for n := int(from); float64(n) < to; n++ {
			left := max(float64(n), from)
			right := min(float64(n+1), to)
			l, r := (left-from)/(to-from), (right-from)/(to-from)
			v := overlap{node: n, cell: i, share: right - left, at: (l + r) / 2, source: [2]float64{start + l*length, start + r*length}}
			for k, part := range newZoom(l, r) {
				v.means[k] = part[0]
			}
			if v.source[1] > v.source[0] {
				s.overlaps = append(s.overlaps, v)
			}
		}
	}
	return s
}

// sources visits the steps that an overlap is a copy of, with weights that sum to 1.
func (s *equationTarget) sources(v *overlap, visit func(node int, weight float64)) {
	from, to := v.source[0], v.source[1]
	for n := int(from); float64(n) < to && n < len(s.solution); n++ {
		visit(n, (min(float64(n+1), to)-max(float64(n), from))/(to-from))
	}
}

// operator returns T.
func (s *equationTarget) operator(scale []float64) *mat.Dense {
	t := mat.NewDense(len(s.solution), len(s.solution), nil)
	for _, v := range s.overlaps {
		s.sources(&v, func(n int, weight float64) { t.RawRowView(v.node)[n] += v.share * scale[v.cell] * weight })
	}
	return t
}

// lambda returns the means of u's polynomials.
func (s *equationTarget) lambda(u *solution) []float64 {
	means := make([]float64, len(s.solution))
	for _, v := range s.overlaps {
		means[v.node] += v.share * floats.Dot(u.polynomial(v.cell), v.means[:u.terms])
	}
	return means
}

func (s *equationTarget) estimate() ([]float64, error) {
	return capped(matches(s.matches).regress(s.cells, s.options.Degree+1)), nil
}

// matches visits the steps that lie wholly in one cell.
func (s *equationTarget) matches(visit func(match)) {
	for _, v := range s.overlaps {
		if v.share > 1-1e-6 {
			m := match{cell: v.cell, at: v.at, weight: 1, value: s.solution[v.node]}
			s.sources(&v, func(n int, weight float64) { m.valueInDomain += weight * s.solution[n] })
			visit(m)
		}
	}
}

// distance is that of v from the Tikhonov solution. It leaves the difference in v.
func (s *equationTarget) distance(v []float64) float64 {
	floats.Sub(v, s.solution)
	return floats.Norm(times(s.root, v), 2)
}

func (s *equationTarget) solve(scale []float64, method Method) (u *solution, err error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	space := newSpace(scale, s.options)
	t := s.operator(scale)
	shifted := mat.DenseCopyOf(mat.NewDiagDense(len(s.solution), ones(len(s.solution))))
	shifted.Sub(shifted, t)
	fixed, err := factorise(shifted)
	if err != nil {
		return nil, err
	}
	// The columns of phi are the polynomials, and those of psi the fractal functions that they
	// generate. Both are multiplied by root, so that the energy is the plain Euclidean norm.
	psi := product(s.root, space.matrix(func(u *solution) []float64 { return fixed(s.lambda(u)) }))
	phi := product(s.root, space.matrix(s.lambda))
	test := phi
	if method == Ritz {
		test = psi
	}
	// Projecting by QR keeps the condition of the energy from being squared.
	var qr mat.QR
	var onto mat.Dense
	qr.Factorize(test)
	if qr.SolveTo(&onto, false, s.root) != nil {
		return nil, refuse("nodes", "the linear system is singular, since the nodes do not tell the polynomials apart; "+
			"use more nodes, fewer cells or a lower degree")
	}
	switch method {
	case Ritz:
		u = space.member(times(&onto, s.solution))
	case Direct:
		var a mat.Dense
		_ = qr.SolveTo(&a, false, psi) // it fails only on the condition, checked above
		u, err = space.solved(&a, times(&onto, s.solution))
	default:
		u, err = s.iterate(space, t, &onto)
	}
	if err != nil {
		return nil, err
	}
	// The energy is not a sum over cells, so it is shared out as the plain squares are.
	difference := fixed(s.lambda(u))
	if distance := s.distance(difference); distance > 0 {
		floats.Scale(distance/floats.Norm(difference, 2), difference)
	}
	u.squares = make([]float64, s.cells)
	for _, v := range s.overlaps {
		u.squares[v.cell] += v.share * difference[v.node] * difference[v.node]
	}
	return u, nil
}

// iterate repeats v ← λ + Tv, where onto takes a function to the α of the nearest λ.
func (s *equationTarget) iterate(space space, t, onto *mat.Dense) (*solution, error) {
	v := s.solution
	size := floats.Norm(s.solution, 2)
	last := math.Inf(1)
	for step := 1; ; step++ {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		next := times(t, v)
		u := space.member(times(onto, floats.SubTo(make([]float64, len(v)), s.solution, next)))
		floats.Add(next, s.lambda(u))
		change := floats.Distance(next, v, 2)
		// With a small μ, rounding stops the change from falling all the way.
		if change <= settledChange*size || change >= last && change <= 1e4*settledChange*size {
			u.iterations = step
			return u, nil
		}
		if step == maxIterations || !(change < 1e12*size) {
			return nil, notSettled(step)
		}
		v, last = next, change
	}
}

func (s *equationTarget) collage(u *solution) (square, contraction float64, err error) {
	t := s.operator(u.scale)
	image := times(t, s.solution)
	floats.Add(image, s.lambda(u))
	distance := s.distance(image)

	// The norm of T is the largest singular value of root·T·root⁻¹.
	n := len(image)
	var similar mat.Dense
	var gram mat.SymDense
	var eigen mat.EigenSym
	root := mat.NewTriDense(n, mat.Upper, s.root.RawMatrix().Data)
	contraction = math.NaN()
	if root.SolveTo(&similar, true, product(s.root, t).T()) == nil {
		gram.SymOuterK(1, &similar)
		if eigen.Factorize(&gram, false) {
			contraction = math.Sqrt(max(floats.Max(eigen.Values(nil)), 0))
		}
	}
	return distance * distance, contraction, s.ctx.Err()
}
