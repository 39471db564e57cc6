package knots

import (
	"math/big"
	"runtime"
	"sync"
)

// variables is how many numbers a Cell has.
const variables = 5

// A Form is an affine function of a cell's numbers, such as an entry of its map in any
// coordinates. Its value is (constant + Σ factors[k]·v_k)/below, where the v_k are the
// numerators of X, Y, Width, Rise and Scale in one table.
type Form struct {
	factors         [variables]*big.Int
	constant, below *big.Int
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
	f := Form{constant: numerator(constant), below: below}
	for k, factor := range factors {
		f.factors[k] = numerator(factor)
	}
	return f
}

// Exact returns the value of a form at cell n.
func (t *Table) Exact(f Form, n int) *big.Rat {
	e := evaluator{table: t}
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
	e := evaluator{table: t}
	e.round(values, forms, n)
	return values
}

// An evaluator works out forms at one cell after another, and reuses its memory.
type evaluator struct {
	rounder
	table                  *Table
	numerators             [variables]*big.Int
	width, rise, term, sum big.Int
}

func (e *evaluator) moveTo(n int) {
	x, y, scale := e.table.x.above, e.table.y.above, e.table.scale.above
	e.width.Sub(&x[n+1], &x[n])
	e.rise.Sub(&y[n+1], &y[n])
	e.numerators = [variables]*big.Int{&x[n], &y[n], &e.width, &e.rise, &scale[n%len(scale)]}
}

// numerator returns that of a form at the present cell. The next call overwrites it.
func (e *evaluator) numerator(f Form) *big.Int {
	e.sum.Set(f.constant)
	for k, factor := range f.factors {
		if factor.Sign() != 0 {
			e.sum.Add(&e.sum, e.term.Mul(factor, e.numerators[k]))
		}
	}
	return &e.sum
}

func (e *evaluator) round(values []float64, forms []Form, n int) {
	e.moveTo(n)
	for i, f := range forms {
		values[i] = e.quotient(e.numerator(f), f.below)
	}
}

// inParts shares the numbers from 0 to count-1 among the processor's cores, and waits for them.
func inParts(count int, work func(from, to int)) {
	const leastPart = 4096
	parts := min(runtime.GOMAXPROCS(0), 1+count/leastPart)
	var workers sync.WaitGroup
	for part := range parts {
		workers.Go(func() { work(part*count/parts, (part+1)*count/parts) })
	}
	workers.Wait()
}
