package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// ErrDropped means that a continuation has no value at a point of its interval, because an
// inverse map has none (Barnsley and Vince, Remark 5.5).
var ErrDropped = errors.New("the continuation has no value there")

func (f *Function) line() line {
	l := &f.levels[0]
	return line{l.from, l.at(one), len(f.letters), func(n int) (from, to *big.Rat) {
		exact := l.cells[f.letters[n]].exact()
		return exact.From, exact.To
	}}
}

// Letters implements Graph.
func (f *Function) Letters() int { return len(f.letters) }

// Domain implements Graph.
func (f *Function) Domain(along ifs.Address) (from, to *big.Rat, err error) {
	return f.line().domain(along)
}

// At evaluates the function, or a continuation, by its functional equation.
func (f *Function) At(x *big.Rat, q Query) (Value, error) {
	bits, err := q.bits()
	if err != nil {
		return Value{}, err
	}
	word, places, err := f.line().descend(x, q.Along, q.Side)
	if err != nil {
		return Value{}, err
	}
	l := &f.levels[0]
	steps, lost := make([]step, len(word)), 0.0
	for k, n := range word {
		steps[k] = step{&l.cells[f.letters[n]], l.share(places[k])}
		if steps[k].cell.steep == 0 {
			return Value{}, fmt.Errorf("map %d is singular, so nothing continues along it", n+1)
		}
		lost += 1 - math.Log2(f.shrink(steps[k].cell))
	}
	// What a nonlinear equation loses is known only once it has been undone.
	for range 8 {
		y, exact, err := f.value(0, l.share(places[len(word)]), q.Side == Left, bits+lost)
		if err != nil {
			return Value{}, err
		}
		working, seen := uint(0), 0.0
		if !exact {
			working = uint(max(bits+lost, 0)) + 128
		}
		for k, s := range slices.Backward(steps) {
			var loss float64
			if y, loss, err = f.undo(s, word[k], y, working); err != nil {
				return Value{}, fmt.Errorf("x = %s: %w: %w", brief(x), ErrDropped, err)
			}
			seen += loss
		}
		if seen <= lost {
			return Value{[]*big.Rat{new(big.Rat).Set(y[f.order])}, exact, q.Places}, nil
		}
		lost = seen + 16
	}
	return Value{}, fmt.Errorf("x = %s: %w: an inverse map has no finite slope", brief(x), ErrDropped)
}

// undo solves an equation for the jets at its source, and returns the bits that were lost.
func (f *Function) undo(s step, letter int, image []*big.Rat, bits uint) (y []*big.Rat, lost float64, err error) {
	c := s.cell
	y = slices.Repeat([]*big.Rat{zero}, len(image))
	if c.Scale != nil && f.order == 0 {
		if c.Formula != nil {
			bits += uint(max(0, log2(image[0])))
		}
		rest, err := f.apply(s, y, map[bool]uint{true: bits}[c.Formula != nil])
		if err != nil {
			return nil, 0, err
		}
		return []*big.Rat{quo(sub(image[0], rest[0]), c.Scale)}, -math.Log2(c.steep), nil
	}
	y[0] = image[0]
	if l := &f.levels[0]; f.system != nil {
		x := toFloat(c.exact().From) + toFloat(s.t)*c.a*l.span
		if y[0] = new(big.Rat).SetFloat64(f.system.Undo(letter, [2]float64{x, toFloat(image[0])})[1]); y[0] == nil {
			return nil, 0, fmt.Errorf("the inverse of map %d has none at (%.6g, %.6g)", letter+1, x, toFloat(image[0]))
		}
	}
	// Newton's method solves for each jet in turn. All but the first are linear.
	for k, name := range jetNames(f.order)[1:] {
		slope := c.jets[k].Derivative(name)
		for round := 0; ; round++ {
			more := bits + uint(max(0, log2(y[k]), log2(image[k])))
			v, err := f.formulaAt(c.jets[k], s, y, more)
			d, other := f.formulaAt(slope, s, y, more)
			if err = errors.Join(err, other); err != nil || d.Sign() == 0 || round == 64 {
				return nil, 0, errors.Join(fmt.Errorf("map %d cannot be undone", letter+1), err)
			}
			move := quo(sub(image[k], v), d)
			if y[k] = shorten(add(y[k], move), more); log2(move)+log2(d) < 32-float64(bits) {
				lost += max(0, -log2(d))
				break
			}
		}
	}
	return y, lost, nil
}
