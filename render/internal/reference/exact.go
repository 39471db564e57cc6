package reference

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs"
)

// An exact is an affine map as whole numbers over one positive denominator. It
// is never reduced, since finding common factors costs more than carrying them.
type exact struct {
	rows  [2][3]*big.Int
	below *big.Int
}

func toExact(m ifs.Map) exact {
	out := exact{below: big.NewInt(1)}
	for k := range 6 {
		d := m.At(k/3, k%3).Denom()
		out.below.Mul(out.below, new(big.Int).Quo(d, new(big.Int).GCD(nil, nil, d, out.below)))
	}
	for k := range 6 {
		v := m.At(k/3, k%3)
		out.rows[k/3][k%3] = v.Mul(v, new(big.Rat).SetInt(out.below)).Num()
	}
	return out
}

// constant is the map that sends everything to (x, y).
func constant(x, y *big.Rat) exact {
	zero := new(big.Int)
	return exact{
		rows:  [2][3]*big.Int{{zero, zero, new(big.Int).Mul(x.Num(), y.Denom())}, {zero, zero, new(big.Int).Mul(y.Num(), x.Denom())}},
		below: new(big.Int).Mul(x.Denom(), y.Denom()),
	}
}

// fixedPoint is the constant map to w's fixed point, or to the origin if it has none.
func fixedPoint(w ifs.Map) exact {
	if p, ok := w.FixedPoint(); ok {
		return constant(p[0], p[1])
	}
	return constant(new(big.Rat), new(big.Rat))
}

// after returns m∘inner.
func (m exact) after(inner exact) exact {
	out := exact{below: new(big.Int).Mul(m.below, inner.below)}
	var term big.Int
	for i := range 2 {
		for j := range 3 {
			sum := new(big.Int).Mul(m.rows[i][0], inner.rows[0][j])
			out.rows[i][j] = sum.Add(sum, term.Mul(m.rows[i][1], inner.rows[1][j]))
		}
		out.rows[i][2].Add(out.rows[i][2], term.Mul(m.rows[i][2], inner.below))
	}
	return out
}

// misses reports whether the image of the square lies wholly outside the range
// from low to high on an axis.
func (m exact) misses(axis, low, high int) bool {
	row := m.rows[axis]
	reach := new(big.Int).Abs(row[0])
	reach.Add(reach, new(big.Int).Abs(row[1]))
	edge := func(at int) *big.Int { return new(big.Int).Mul(big.NewInt(int64(at)), m.below) }
	return new(big.Int).Add(row[2], reach).Cmp(edge(low)) < 0 || new(big.Int).Sub(row[2], reach).Cmp(edge(high)) > 0
}

// bits is about the base-2 logarithm of the largest entry.
func (m exact) bits() int {
	most := 0
	for k := range 6 {
		most = max(most, m.rows[k/3][k%3].BitLen()-m.below.BitLen())
	}
	return most
}

func (m exact) rounded() matrix {
	below := new(big.Float).SetPrec(80).SetInt(m.below)
	at := func(i, j int) float64 {
		v := new(big.Float).SetPrec(80).SetInt(m.rows[i][j])
		f, _ := v.Quo(v, below).Float64()
		return f
	}
	return matrix{a: at(0, 0), b: at(0, 1), e: at(0, 2), c: at(1, 0), d: at(1, 1), f: at(1, 2)}
}

// A matrix is (x, y) ↦ (ax+by+e, cx+dy+f).
type matrix struct{ a, b, c, d, e, f float64 }

func (m *matrix) apply(x, y float64) (float64, float64) {
	return m.a*x + m.b*y + m.e, m.c*x + m.d*y + m.f
}

func (m *matrix) after(w *matrix) matrix {
	e, f := m.apply(w.e, w.f)
	return matrix{m.a*w.a + m.b*w.c, m.a*w.b + m.b*w.d, m.c*w.a + m.d*w.c, m.c*w.b + m.d*w.d, e, f}
}

// bounds is the box around the image of the square.
func (m *matrix) bounds() box {
	x, y := math.Abs(m.a)+math.Abs(m.b), math.Abs(m.c)+math.Abs(m.d)
	return box{m.e - x, m.e + x, m.f - y, m.f + y}
}
