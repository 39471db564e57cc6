package local

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
)

// maxDegree keeps the state of a polynomial's system within what a shader holds.
const maxDegree = 12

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
			sum, p[k] = add(mul(sum, x), v), mul(v, big.NewRat(int64(k), 1))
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
	size := len(coefficients)
	switch {
	case size < 2 || size > maxDegree+1:
		return nil, fmt.Errorf("the degree must be from 1 to the limit of %d, not %d", maxDegree, size-1)
	case length(interval).Sign() <= 0:
		return nil, fmt.Errorf("the interval %s is empty", show(interval))
	case theta.Sign() <= 0 || theta.Cmp(big.NewRat(2, 1)) >= 0:
		return nil, errors.New("theta must lie strictly between 0 and 2")
	}
	var maps []ifs.Map
	for _, end := range interval {
		values, hankel, scaled := derivatives(coefficients, end), zeros(size), zeros(size)
		for i := range size {
			for j, v := range values[i:] {
				hankel[i][j], scaled[i][j] = v, mul(v, big.NewRat(1, 1<<j))
			}
		}
		a, err := ifs.NewMap(hankel...)
		ad, other := ifs.NewMap(scaled...)
		if err = errors.Join(err, other); err != nil {
			return nil, err
		}
		back, _ := a.Inverse() // its antidiagonal is the leading derivative
		w, rows := ad.Compose(back), zeros(size+1)
		rows[0][0], rows[0][size+1] = half, mul(end, half)
		for k := range size * size {
			rows[1+k/size][1+k%size] = w.At(k/size, k%size)
		}
		rows[size][size], rows[size][size+1] = sub(one, theta), mul(theta, values[size-1])
		m, err := ifs.NewMap(rows...)
		if err != nil {
			return nil, err
		}
		maps = append(maps, m)
	}
	return maps, nil
}

// halved expands ((t + shift)/2)^k.
func halved(k, shift int) []*big.Rat {
	out := slices.Repeat([]*big.Rat{zero}, k+1)
	for j := range out {
		if shift == 1 || j == k {
			out[j] = new(big.Rat).SetFrac(new(big.Int).Binomial(int64(k), int64(j)), big.NewInt(1<<k))
		}
	}
	return out
}

// Bezier returns two maps on (t, B(t), t², …, t^n) whose attractor is a Bézier curve with its
// parameter. They halve it as de Casteljau's rule does, and their continuations extend it.
func Bezier(control [][]*big.Rat) ([]ifs.Map, error) {
	degree := len(control) - 1
	if degree < 1 || degree > maxDegree || slices.ContainsFunc(control, func(p []*big.Rat) bool { return len(p) != len(control[0]) }) {
		return nil, fmt.Errorf("a Bézier curve has from 2 to the limit of %d control points, all of one length", maxDegree+1)
	}
	values := len(control[0])
	size := values + degree
	// column is where t^j is in the state.
	column := func(j int) int { return map[bool]int{true: size, false: (values + j - 1) * min(j-1, 1)}[j == 0] }
	var maps []ifs.Map
	for shift := range 2 {
		rows, scale := zeros(size), big.NewRat(1, 1<<degree)
		for k := range degree + 1 {
			for j, v := range halved(k, shift) {
				if k > 0 {
					rows[column(k)][column(j)] = v
				}
				for i := range values {
					// The coefficient of t^k is a k-th difference of the control points.
					c := zero
					for m := range k + 1 {
						ways := new(big.Int).Mul(new(big.Int).Binomial(int64(degree), int64(k)), new(big.Int).Binomial(int64(k), int64(m)))
						c = add(c, mul(control[m][i], new(big.Rat).SetFrac(ways, big.NewInt(int64(1-(k-m)%2*2)))))
					}
					term := v
					if j == k {
						term = sub(v, scale)
					}
					rows[1+i][column(j)], rows[1+i][1+i] = add(rows[1+i][column(j)], mul(c, term)), scale
				}
			}
		}
		m, err := ifs.NewMap(rows...)
		if err != nil {
			return nil, err
		}
		maps = append(maps, m)
	}
	return maps, nil
}

// A Core is one factor of a tensor train: a 2×2 matrix for each digit.
type Core [][2][2]float64

// Train returns the tensor train of rank 2 of a function with equal cells and constant λ and S
// (the paper's section 7). At the point whose digits are i_1, i_2, …, most significant first,
// the function is the top left entry of cores[0][i_1]·cores[1][i_2]·….
func Train(f *interp.Function, digits int) ([]Core, error) {
	levels := f.Levels()
	if len(levels) != 1 || digits < 1 || digits > 1<<12 {
		return nil, errors.New("a tensor train needs a function whose domains are all the whole interval, and from 1 to 4096 digits")
	}
	var core Core
	cells := levels[0].Cells
	for n, c := range cells {
		constant := c.Formula == nil && !slices.ContainsFunc(c.Poly[min(1, len(c.Poly)):], func(v *big.Rat) bool { return v.Sign() != 0 })
		if !constant || sub(c.To, c.From).Cmp(sub(cells[0].To, cells[0].From)) != 0 {
			return nil, fmt.Errorf("a tensor train of rank 2 needs equal cells with constant λ and S, and map %d differs", n+1)
		}
		core = append(core, [2][2]float64{{toFloat(c.Scale), toFloat(append(slices.Clip(c.Poly), zero)[0])}, {0, 1}})
	}
	cores, start := make([]Core, digits), core[0][0][1]/(1-core[0][0][0])
	for k := range cores {
		cores[k] = slices.Clone(core)
	}
	for n, m := range core {
		cores[digits-1][n] = [2][2]float64{{m[0][0]*start + m[0][1], 0}, {1, 0}}
	}
	return cores, nil
}
