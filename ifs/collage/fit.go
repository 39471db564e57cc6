package collage

import (
	"math"
	"math/big"
	"sort"
)

// A Cell is one part of a fit u. For t in [0, 1),
//
//	u(From + t(To-From)) = Σ Lambda[k]·t^k + Scale·u(Domain[0] + t(Domain[1]-Domain[0])).
//
// The last cell also holds t = 1.
type Cell struct {
	From, To float64
	Domain   [2]float64
	Scale    float64
	Lambda   []float64
}

// A Fit is a fractal function, and how near it is to its target. Errors are in the norm
// that the fitting function names. A figure that is not known is NaN.
type Fit struct {
	Cells  []Cell
	Layout Layout
	// Points holds the interpolation points of a continuous fit, and is otherwise nil.
	Points [][2]float64
	// Shares holds each cell edge as a share of the interval. It is nil if Knots were given.
	Shares []*big.Rat

	// Error is the distance from the target.
	Error float64
	// MaxError is the largest difference found, at the samples or at some 4096 points of
	// a function. It is not known for equations.
	MaxError float64
	// RitzError is the least Error that these cells and factors allow. It is known with
	// the option Compare or the method Ritz.
	RitzError float64
	// CollageError is the distance between the target g and λ + Tg.
	CollageError float64
	// Contraction is the norm of T.
	Contraction float64
	// Bound is the collage theorem's bound on Error, CollageError/(1-Contraction), or +Inf
	// if Contraction is 1 or more.
	Bound float64

	// Parameters counts the numbers that were fitted, with the factors if they were chosen.
	Parameters int
	// Iterations counts collage steps. It is 0 for a fit that was solved directly.
	Iterations int
	Warnings   []string

	parts []blockFit
}

// A blockFit is a fit on one domain.
type blockFit struct {
	*block
	*solution
}

// At evaluates the function as it was fitted, and is NaN outside its interval. An x that
// differs only by rounding from a cell edge, or from a simple share of the interval such
// as a third, is taken to be that point. At is safe for concurrent use.
func (f *Fit) At(x float64) float64 {
	if len(f.parts) == 0 {
		return math.NaN()
	}
	last := len(f.parts) - 1
	a, b := f.parts[0].from, f.parts[last].to
	slack := rounding(a, b)
	if !(x >= a-slack && x <= b+slack) {
		return math.NaN()
	}
	p := f.parts[sort.Search(last, func(i int) bool { return x < f.parts[i].to-slack })]
	return p.value(p.position(x), p.solution)
}

// newFit describes the solutions, which cover the mesh's cells in order.
func newFit(m *mesh, blocks []*block, solutions []*solution) *Fit {
	f := &Fit{Layout: m.layout, Shares: m.shares, MaxError: math.NaN(), RitzError: math.NaN()}
	all := solution{space: space{terms: solutions[0].terms}}
	for _, s := range solutions {
		all.scale = append(all.scale, s.scale...)
		all.lambda = append(all.lambda, s.lambda...)
		f.Iterations = max(f.Iterations, s.iterations)
	}
	for n, b := range blocks {
		first, end := n*m.cellsPerBlock(), (n+1)*m.cellsPerBlock()
		s := space{scale: all.scale[first:end], terms: all.terms}
		f.parts = append(f.parts, blockFit{b, s.member(all.lambda[first*all.terms : end*all.terms])})
		for i := first; i < end; i++ {
			f.Cells = append(f.Cells, Cell{
				From:   m.edges[i],
				To:     m.edges[i+1],
				Domain: [2]float64{b.from, b.to},
				Scale:  all.scale[i],
				Lambda: powers(all.polynomial(i)),
			})
		}
	}
	if s := solutions[0]; s.continuous {
		for i, y := range s.alpha {
			f.Points = append(f.Points, [2]float64{m.edges[i], y})
		}
	}
	return f
}
