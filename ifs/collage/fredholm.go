package collage

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"
)

const (
	defaultNodes = 256
	maxNodes     = 1024
)

// An Equation is ∫ Kernel(x, y)·u(y) dy = G(x), with x and y from A to B.
type Equation struct {
	Kernel func(x, y float64) float64
	G      func(float64) float64
	A, B   float64
	// Mu is the positive weight μ in Tikhonov's ‖Ku - G‖² + μ‖u‖².
	Mu float64
	// Nodes is the number of steps in the midpoint rule, at most 1024. Zero means 256.
	Nodes int
}

// Fredholm solves an integral equation of the first kind. Errors are distances from the
// Tikhonov solution on the same nodes, in the energy norm √(‖Kv‖² + μ‖v‖²). A fractal
// function enters the midpoint rule by its mean over each step. The operator need not
// contract in that norm, so the default method is Direct.
func Fredholm(ctx context.Context, e Equation, o Options) (*Fit, error) {
	if o.Method == "" {
		o.Method = Direct
	}
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if e.Nodes == 0 {
		e.Nodes = defaultNodes
	}
	t, err := newTikhonov(ctx, e)
	if err != nil {
		return nil, err
	}
	p := &problem{Options: o, a: e.A, b: e.B, coupled: true}
	p.room = func(from, to float64) bool { return (to-from)/t.step+1e-6 >= float64(o.Degree+1) }
	p.targets = func(m *mesh, _ []*block) ([]target, error) {
		for i, to := range m.edges[1:] {
			if !p.room(m.edges[i], to) {
				return nil, refuse("nodes", "cell %d spans %.3g of the %d nodes, where degree %d needs %d; use more nodes or wider cells",
					i+1, (to-m.edges[i])/t.step, e.Nodes, o.Degree, o.Degree+1)
			}
		}
		return []target{newEquationTarget(ctx, t, m, o)}, nil
	}
	f, _, err := p.fit(ctx)
	return f, err
}

// tikhonov is an equation's regularised solution on its nodes.
type tikhonov struct {
	step     float64
	solution []float64
	root     *mat.Dense // triangular; the energy norm of v is the length of root·v
}

func newTikhonov(ctx context.Context, e Equation) (*tikhonov, error) {
	switch {
	case e.Kernel == nil || e.G == nil:
		return nil, refuse("data", "the kernel or the right-hand side is nil; give both")
	case !(e.Mu > 0) || !usable(e.Mu):
		return nil, refuse("mu", "without a positive, finite mu the system is singular, and %g is not one; try 0.01", e.Mu)
	case e.Nodes < 2 || e.Nodes > maxNodes:
		return nil, refuse("nodes", "give 2 to %d nodes, not %d", maxNodes, e.Nodes)
	}
	if err := checkInterval(e.A, e.B); err != nil {
		return nil, err
	}
	n := e.Nodes
	t := &tikhonov{step: (e.B - e.A) / float64(n)}
	node := func(i int) float64 { return e.A + (float64(i)+0.5)*t.step }
	given := &checkedFunc{name: "the right-hand side", f: e.G}
	k := mat.NewDense(n, n, nil)
	g := make([]float64, n)
	for i := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g[i] = given.at(node(i))
		for j := range n {
			v := e.Kernel(node(i), node(j))
			if !usable(v) {
				return nil, refuse("data", "the kernel is %g at x = %g, y = %g; use one that is finite and below %g at all nodes",
					v, node(i), node(j), maxValue)
			}
			k.Set(i, j, t.step*v)
		}
	}
	if given.err != nil {
		return nil, given.err
	}
	var energy mat.SymDense
	energy.SymOuterK(1, k.T())
	enough := 10 * mat.Norm(&energy, 1) / maxCondition // a μ that would keep the condition within its limit
	for i := range n {
		energy.SetSym(i, i, energy.At(i, i)+e.Mu)
	}
	var factors mat.Cholesky
	var u mat.VecDense
	regular := factors.Factorize(&energy) && factors.Cond() <= maxCondition
	solved := regular && factors.SolveVecTo(&u, vector(times(k.T(), g))) == nil
	if !solved || !usable(mat.Norm(&u, 2)) {
		return nil, refuse("mu", "with mu = %g the system is singular to working precision; raise mu to %.0e or more",
			e.Mu, max(10*enough, 10*e.Mu))
	}
	t.solution = u.RawVector().Data
	t.root = mat.DenseCopyOf(factors.RawU())
	t.root.Scale(math.Sqrt(t.step), t.root)
	return t, nil
}
