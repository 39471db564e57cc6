package knots

import (
	"math/big"
	"slices"
)

// variables is how many numbers a Cell has.
const variables = 5

// A Form is an affine function of a cell's numbers, such as an entry of its map in any
// coordinates. Its value is (constant + Σ factors[k]·v_k)/below, where the v_k are the
// numerators of X, Y, Width, Rise and Scale in one table. Times multiplies such functions.
type Form struct {
	terms []affine // their product is the numerator
	below *big.Int
}

type affine struct {
	factors  [variables]*big.Int
	constant *big.Int
}

// Times returns the product of two forms.
func (f Form) Times(g Form) Form {
	return Form{slices.Concat(f.terms, g.terms), new(big.Int).Mul(f.below, g.below)}
}

// Forms returns a form for each result of f. Each must be an affine function of the cell's
// numbers, since it is found from its values at a few cells that are not the table's.
func (t *Table) Forms(f func(Cell) []*big.Rat) []Form {
	zero, x, y := new(big.Rat), t.x.unit(), t.y.unit()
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
	forms := make([]Form, len(base))
	for i, constant := range base {
		var factors [variables]*big.Rat
		for k := range factors {
			factors[k] = sub(moved[k][i], constant)
		}
		forms[i] = newForm(constant, factors)
	}
	return forms
}

func newForm(constant *big.Rat, factors [variables]*big.Rat) Form {
	below := new(big.Int).Set(constant.Denom())
	for _, factor := range factors {
		common := new(big.Int).GCD(nil, nil, below, factor.Denom())
		below.Mul(below, common.Quo(factor.Denom(), common))
	}
	numerator := func(r *big.Rat) *big.Int {
		v := new(big.Int).Quo(below, r.Denom())
		return v.Mul(v, r.Num())
	}
	term := affine{constant: numerator(constant)}
	for k, factor := range factors {
		term.factors[k] = numerator(factor)
	}
	return Form{[]affine{term}, below}
}

// Exact returns the value of a form at cell n.
func (t *Table) Exact(f Form, n int) *big.Rat {
	e := t.borrowEvaluator()
	defer e.release()
	e.moveTo(n)
	return new(big.Rat).SetFrac(e.numerator(f), f.below)
}

// Round returns the values of some forms at each cell in turn. Each is the float64 nearest to
// the exact value.
func (t *Table) Round(forms ...Form) []float64 {
	values := make([]float64, t.Len()*len(forms))
	inParts(t.Len(), func(from, to int) {
		e := evaluator{table: t}
		for n := from; n < to; n++ {
			e.round(values[n*len(forms):], forms, n)
		}
	})
	return values
}

// RoundAt is Round for the one cell n.
func (t *Table) RoundAt(n int, forms ...Form) []float64 {
	values := make([]float64, len(forms))
	e := t.borrowEvaluator()
	defer e.release()
	e.round(values, forms, n)
	return values
}

// Sums are the sums of a form over the first n cells, for each n from 0 to the table's Len.
type Sums struct{ sums column }

// Sums adds up a form.
func (t *Table) Sums(f Form) Sums {
	sums := column{above: make([]big.Int, t.Len()+1), below: f.below}
	e := evaluator{table: t}
	for n := range t.Len() {
		e.moveTo(n)
		sums.above[n+1].Add(&sums.above[n], e.numerator(f))
	}
	return Sums{sums}
}

// Exact returns the sum over the first n cells.
func (s Sums) Exact(n int) *big.Rat { return s.sums.at(n) }

// Round returns the float64 nearest to each sum.
func (s Sums) Round() []float64 {
	values := make([]float64, len(s.sums.above))
	var r rounder
	for n := range values {
		values[n] = r.quotient(&s.sums.above[n], s.sums.below)
	}
	return values
}
