package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/rat"
)

const (
	// maxSteps bounds the address of a point that is followed.
	maxSteps = 1 << 17
	// The search for a cycle gives up after cycleSteps, or when a denominator has cycleBits.
	cycleSteps = 1 << 13
	cycleBits  = 1 << 12
	// maxWork bounds the steps of an orbit times the square of its numbers' length in machine words.
	maxWork = 1 << 33
	// If a value needs longAddress steps or more, it pays to look for a cycle first.
	longAddress = 1 << 10
)

var (
	errTooSlow = errors.New("so many digits of this function are beyond the limit on work; ask for fewer, or take a simpler fraction for x")
	errInexact = errors.New("there is no exact value to give: it needs polynomial equations, and a point whose address soon repeats; " +
		"ask for digits instead")
	errOutweighs = errors.New("the scaling factors along its address outweigh the cells' widths")
	errUndecided = errors.New("some scaling factors outweigh their cells' widths, and the address of this point does not soon repeat, " +
		"so frond cannot tell whether there is one")
)

// apply uses an equation once, rounding to so many bits unless that is 0.
func (f *Function) apply(s step, y []*big.Rat, bits uint) (out []*big.Rat, err error) {
	if s.cell.jets == nil {
		out = []*big.Rat{rat.Add(rat.Mul(s.cell.Scale, y[0]), horner(s.cell.exact().Poly, s.t))}
	}
	for _, jet := range s.cell.jets {
		v, err := f.formulaAt(jet, s, y, bits)
		if err != nil {
			return nil, err
		}
		out = append(out, v)
	}
	if bits == 0 {
		return out, nil
	}
	for k := range out {
		out[k] = shorten(out[k], bits)
		// Powers near a fixed point at 0 would otherwise double in length at each step.
		if log2(out[k]) < -2*float64(bits)-1024 {
			out[k] = zero
		}
	}
	return out, nil
}

// formulaAt evaluates a formula in x, y and y's derivatives, at a step.
func (f *Function) formulaAt(formula *expr.Formula, s step, y []*big.Rat, bits uint) (*big.Rat, error) {
	x := f.levels[s.cell.Source].x(s.t)
	values := append([]*big.Rat{x}, y...)
	names := jetNames(f.order)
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

// byCycle gives the value at the start of a path that findCycle returned. The equations must be
// linear in y. With bits at 0 it is exact.
func (f *Function) byCycle(path []step, loop int, bits uint) ([]*big.Rat, error) {
	y := []*big.Rat{zero}
	if cycle := path[loop:]; len(cycle) > 0 {
		// One lap takes y to factor·y + b, whose fixed point is b/(1 - factor).
		numerator, denominator := big.NewInt(1), big.NewInt(1)
		for _, s := range cycle {
			numerator.Mul(numerator, s.cell.Scale.Num())
			denominator.Mul(denominator, s.cell.Scale.Denom())
		}
		if numerator.CmpAbs(denominator) >= 0 {
			return nil, errOutweighs
		}
		factor := new(big.Rat).SetFrac(numerator, denominator)
		b, err := f.applyPath(cycle, y, bits)
		if err != nil {
			return nil, err
		}
		y[0] = rat.Quo(b[0], rat.Sub(one, factor))
	}
	return f.applyPath(path[:loop], y, bits)
}

// applyPath takes the value at the end of a path back to its start.
func (f *Function) applyPath(path []step, y []*big.Rat, bits uint) (_ []*big.Rat, err error) {
	for _, s := range slices.Backward(path) {
		if y, err = f.apply(s, y, bits); err != nil {
			return nil, err
		}
	}
	return y, nil
}

// value evaluates a level to within 2^-bits, or exactly if bits is infinite. It takes the cheapest
// method that can do so.
func (f *Function) value(level int, t *big.Rat, fromLeft bool, bits float64) (y []*big.Rat, exact bool, err error) {
	exactly := math.IsInf(bits, 1)
	// Only a cycle gives an exact value, or any value where the equations do not contract.
	if f.order == 0 && (!f.contracts() || exactly && f.every(isPolynomial)) {
		path, loop := f.findCycle(level, t, fromLeft, cycleSteps)
		switch {
		case path != nil && f.every(isPolynomial):
			y, err = f.byCycle(path, loop, 0)
			return y, true, err
		case path != nil && !exactly:
			y, err = f.byCycle(path, loop, uint(max(bits, 0))+128+uint(len(path)))
			return y, false, err
		case !exactly:
			return nil, false, errUndecided
		}
	}
	if exactly {
		return nil, false, errInexact
	}
	needsLongAddress := bits > -longAddress*math.Log2(f.maxYSlope)
	if f.order == 0 && needsLongAddress && f.every(isPolynomial) {
		if path, loop := f.findCycle(level, t, fromLeft, longAddress); path != nil {
			y, err = f.byCycle(path, loop, 0)
			return y, true, err
		}
	}
	significantBits := bits + math.Log2(f.ranges[0].Size())
	if f.order == 0 && significantBits < 48 {
		v, errorBound := f.floatValue(level, t, fromLeft)
		if errorBound <= math.Exp2(-bits) {
			return []*big.Rat{new(big.Rat).SetFloat64(v)}, false, nil
		}
	}
	y, err = f.preciseValue(level, t, fromLeft, bits)
	return y, false, err
}
