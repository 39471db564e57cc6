package knots

import (
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// variables is how many numbers a Cell has.
const variables = 5

// A Quantity is an affine function of a cell's numbers, such as an entry of its map in any
// coordinates. Its value is (constant + Σ factors[k]·v_k)/denominator, where the v_k are the
// numerators of X, Y, Width, Rise and Scale in one table. Times multiplies such functions.
type Quantity struct {
	terms       []affine // their product is the numerator
	denominator *big.Int
}

type affine struct {
	factors  [variables]*big.Int
	constant *big.Int
}

// Times returns the product of two quantities.
func (f Quantity) Times(g Quantity) Quantity {
	return Quantity{slices.Concat(f.terms, g.terms), new(big.Int).Mul(f.denominator, g.denominator)}
}

// Quantities returns a quantity for each result of f. Each must be an affine function of the cell's
// numbers, since it is found from its values at a few cells that are not the table's.
func (t *Table) Quantities(f func(Cell) []*big.Rat) []Quantity {
	zero := new(big.Rat)
	x := t.x.unit()
	y := t.y.unit()
	// A scaling factor that all cells share goes into the constant.
	scale, nextScale := zero, t.scale.unit()
	if len(t.factors) == 1 {
		scale, nextScale = t.factors[0], t.factors[0]
	}
	base := f(Cell{zero, zero, zero, zero, scale})
	moved := [variables][]*big.Rat{
		f(Cell{x, zero, zero, zero, scale}),
		f(Cell{zero, y, zero, zero, scale}),
		f(Cell{zero, zero, x, zero, scale}),
		f(Cell{zero, zero, zero, y, scale}),
		f(Cell{zero, zero, zero, zero, nextScale}),
	}
	quantities := make([]Quantity, len(base))
	for i, constant := range base {
		var factors [variables]*big.Rat
		for k := range factors {
			factors[k] = rat.Sub(moved[k][i], constant)
		}
		quantities[i] = newQuantity(constant, factors)
	}
	return quantities
}

func newQuantity(constant *big.Rat, factors [variables]*big.Rat) Quantity {
	denominator := new(big.Int).Set(constant.Denom())
	for _, factor := range factors {
		common := new(big.Int).GCD(nil, nil, denominator, factor.Denom())
		denominator.Mul(denominator, common.Quo(factor.Denom(), common))
	}
	scaled := func(r *big.Rat) *big.Int {
		v := new(big.Int).Quo(denominator, r.Denom())
		return v.Mul(v, r.Num())
	}
	term := affine{constant: scaled(constant)}
	for k, factor := range factors {
		term.factors[k] = scaled(factor)
	}
	return Quantity{[]affine{term}, denominator}
}

// Exact returns the value of a quantity at cell n.
func (t *Table) Exact(f Quantity, n int) *big.Rat {
	e := t.borrowEvaluator()
	defer e.release()
	e.moveTo(n)
	return new(big.Rat).SetFrac(e.numerator(f), f.denominator)
}

// Round returns the values of some quantities at each cell in turn. Each is the float64 nearest to
// the exact value.
func (t *Table) Round(quantities ...Quantity) []float64 {
	values := make([]float64, t.Len()*len(quantities))
	inParts(t.Len(), func(from, to int) {
		e := evaluator{table: t}
		for n := from; n < to; n++ {
			e.round(values[n*len(quantities):], quantities, n)
		}
	})
	return values
}

// RoundAt is Round for the one cell n.
func (t *Table) RoundAt(n int, quantities ...Quantity) []float64 {
	values := make([]float64, len(quantities))
	e := t.borrowEvaluator()
	defer e.release()
	e.round(values, quantities, n)
	return values
}

// Sums are the sums of a quantity over the first n cells, for each n from 0 to the table's Len.
type Sums struct{ sums column }

// Sums adds up a quantity.
func (t *Table) Sums(f Quantity) Sums {
	sums := column{numerators: make([]big.Int, t.Len()+1), denominator: f.denominator}
	e := evaluator{table: t}
	for n := range t.Len() {
		e.moveTo(n)
		sums.numerators[n+1].Add(&sums.numerators[n], e.numerator(f))
	}
	return Sums{sums}
}

// Exact returns the sum over the first n cells.
func (s Sums) Exact(n int) *big.Rat { return s.sums.at(n) }

// Round returns the float64 nearest to each sum.
func (s Sums) Round() []float64 {
	values := make([]float64, len(s.sums.numerators))
	var r rounder
	for n := range values {
		values[n] = r.quotient(&s.sums.numerators[n], s.sums.denominator)
	}
	return values
}
