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
	for d := f; s.Continuous && s.Derivatives < most && !d.tooSteepForDerivative(); s.Derivatives++ {
		var err error
		if d, err = d.Derivative(); err != nil {
			break
		}
		if s.Derivatives == 0 && math.IsInf(s.Lipschitz, 1) && d.steepest < 1 {
			s.Lipschitz, s.Holder = d.size[d.order].Size(), 1
		}
		if !d.Continuous() {
			break
		}
	}
	s.Unique, s.Why = f.unique()
	return s
}

// tooSteepForDerivative reports whether the equations of the derivative are sure not to
// contract, which spares building them.
func (f *Function) tooSteepForDerivative() bool {
	gentle := func(c *cell) bool { return c.steep < c.a*(1+1e-9) }
	return f.source == nil && f.every(isPolynomial) && !f.every(gentle) && f.straight() == nil
}

// modulus gives c/(a(1-d)), where c bounds |∂F/∂x|, a is the least a_n, and d bounds
// |∂F/∂y|/a_n; and the least log|d_n|/log a_n.
func (f *Function) modulus() (lipschitz, holder float64) {
	c, a, d, holder := 0.0, 1.0, 0.0, 1.0
	f.every(func(cell *cell) bool {
		c, a, d = max(c, f.slopeInX(cell)), min(a, cell.a), max(d, cell.steep/cell.a)
		holder = min(holder, math.Log(cell.steep)/math.Log(cell.a))
		return true
	})
	if d >= 1 {
		return math.Inf(1), holder
	}
	return c / (a * (1 - d)), holder
}

func (f *Function) slopeInX(c *cell) (most float64) {
	source := &f.levels[c.Source]
	if c.Formula == nil {
		for k, v := range c.poly {
			most += float64(k) * math.Abs(v) / source.span
		}
		return most
	}
	p, err := expr.Compile(jetNames(0), c.Formula.Derivative("x"))
	if err != nil {
		return math.Inf(1)
	}
	for i := range strips {
		box := []expr.Interval{{Low: source.start + source.span*float64(i)/strips, High: source.start + source.span*float64(i+1)/strips}, f.size[0]}
		p.Bound(box, box, roundoff)
		most = max(most, box[0].Size())
	}
	return most
}

func (f *Function) unique() (bool, string) {
	switch {
	case f.letters == nil:
		return false, "the function has no continuations"
	case !f.Continuous():
		return false, "the function is not continuous"
	}
	cells := f.levels[0].cells
	for n, i := range f.letters {
		if c := &cells[i]; c.steep == 0 || c.steep >= c.a {
			return false, fmt.Sprintf("map %d scales y by %.4g, which is not strictly between 0 and its width %.4g", n+1, c.steep, c.a)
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

// Dimension is the box dimension of the graph: the D at which the matrix of the sums
// Σ |d_n|·a_n^(D-1) between levels has spectral radius 1, or 1 if that is more. It is only an
// upper bound, and sharp is false, unless the equations are linear and, where they are not
// affine, known not to be those of a smooth function.
func (f *Function) Dimension() (dimension float64, sharp bool) {
	if f.source != nil || f.straight() != nil || f.growth(1) <= 1e-12 {
		return 1, true
	}
	low, high := 1.0, 2.0
	for range 44 {
		if mid := (low + high) / 2; f.growth(mid) > 0 {
			low = mid
		} else {
			high = mid
		}
	}
	return high, f.every(func(c *cell) bool { return isPolynomial(c) && len(c.poly) <= 2 })
}

// growth is the logarithm of the spectral radius. Where each level has one source, as for a
// super function or a block of a local one, it is a mean round a cycle. Otherwise it comes
// from the power method, on the matrix plus the identity so that it cannot oscillate.
func (f *Function) growth(dimension float64) float64 {
	sums, chain := make([]map[int]float64, len(f.levels)), true
	for i, l := range f.levels {
		sums[i] = map[int]float64{}
		// Neighbouring cells mostly have the same source, and often the same width.
		source, sum := l.cells[0].Source, 0.0
		width, power := math.NaN(), 0.0
		for n := range l.cells {
			c := &l.cells[n]
			if c.Source != source {
				sums[i][source] = sum
				source, sum = c.Source, sums[i][c.Source]
			}
			if c.a != width {
				width, power = c.a, math.Pow(c.a, dimension-1)
			}
			sum += c.steep * power
		}
		sums[i][source] = sum
		chain = chain && (i == 0 || len(sums[i]) == 1)
	}
	if chain && (len(sums[0]) == 1 || f.every(func(c *cell) bool { return c.Source != 0 })) {
		most, done := math.Inf(-1), map[int]bool{}
		for start := range sums[0] {
			logs, total, i := map[int][2]float64{}, 0.0, start
			for ; !done[i]; i = f.levels[i].cells[0].Source {
				done[i], logs[i] = true, [2]float64{total, float64(len(logs))}
				total += math.Log(max(sums[i][f.levels[i].cells[0].Source], 1e-300))
			}
			if entry, ok := logs[i]; ok {
				most = max(most, (total-entry[0])/(float64(len(logs))-entry[1]))
			}
		}
		return most
	}
	v, next, radius := make([]float64, len(sums)), make([]float64, len(sums)), 1.0
	for i := range v {
		v[i] = 1
	}
	for range min(2000, 1+(1<<22)/len(sums)/len(f.levels[0].cells)+64) {
		top := 0.0
		for i, row := range sums {
			next[i] = v[i] / radius
			for j, sum := range row {
				next[i] += sum * v[j] / radius
			}
			top = max(top, next[i])
		}
		v, next, radius = next, v, top
	}
	return math.Log(max(radius-1, 1e-300))
}
