package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/frondlab/frond/ifs/expr"
)

const (
	// maxSteps bounds the address of a point that is followed.
	maxSteps = 1 << 17
	// An orbit that is to repeat must do so within so many steps, and stay this short.
	cycleSteps, cycleBits = 1 << 13, 1 << 12
	// maxWork bounds the steps of an orbit times the square of its length in words.
	maxWork = 1 << 33
	// From longWay steps on, it pays to look for a cycle first.
	longWay = 1 << 10
)

var (
	errTooSlow = errors.New("so many digits of this function are beyond the limit on work; ask for fewer, or take a simpler fraction for x")
	errInexact = errors.New("there is no exact value to give: it needs polynomial equations, and a point whose address soon repeats; " +
		"ask for digits instead")
)

// A step is one use of an equation, at the place t of its source.
type step struct {
	cell *cell
	t    *big.Rat
}

// An orbit follows the address of a point, in whole numbers, since the least error in x
// would be magnified at every step.
type orbit struct {
	f       *Function
	level   int
	left    bool
	p, q    big.Int // the place is p/q
	r, s, u big.Int
}

func (f *Function) orbit(level int, t *big.Rat, left bool) *orbit {
	o := &orbit{f: f, level: level, left: left}
	o.p.Set(t.Num())
	o.q.Set(t.Denom())
	return o
}

func (o *orbit) place() float64 {
	shift := uint(max(0, o.q.BitLen()-63))
	return float64(o.r.Rsh(&o.p, shift).Uint64()) / float64(o.s.Rsh(&o.q, shift).Uint64())
}

// advance moves to the source of the cell that holds the point, and returns that cell.
func (o *orbit) advance() *cell {
	l := &o.f.levels[o.level]
	n := max(0, sort.SearchFloat64s(l.shares, o.place())-1)
	for {
		c := &l.cells[n]
		by := c.stretch()
		o.r.Sub(o.r.Mul(by.up, &o.p), o.u.Mul(by.back, &o.q))
		o.s.Mul(by.down, &o.q)
		switch past := o.r.Cmp(&o.s); {
		case n > 0 && (o.r.Sign() < 0 || o.r.Sign() == 0 && o.left):
			n--
		case n < len(l.cells)-1 && (past > 0 || past == 0 && !o.left):
			n++
		default:
			o.p.Set(&o.r)
			o.q.Set(&o.s)
			o.level = c.Source
			return c
		}
	}
}

// quick evaluates in float64, and bounds the error.
func (f *Function) quick(level int, t *big.Rat, left bool) (y, doubt float64) {
	type place struct {
		cell *cell
		t    float64
	}
	var few [64]place
	path, o, rest := few[:0], f.orbit(level, t, left), 1.0
	for rest > roundoff && len(path) < cycleSteps {
		c := o.advance()
		path, rest = append(path, place{c, o.place()}), rest*f.shrink(c)
	}
	var fewer [8]expr.Interval
	v := append(append(append(fewer[:0], expr.Interval{}), f.size...), expr.Interval{})
	for _, s := range slices.Backward(path) {
		if c := s.cell; c.program != nil {
			source := &f.levels[c.Source]
			x, slack := source.start+source.span*s.t, 4*roundoff*(math.Abs(source.start)+source.span*s.t)
			v[0] = expr.Interval{Low: max(x-slack, source.start), High: min(x+slack, source.start+source.span)}
			c.program.Bound(v, v[1:], roundoff)
		} else {
			mid, half := middle(v[1]), (v[1].High-v[1].Low)/2
			y, half = c.scale*mid+hornerFloat(c.poly, s.t), c.steep*half+c.rounding(mid)
			v[1] = expr.Interval{Low: y - half, High: y + half}
		}
	}
	r := v[1+f.order]
	return middle(r), (r.High - r.Low) / 2
}

// rounding bounds what float64 loses in one use of a polynomial equation.
func (c *cell) rounding(y float64) float64 {
	sum := 4 * math.Abs(c.scale*y)
	for k, v := range c.poly {
		sum += float64(4+5*k) * math.Abs(v)
	}
	return sum * roundoff
}

// apply uses an equation once, rounding to so many bits unless that is 0.
func (f *Function) apply(s step, y []*big.Rat, bits uint) (out []*big.Rat, err error) {
	if s.cell.jets == nil {
		out = []*big.Rat{add(mul(s.cell.Scale, y[0]), horner(s.cell.exact().Poly, s.t))}
	}
	for _, jet := range s.cell.jets {
		v, err := f.formulaAt(jet, s, y, bits)
		if err != nil {
			return nil, err
		}
		out = append(out, v)
	}
	for k := 0; bits > 0 && k < len(out); k++ {
		// Powers near a fixed point at 0 would otherwise double in length at each step.
		if out[k] = shorten(out[k], bits); log2(out[k]) < -2*float64(bits)-1024 {
			out[k] = zero
		}
	}
	return out, nil
}

func (f *Function) formulaAt(formula *expr.Formula, s step, y []*big.Rat, bits uint) (*big.Rat, error) {
	x := f.levels[s.cell.Source].at(s.t)
	values, names := append([]*big.Rat{x}, y...), jetNames(f.order)
	v, err := formula.Value(bits, func(name string) (v *big.Rat, _ error) {
		if i := slices.Index(names, name); i >= 0 {
			v = values[i]
		}
		return v, nil
	})
	if err != nil {
		return nil, fmt.Errorf("an equation has no value at x = %s: %w", brief(x), err)
	}
	return v, nil
}

// cycle follows an address until it repeats, from the step of index loop; or until it meets
// an equation that ignores y, and then loop is len(path). path is nil if neither happens.
func (f *Function) cycle(level int, t *big.Rat, left bool, steps int) (path []step, loop int) {
	seen := map[string]int{}
	for len(path) < steps && t.Denom().BitLen() < cycleBits {
		key := fmt.Sprint(level, t)
		if first, ok := seen[key]; ok {
			return path, first
		}
		seen[key] = len(path)
		o := f.orbit(level, t, left)
		c := o.advance()
		level, t = o.level, new(big.Rat).SetFrac(&o.p, &o.q)
		if path = append(path, step{c, t}); c.Scale != nil && c.Scale.Sign() == 0 {
			return path, len(path)
		}
	}
	return nil, 0
}

// byCycle solves the linear equations round a cycle. With bits at 0 it is exact.
func (f *Function) byCycle(path []step, loop int, bits uint) (y []*big.Rat, err error) {
	through := func(steps []step) {
		for _, s := range slices.Backward(steps) {
			if err == nil {
				y, err = f.apply(s, y, bits)
			}
		}
	}
	y = []*big.Rat{zero}
	if loop < len(path) {
		above, below := big.NewInt(1), big.NewInt(1)
		for _, s := range path[loop:] {
			above.Mul(above, s.cell.Scale.Num())
			below.Mul(below, s.cell.Scale.Denom())
		}
		if above.CmpAbs(below) >= 0 {
			return nil, errRough
		}
		if through(path[loop:]); err != nil {
			return nil, err
		}
		y[0] = quo(y[0], sub(one, new(big.Rat).SetFrac(above, below)))
	}
	through(path[:loop])
	return y, err
}

var errRough = errors.New("the scaling factors along its address outweigh the cells' widths")

// value evaluates a level to within 2^-bits, or exactly if bits is infinite.
func (f *Function) value(level int, t *big.Rat, left bool, bits float64) (y []*big.Rat, exact bool, err error) {
	exactly, wild := math.IsInf(bits, 1), !(f.steepest < 1)
	if f.order == 0 && (wild || exactly && f.every(isPolynomial)) {
		switch path, loop := f.cycle(level, t, left, cycleSteps); {
		case path != nil && f.every(isPolynomial):
			y, err = f.byCycle(path, loop, 0)
			return y, true, err
		case path != nil && !exactly:
			y, err = f.byCycle(path, loop, uint(max(bits, 0))+128+uint(len(path)))
			return y, false, err
		case wild && !exactly:
			return nil, false, errors.New("some scaling factors outweigh their cells' widths, and the address of this point does not soon repeat, " +
				"so frond cannot tell whether there is one")
		}
	}
	if exactly {
		return nil, false, errInexact
	}
	if f.order == 0 && bits > -longWay*math.Log2(f.steepest) && f.every(isPolynomial) {
		if path, loop := f.cycle(level, t, left, longWay); path != nil {
			y, err = f.byCycle(path, loop, 0)
			return y, true, err
		}
	}
	if f.order == 0 && bits+math.Log2(f.size[0].Size()) < 48 {
		if v, doubt := f.quick(level, t, left); doubt <= math.Exp2(-bits) {
			return []*big.Rat{new(big.Rat).SetFloat64(v)}, false, nil
		}
	}
	y, err = f.precise(level, t, left, bits)
	return y, false, err
}
