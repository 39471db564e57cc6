package plan

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs"
)

// An affine is a map of the plane: the rows of [A t].
type affine [2][3]float64

// A rect is an interval in x and one in y.
type rect [2][2]float64

func toAffine(m ifs.Map) (out affine) {
	for i := range 2 {
		for j := range 3 {
			out[i][j], _ = m.At(i, j).Float64()
		}
	}
	return out
}

// then returns m∘inner.
func (m *affine) then(inner *affine) (out affine) {
	for i := range 2 {
		a, b := m[i][0], m[i][1]
		out[i] = [3]float64{
			a*inner[0][0] + b*inner[1][0],
			a*inner[0][1] + b*inner[1][1],
			a*inner[0][2] + b*inner[1][2] + m[i][2],
		}
	}
	return out
}

func (m *affine) apply(p [2]float64) [2]float64 {
	return [2]float64{m[0][0]*p[0] + m[0][1]*p[1] + m[0][2], m[1][0]*p[0] + m[1][1]*p[1] + m[1][2]}
}

// reach is half the extent, along one axis, of the image of the square [-1, 1]².
func (m *affine) reach(axis int) float64 { return math.Abs(m[axis][0]) + math.Abs(m[axis][1]) }

// size is the longer side of the box around the image of the square.
func (m *affine) size() float64 { return 2 * max(m.reach(0), m.reach(1)) }

func (m *affine) det() float64 { return m[0][0]*m[1][1] - m[0][1]*m[1][0] }

// stretches returns the singular values, the greater first.
func (m *affine) stretches() (most, least float64) {
	a, b, c, d := m[0][0], m[0][1], m[1][0], m[1][1]
	most = (math.Sqrt((a+d)*(a+d)+(b-c)*(b-c)) + math.Sqrt((a-d)*(a-d)+(b+c)*(b+c))) / 2
	if most == 0 {
		return 0, 0
	}
	return most, math.Abs(m.det()) / most
}

// eigenSizes returns the sizes of the eigenvalues, the greater first.
func (m *affine) eigenSizes() [2]float64 {
	half, det := math.Abs(m[0][0]+m[1][1])/2, m.det()
	if square := half*half - det; square > 0 {
		return [2]float64{half + math.Sqrt(square), math.Abs(half - math.Sqrt(square))}
	}
	return [2]float64{math.Sqrt(det), math.Sqrt(det)}
}

// meets reports whether the image of the square may meet r, allowing for the
// rounding of m. It tries each axis that can part the two.
func (m *affine) meets(r *rect) bool {
	const rounding = 1e-14
	var gap, half [2]float64
	for i := range 2 {
		gap[i] = m[i][2] - (r[i][0]+r[i][1])/2
		half[i] = (r[i][1]-r[i][0])/2 + rounding*(m.reach(i)+math.Abs(m[i][2]))
		if math.Abs(gap[i]) >= half[i]+m.reach(i) {
			return false
		}
	}
	area := math.Abs(m.det())
	for j := range 2 {
		x, y := m[1][j], -m[0][j]
		if math.Abs(x*gap[0]+y*gap[1]) > area+math.Abs(x)*half[0]+math.Abs(y)*half[1] {
			return false
		}
	}
	return true
}

// A wide is an affine in extended precision. Its entries never change.
type wide [2][3]*big.Float

func toWide(m ifs.Map, bits uint) *wide {
	var out wide
	for i := range 2 {
		for j := range 3 {
			out[i][j] = new(big.Float).SetPrec(bits).SetRat(m.At(i, j))
		}
	}
	return &out
}

// then returns m∘inner.
func (m *wide) then(inner *wide) *wide {
	var out wide
	var first, second big.Float
	entries := new([6]big.Float)
	for i := range 2 {
		for j := range 3 {
			first.Mul(m[i][0], inner[0][j])
			second.Mul(m[i][1], inner[1][j])
			out[i][j] = entries[3*i+j].Add(&first, &second)
		}
		out[i][2].Add(out[i][2], m[i][2])
	}
	return &out
}

// shrunk rounds m, with each row divided by 2 to the power returned, so that
// no entry overflows.
func (m *wide) shrunk() (out affine, powers [2]int) {
	var scaled big.Float
	for i := range 2 {
		for _, v := range m[i] {
			powers[i] = max(powers[i], v.MantExp(nil))
		}
		for j, v := range m[i] {
			out[i][j], _ = scaled.SetMantExp(v, -powers[i]).Float64()
		}
	}
	return out, powers
}

// shrunk divides each interval by a power of 2.
func (r rect) shrunk(powers [2]int) rect {
	for i, power := range powers {
		r[i] = [2]float64{math.Ldexp(r[i][0], -power), math.Ldexp(r[i][1], -power)}
	}
	return r
}

// magnitude is about the base-2 logarithm of m's largest entry in its first
// columns, and at least 0.
func magnitude(m ifs.Map, columns int) int {
	bits := 0
	for i := range 2 {
		for j := range columns {
			v := m.At(i, j)
			bits = max(bits, v.Num().BitLen()-v.Denom().BitLen()+1)
		}
	}
	return bits
}
