package interp

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// xMaps are the maps L of a system, which act on x alone: an interval, and a rising affine map
// of it onto a cell for each letter.
type xMaps struct {
	from, to *big.Rat
	letters  int
	cell     func(letter int) (from, to *big.Rat)
}

func (l xMaps) check(along ifs.Address) error {
	for _, n := range slices.Concat(along.Prefix, along.Period) {
		if l.letters == 0 {
			return errors.New("only the function of one system has continuations, and this one changes its system from level to level")
		}
		if n < 0 || n >= l.letters {
			return fmt.Errorf("there is no map %d: the maps are 1 to %d", n+1, l.letters)
		}
	}
	return nil
}

// domain returns I_θ, with nil for an end at infinity.
func (l xMaps) domain(along ifs.Address) (from, to *big.Rat, err error) {
	if err := l.check(along); err != nil {
		return nil, nil, err
	}
	// A letter that repeats for ever pushes an end to infinity, unless its cell is at that end.
	from, to = rat.Clone(l.from), rat.Clone(l.to)
	for _, letter := range along.Period {
		cellFrom, cellTo := l.cell(letter)
		if cellFrom.Cmp(l.from) != 0 {
			from = nil
		}
		if cellTo.Cmp(l.to) != 0 {
			to = nil
		}
	}
	return l.undo(along.Prefix, from), l.undo(along.Prefix, to), nil
}

// undo returns L⁻¹_θ1 ∘ … ∘ L⁻¹_θk(x). It leaves nil, which stands for infinity, as it is.
func (l xMaps) undo(word ifs.Word, x *big.Rat) *big.Rat {
	if x == nil {
		return nil
	}
	for _, letter := range slices.Backward(word) {
		cellFrom, cellTo := l.cell(letter)
		x = carry(x, cellFrom, cellTo, l.from, l.to)
	}
	return x
}

// descend applies L_θ1, L_θ2, … until x is in the interval, with room on the side asked
// for. It returns the letters used, and x before each and after the last.
func (l xMaps) descend(x *big.Rat, along ifs.Address, side Side) (word ifs.Word, xs []*big.Rat, err error) {
	from, to, err := l.domain(along)
	if err != nil {
		return nil, nil, err
	}
	if !holds(from, to, x, side) {
		return nil, nil, &DomainError{x, from, to}
	}
	xs = []*big.Rat{x}
	for k := 0; !holds(l.from, l.to, xs[k], side); k++ {
		var letter int
		switch {
		case k < len(along.Prefix):
			letter = along.Prefix[k]
		case k > maxLetters:
			return nil, nil, fmt.Errorf("x = %s needs more than the limit of %d symbols of the address", brief(x), maxLetters)
		default:
			letter = along.Period[(k-len(along.Prefix))%len(along.Period)]
		}
		cellFrom, cellTo := l.cell(letter)
		word = append(word, letter)
		xs = append(xs, carry(xs[k], l.from, l.to, cellFrom, cellTo))
	}
	return word, xs, nil
}

// carry applies to x the affine map that takes [a, b] to [c, d].
func carry(x, a, b, c, d *big.Rat) *big.Rat {
	position := rat.Quo(rat.Sub(x, a), rat.Sub(b, a))
	return rat.Add(c, rat.Mul(position, rat.Sub(d, c)))
}

// holds reports whether an interval holds x, with room to approach it from a side. A nil end is
// at infinity.
func holds(from, to, x *big.Rat, side Side) bool {
	pastStart := from == nil || x.Cmp(from) > 0 || x.Cmp(from) == 0 && side != Left
	beforeEnd := to == nil || x.Cmp(to) < 0 || x.Cmp(to) == 0 && side != Right
	return pastStart && beforeEnd
}
