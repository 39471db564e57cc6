package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// ErrDropped means that a continuation has no value at a point of its interval, because an
// inverse map has none (Barnsley and Vince, Remark 5.5).
var ErrDropped = errors.New("the continuation has no value there")

func (f *Function) xMaps() xMaps {
	l := &f.levels[0]
	cell := func(letter int) (from, to *big.Rat) {
		exact := l.cells[f.cellOf[letter]].exact()
		return exact.From, exact.To
	}
	return xMaps{from: l.from, to: l.x(one), letters: len(f.cellOf), cell: cell}
}

// Letters implements Graph.
func (f *Function) Letters() int { return len(f.cellOf) }

// Domain implements Graph.
func (f *Function) Domain(along ifs.Address) (from, to *big.Rat, err error) {
	return f.xMaps().domain(along)
}

// At evaluates the function, or a continuation, by its functional equation.
func (f *Function) At(x *big.Rat, q Query) (Value, error) {
	bits, err := q.bits()
	if err != nil {
		return Value{}, err
	}
	// The word takes x into the function's own interval. The value there is then brought back
	// by undoing the equations, which magnifies its error, so it needs extra bits.
	word, xs, err := f.xMaps().descend(x, q.Along, q.Side)
	if err != nil {
		return Value{}, err
	}
	l := &f.levels[0]
	steps := make([]step, len(word))
	extra := 0.0
	for k, letter := range word {
		c := &l.cells[f.cellOf[letter]]
		if c.ySlope == 0 {
			return Value{}, fmt.Errorf("map %d is singular, so nothing continues along it", letter+1)
		}
		steps[k] = step{c, l.position(xs[k])}
		extra += 1 - math.Log2(f.errorGain(c))
	}
	// The bits that a nonlinear equation loses are known only once it has been undone. If they
	// were more than the extra ones, the work is done again.
	for range 8 {
		y, exact, err := f.value(0, l.position(xs[len(word)]), q.Side == Left, bits+extra)
		if err != nil {
			return Value{}, err
		}
		var working uint
		if !exact {
			working = uint(max(bits+extra, 0)) + 128
		}
		lost := 0.0
		for k, s := range slices.Backward(steps) {
			var loss float64
			y, loss, err = f.undo(s, word[k], y, working)
			if err != nil {
				return Value{}, fmt.Errorf("x = %s: %w: %w", brief(x), ErrDropped, err)
			}
			lost += loss
		}
		if lost <= extra {
			return Value{Y: []*big.Rat{rat.Clone(y[f.order])}, Exact: exact, Places: q.Places}, nil
		}
		extra = lost + 16
	}
	return Value{}, fmt.Errorf("x = %s: %w: an inverse map has no finite slope", brief(x), ErrDropped)
}

// undo finds the y, with its derivatives, that a step takes to image. It also returns how many
// bits of accuracy that loses.
func (f *Function) undo(s step, letter int, image []*big.Rat, bits uint) (y []*big.Rat, lost float64, err error) {
	if s.cell.Scale != nil && f.order == 0 {
		return f.undoLinear(s, image[0], bits)
	}
	y = slices.Repeat([]*big.Rat{zero}, len(image))
	y[0], err = f.guessUndone(s, letter, image[0])
	if err != nil {
		return nil, 0, err
	}
	// Newton's method solves for each jet in turn. All but the first are linear.
	for k, name := range jetNames(f.order)[1:] {
		jet := s.cell.jets[k]
		derivative := jet.Derivative(name)
		for round := 0; ; round++ {
			// bits counts from the point, and a large number needs more before it.
			significant := bits + uint(max(0, log2(y[k]), log2(image[k])))
			value, valueErr := f.formulaAt(jet, s, y, significant)
			slope, slopeErr := f.formulaAt(derivative, s, y, significant)
			err := errors.Join(valueErr, slopeErr)
			if err != nil || slope.Sign() == 0 || round == 64 {
				return nil, 0, errors.Join(fmt.Errorf("map %d cannot be undone", letter+1), err)
			}
			move := rat.Quo(rat.Sub(image[k], value), slope)
			y[k] = shorten(rat.Add(y[k], move), significant)
			if log2(move)+log2(slope) < 32-float64(bits) {
				lost += max(0, -log2(slope))
				break
			}
		}
	}
	return y, lost, nil
}

// undoLinear is undo for the equation scale·y + F(x, 0).
func (f *Function) undoLinear(s step, image *big.Rat, bits uint) (y []*big.Rat, lost float64, err error) {
	c := s.cell
	var significant uint // a polynomial is left exact
	if c.Formula != nil {
		significant = bits + uint(max(0, log2(image)))
	}
	withoutY, err := f.apply(s, []*big.Rat{zero}, significant)
	if err != nil {
		return nil, 0, err
	}
	return []*big.Rat{rat.Quo(rat.Sub(image, withoutY[0]), c.Scale)}, -math.Log2(c.ySlope), nil
}

// guessUndone gives Newton's method its start: the inverse map in float64, if there is one.
func (f *Function) guessUndone(s step, letter int, image *big.Rat) (*big.Rat, error) {
	if f.system == nil {
		return image, nil
	}
	x := rat.Float(s.cell.exact().From) + rat.Float(s.t)*s.cell.xSlope*f.levels[0].floatWidth
	y := rat.Float(image)
	guess := new(big.Rat).SetFloat64(f.system.Undo(letter, [2]float64{x, y})[1])
	if guess == nil {
		return nil, fmt.Errorf("the inverse of map %d has none at (%.6g, %.6g)", letter+1, x, y)
	}
	return guess, nil
}
