package local

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// maxDegree keeps the state of a polynomial's system within what a shader holds.
const maxDegree = 12

// zeros returns the rows of [A t] for the map 0. The entries are shared, to be replaced and not changed.
func zeros(rows int) (m [][]*big.Rat) {
	for range rows {
		m = append(m, slices.Repeat([]*big.Rat{zero}, rows+1))
	}
	return m
}

// derivatives returns p(x), p′(x), … for coefficients with the constant first.
func derivatives(p []*big.Rat, x *big.Rat) (values []*big.Rat) {
	for p = slices.Clone(p); len(p) > 0; p = p[1:] {
		sum := zero
		for k, v := range slices.Backward(p) {
			sum = rat.Add(rat.Mul(sum, x), v)
			p[k] = rat.Mul(v, big.NewRat(int64(k), 1))
		}
		values = append(values, sum)
	}
	return values
}

// Fractels returns two maps on (x, p, p′, …, p^(M)) whose attractor is the graph of a
// polynomial and all its derivatives (the paper's section 5.3). The coefficients have the
// constant first. θ, between 0 and 2, moves the eigenvalue 1 to 1-θ; it acts on the last
// coordinate, where that eigenvalue is, and not on the first as printed.
//
// Following the binary digits of x through the maps evaluates them, as interp.Curve does.
func Fractels(coefficients []*big.Rat, interval Span, theta *big.Rat) ([]ifs.Map, error) {
	for len(coefficients) > 1 && coefficients[len(coefficients)-1].Sign() == 0 {
		coefficients = coefficients[:len(coefficients)-1]
	}
	degree := len(coefficients) - 1
	switch {
	case degree < 1 || degree > maxDegree:
		return nil, fmt.Errorf("the degree must be from 1 to the limit of %d, not %d", maxDegree, degree)
	case length(interval).Sign() <= 0:
		return nil, fmt.Errorf("the interval %s is empty", spanText(interval))
	case theta.Sign() <= 0 || theta.Cmp(big.NewRat(2, 1)) >= 0:
		return nil, errors.New("theta must lie strictly between 0 and 2")
	}
	var maps []ifs.Map
	for _, end := range interval {
		m, err := fractel(coefficients, end, theta)
		if err != nil {
			return nil, err
		}
		maps = append(maps, m)
	}
	return maps, nil
}

// fractel returns the map that halves the distance from x to an end of the interval.
//
// By Taylor's theorem, the derivatives at end + h are A·(1, h, h²/2!, …), where A is the Hankel
// matrix of those at the end. Halving h scales term j by 2^-j, which is a diagonal matrix D, so
// the map acts on the derivatives as A·D·A⁻¹.
func fractel(coefficients []*big.Rat, end, theta *big.Rat) (ifs.Map, error) {
	values := derivatives(coefficients, end)
	count := len(values)
	hankel, scaled := zeros(count), zeros(count)
	for i := range count {
		for j, v := range values[i:] {
			hankel[i][j] = v
			scaled[i][j] = rat.Mul(v, big.NewRat(1, 1<<j))
		}
	}
	a, err := ifs.NewMap(hankel...)
	if err != nil {
		return ifs.Map{}, err
	}
	ad, err := ifs.NewMap(scaled...)
	if err != nil {
		return ifs.Map{}, err
	}
	inverse, _ := a.Inverse() // A is triangular, with the last derivative on its antidiagonal
	w := ad.Compose(inverse)

	rows := zeros(count + 1)
	last, shift := count, count+1
	rows[0][0] = half
	rows[0][shift] = rat.Mul(end, half)
	for i := range count {
		for j := range count {
			rows[1+i][1+j] = w.At(i, j)
		}
	}
	rows[last][last] = rat.Sub(one, theta)
	rows[last][shift] = rat.Mul(theta, values[count-1])
	return ifs.NewMap(rows...)
}
