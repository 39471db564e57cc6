package interp

import (
	"fmt"
	"math"

	"github.com/frondlab/frond/ifs/expr"
)

// Smoothness is what the equations prove of a function.
type Smoothness struct {
	Continuous bool
	// Derivatives counts those that are known to be continuous: up to 16, or 4 for formulas.
	Derivatives int
	// Lipschitz is a Lipschitz constant, or +Inf if none is known.
	Lipschitz float64
	// Holder is a Hölder exponent, or 0 for a function with jumps. Where it is 1 and there
	// is no Lipschitz constant, every exponent below 1 holds.
	Holder float64
	// Unique reports whether the conditions of Barnsley and Vince's Theorem 6.4 hold, under
	// which the function has one set of continuations, and Why says why or why not.
	Unique bool
	Why    string
}

// Smoothness applies Barnsley and Vince's Theorems 6.2 to 6.4, and Kapoor and Prasad's
// Theorems 5 and 7.
func (f *Function) Smoothness() Smoothness {
	s := Smoothness{Continuous: f.Continuous(), Lipschitz: math.Inf(1)}
	if s.Continuous {
		s.Lipschitz, s.Holder = f.modulus()
	}
	// Each derivative of a formula is several times as long as the last.
	most := 4
	if f.every(isPolynomial) {
		most = maxOrder
	}
	last := f
	for s.Continuous && s.Derivatives < most && !last.tooSteepForDerivative() {
		d, err := last.Derivative()
		if err != nil {
			break
		}
		// A bound on f′ is a Lipschitz constant.
		if s.Derivatives == 0 && math.IsInf(s.Lipschitz, 1) && d.contracts() {
			s.Lipschitz = d.ranges[d.order].Size()
			s.Holder = 1
		}
		if !d.Continuous() {
			break
		}
		s.Derivatives++
		last = d
	}
	s.Unique, s.Why = f.unique()
	return s
}

// tooSteepForDerivative reports whether the equations of the derivative are sure not to
// contract, which spares building them.
func (f *Function) tooSteepForDerivative() bool {
	gentle := func(c *cell) bool { return c.ySlope < c.xSlope*(1+1e-9) }
	return f.closedForm == nil && f.every(isPolynomial) && !f.every(gentle) && f.lineSlope() == nil
}

// modulus gives the Lipschitz constant c/(a(1-d)), where c bounds |∂F/∂x|, a is the least a_n and
// d bounds |∂F/∂y|/a_n. It also gives the Hölder exponent, which is the least log|d_n|/log a_n.
func (f *Function) modulus() (lipschitz, holder float64) {
	a, c, d := 1.0, 0.0, 0.0
	holder = 1
	for _, l := range f.levels {
		for n := range l.cells {
			cell := &l.cells[n]
			a = min(a, cell.xSlope)
			c = max(c, f.shearBound(cell))
			d = max(d, cell.ySlope/cell.xSlope)
			holder = min(holder, math.Log(cell.ySlope)/math.Log(cell.xSlope))
		}
	}
	if d >= 1 {
		return math.Inf(1), holder
	}
	return c / (a * (1 - d)), holder
}

// shearBound bounds a cell's |∂F/∂x|.
func (f *Function) shearBound(c *cell) (most float64) {
	source := &f.levels[c.Source]
	if c.Formula == nil {
		for k, v := range c.poly {
			most += float64(k) * math.Abs(v) / source.floatWidth
		}
		return most
	}
	p, err := expr.Compile(jetNames(0), c.Formula.Derivative("x"))
	if err != nil {
		return math.Inf(1)
	}
	for i := range strips {
		box := []expr.Interval{source.strip(i), f.ranges[0]}
		p.Bound(box, box, roundoff)
		most = max(most, box[0].Size())
	}
	return most
}

// unique checks the conditions of Theorem 6.4, and says which fails or that all hold.
func (f *Function) unique() (bool, string) {
	switch {
	case f.cellOf == nil:
		return false, "the function has no continuations"
	case !f.Continuous():
		return false, "the function is not continuous"
	}
	cells := f.levels[0].cells
	for n, i := range f.cellOf {
		if c := &cells[i]; c.ySlope == 0 || c.ySlope >= c.xSlope {
			return false, fmt.Sprintf("map %d scales y by %s, which is not strictly between 0 and its width %.4g",
				n+1, factorText(c.ySlope), c.xSlope)
		}
	}
	d, err := f.Derivative()
	if err != nil {
		return false, err.Error()
	}
	if corners := len(d.jumps()); corners < len(cells)-1 {
		return false, fmt.Sprintf("the function has a derivative at %d of its %d inner knots", len(cells)-1-corners, len(cells)-1)
	}
	return true, "each 0 < |d_n| < a_n, and there is a corner at every inner knot"
}

// factorText writes four digits of a scaling factor, or more if four would round it to 1.
func factorText(factor float64) string {
	if text := fmt.Sprintf("%.4g", factor); text != "1" {
		return text
	}
	return fmt.Sprintf("%.15g", factor)
}
