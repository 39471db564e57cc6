package knots

import (
	"math/big"
	"runtime"
	"sync"
)

// An evaluator works out forms at one cell after another, and reuses its memory.
type evaluator struct {
	rounder
	table                     *Table
	numerators                [variables]*big.Int
	width, rise               big.Int
	term, sum, other, product big.Int
}

var evaluators = sync.Pool{New: func() any { return new(evaluator) }}

// borrowEvaluator lends an evaluator for a short use, which ends with its release.
func (t *Table) borrowEvaluator() *evaluator {
	e := evaluators.Get().(*evaluator)
	e.table = t
	return e
}

func (e *evaluator) release() {
	e.table, e.numerators = nil, [variables]*big.Int{}
	evaluators.Put(e)
}

func (e *evaluator) moveTo(n int) {
	x, y, scale := e.table.x.above, e.table.y.above, e.table.scale.above
	e.width.Sub(&x[n+1], &x[n])
	e.rise.Sub(&y[n+1], &y[n])
	e.numerators = [variables]*big.Int{&x[n], &y[n], &e.width, &e.rise, &scale[n%len(scale)]}
}

// numerator returns that of a form at the present cell. The next call overwrites it.
func (e *evaluator) numerator(f Form) *big.Int {
	e.evaluate(&e.sum, &f.terms[0])
	for i := 1; i < len(f.terms); i++ {
		e.evaluate(&e.other, &f.terms[i])
		e.sum.Set(e.product.Mul(&e.sum, &e.other))
	}
	return &e.sum
}

func (e *evaluator) evaluate(sum *big.Int, a *affine) {
	sum.Set(a.constant)
	for k, factor := range a.factors {
		if factor.Sign() != 0 {
			sum.Add(sum, e.term.Mul(factor, e.numerators[k]))
		}
	}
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
