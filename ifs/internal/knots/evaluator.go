package knots

import (
	"math/big"
	"runtime"
	"sync"
)

// An evaluator works out quantities at one cell after another, and reuses its memory.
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
	e.table = nil
	e.numerators = [variables]*big.Int{}
	evaluators.Put(e)
}

func (e *evaluator) moveTo(n int) {
	x := e.table.x.numerators
	y := e.table.y.numerators
	scale := e.table.scale.numerators
	e.width.Sub(&x[n+1], &x[n])
	e.rise.Sub(&y[n+1], &y[n])
	e.numerators = [variables]*big.Int{&x[n], &y[n], &e.width, &e.rise, &scale[n%len(scale)]}
}

// numerator returns that of a quantity at the present cell. The next call overwrites it.
func (e *evaluator) numerator(f Quantity) *big.Int {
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

func (e *evaluator) round(values []float64, quantities []Quantity, n int) {
	e.moveTo(n)
	for i, f := range quantities {
		values[i] = e.quotient(e.numerator(f), f.denominator)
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
