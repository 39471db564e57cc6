package collage

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	maxCondition  = 1e13
	maxIterations = 5000
	settledChange = 1e-13 // the relative change at which an iteration stops
)

// A space is the fractal functions with given factors. A member is named by its unknowns
// α: the series of λ cell after cell or, if it is continuous, its values at the knots.
type space struct {
	scale      []float64
	terms      int // of each λ
	continuous bool
}

func newSpace(scale []float64, o Options) space { return space{scale, o.Degree + 1, o.Continuous} }

func (s space) unknowns() int {
	if s.continuous {
		return len(s.scale) + 1
	}
	return len(s.scale) * s.terms
}

// A solution is a member of a space.
type solution struct {
	space
	alpha, lambda []float64
	squares       []float64 // each cell's part of the squared error
	iterations    int
}

func (s *solution) polynomial(i int) []float64 { return s.lambda[i*s.terms : (i+1)*s.terms] }

func (s space) member(alpha []float64) *solution {
	u := &solution{space: s, alpha: alpha, lambda: alpha}
	if s.continuous {
		u.lambda = make([]float64, 0, 2*len(s.scale))
		for i, f := range s.scale {
			left := alpha[i] - f*alpha[0]
			right := alpha[i+1] - f*alpha[len(s.scale)]
			u.lambda = append(u.lambda, (left+right)/2, (right-left)/(2*norms[1]))
		}
	}
	return u
}

// againstBasis is the transpose of the map from α to λ. It takes a function's products with
// each cell's Legendre polynomials to its products with the basis φ of the λ.
func (s space) againstBasis(products []float64) []float64 {
	if !s.continuous {
		return products
	}
	out := make([]float64, s.unknowns())
	for i, f := range s.scale {
		mean, slope := products[2*i]/2, products[2*i+1]/(2*norms[1])
		out[i] += mean - slope
		out[i+1] += mean + slope
		out[0] -= f * (mean - slope)
		out[len(s.scale)] -= f * (mean + slope)
	}
	return out
}

// matrix returns that of a linear map on the space.
func (s space) matrix(apply func(*solution) []float64) *mat.Dense {
	var m *mat.Dense
	for j := range s.unknowns() {
		alpha := make([]float64, s.unknowns())
		alpha[j] = 1
		column := apply(s.member(alpha))
		if m == nil {
			m = mat.NewDense(len(column), s.unknowns(), nil)
		}
		m.SetCol(j, column)
	}
	return m
}

func vector(v []float64) *mat.VecDense { return mat.NewVecDense(len(v), v) }

func times(m mat.Matrix, v []float64) []float64 {
	var out mat.VecDense
	out.MulVec(m, vector(v))
	return out.RawVector().Data
}

func product(a, b mat.Matrix) *mat.Dense {
	var out mat.Dense
	out.Mul(a, b)
	return &out
}

// A solver solves a factorised linear system.
type solver func(b []float64) []float64

// factorise factorises a, which it overwrites. Rows are first scaled alike, so that cells of
// very different widths do not pass for a singular system.
func factorise(a *mat.Dense) (solver, error) {
	n, _ := a.Dims()
	sizes := make([]float64, n)
	for i := range sizes {
		sizes[i] = max(floats.Norm(a.RawRowView(i), math.Inf(1)), 0x1p-1000)
		floats.Scale(1/sizes[i], a.RawRowView(i))
	}
	var lu mat.LU
	lu.Factorize(a)
	if !(lu.Cond() <= maxCondition) {
		return nil, refuse("cells", "the linear system is singular, so the data do not determine the fit; "+
			"use fewer cells, a lower degree or smaller scaling factors")
	}
	return func(b []float64) []float64 {
		x := vector(floats.DivTo(make([]float64, n), b, sizes))
		_ = lu.SolveVecTo(x, false, x) // it fails only on the condition, checked above
		return x.RawVector().Data
	}, nil
}

// solved returns the member with aα = b.
func (s space) solved(a *mat.Dense, b []float64) (*solution, error) {
	solve, err := factorise(a)
	if err != nil {
		return nil, err
	}
	return s.member(solve(b)), nil
}

func notSettled(steps int) error {
	return refuse("method", "the iteration has not settled after %d steps, since the operator contracts too little or not at all; "+
		"use the direct method, or smaller scaling factors", steps)
}
