package interp

import (
	"math"
	"math/big"
)

// Float64 returns f(x) to about 14 digits of the function's size. It is NaN outside the
// function's interval, and wherever else At would give an error. The method value f.Float64 is
// a func(float64) float64, to pass to an integrator, a root finder or a plotter.
//
// It takes x as the exact number that it is. A rough function's value at the float64 nearest to
// 1/3 can differ from that at 1/3 in an early digit; At takes the fraction itself.
func (f *Function) Float64(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return math.NaN()
	}
	const digits = 14
	query := Query{Places: digits}
	// The size is 0 for the function 0, and infinite for a derivative that exists only in places.
	if size := f.Size(); size > 0 && size < math.Inf(1) {
		query.Places -= int(math.Ceil(math.Log10(size)))
	}
	v, err := f.At(new(big.Rat).SetFloat64(x), query)
	if err != nil {
		return math.NaN()
	}
	y, _ := v.Y[0].Float64()
	return y
}
