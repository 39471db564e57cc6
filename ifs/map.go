package ifs

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/knots"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// A Point is a state vector: a position, and whatever else the maps carry along.
type Point []float64

// A Map is an affine map p ↦ A·p + t with exact coefficients. It is immutable.
type Map struct {
	dim   int
	exact []*big.Rat // the rows of [A t]
	// A map of a long table has only an origin, and explicit gives it the other fields.
	origin
}

// NewMap makes a map from the rows of [A t]: d rows of d+1 numbers, which are copied.
func NewMap(rows ...[]*big.Rat) (Map, error) {
	if len(rows) == 0 {
		return Map{}, errors.New("a map needs at least one row")
	}
	m := Map{dim: len(rows)}
	for i, row := range rows {
		if len(row) != m.dim+1 {
			return Map{}, fmt.Errorf("row %d has %d numbers, but a map with %d rows needs %d", i+1, len(row), m.dim, m.dim+1)
		}
		for j, v := range row {
			if v == nil {
				return Map{}, fmt.Errorf("number %d of row %d is missing", j+1, i+1)
			}
			m.exact = append(m.exact, rat.Clone(v))
		}
	}
	return m, nil
}

// Plane makes the map (x, y) ↦ (ax+by+e, cx+dy+f).
func Plane(a, b, c, d, e, f float64) (Map, error) {
	rows := [][]*big.Rat{nil, nil}
	for i, v := range []float64{a, b, e, c, d, f} {
		r := new(big.Rat).SetFloat64(v)
		if r == nil {
			return Map{}, fmt.Errorf("coefficient %c is %v, not a number that a map can hold", "abecdf"[i], v)
		}
		rows[i/3] = append(rows[i/3], r)
	}
	return NewMap(rows...)
}

func identity(dim int) Map {
	m := Map{dim: dim, exact: make([]*big.Rat, dim*(dim+1))}
	for k := range m.exact {
		m.exact[k] = new(big.Rat)
	}
	for i := range dim {
		m.at(i, i).SetInt64(1)
	}
	return m
}

// Dim is the length of the points that m acts on.
func (m Map) Dim() int {
	if table, _ := knots.Locate(m.origin); table != nil {
		return 2
	}
	return m.dim
}

// At returns a copy of the entry of [A t] in row i and column j.
func (m Map) At(i, j int) *big.Rat {
	if table, cell := knots.Locate(m.origin); table != nil {
		return table.Exact(table.Entries()[3*i+j], cell)
	}
	return new(big.Rat).Set(m.at(i, j))
}

func (m Map) at(i, j int) *big.Rat { return m.exact[i*(m.dim+1)+j] }

// Apply returns m(p), in float64.
func (m Map) Apply(p Point) Point { return m.rounded().apply(p) }

func (m Map) applyExactly(p []*big.Rat) []*big.Rat {
	q := make([]*big.Rat, m.dim)
	for i := range q {
		q[i] = m.At(i, m.dim)
		for j, v := range p {
			rat.AddProduct(q[i], m.at(i, j), v)
		}
	}
	return q
}

// Compose returns m∘inner, which applies inner first. The two must have the
// same dimension.
func (m Map) Compose(inner Map) Map {
	m = m.explicit()
	inner = inner.explicit()
	out := Map{dim: m.dim, exact: make([]*big.Rat, 0, len(m.exact))}
	for i := range m.dim {
		for j := range m.dim + 1 {
			sum := new(big.Rat)
			if j == m.dim {
				sum.Set(m.at(i, j))
			}
			for k := range m.dim {
				rat.AddProduct(sum, m.at(i, k), inner.at(k, j))
			}
			out.exact = append(out.exact, sum)
		}
	}
	return out
}

// Inverse returns m⁻¹, or false if m is singular.
func (m Map) Inverse() (Map, bool) {
	m = m.explicit()
	// Gauss-Jordan elimination takes [A t] to [I u], and [I 0] to [A⁻¹ 0].
	left := m.clone()
	right := identity(m.dim)
	for col := range m.dim {
		pivot := col
		for pivot < m.dim && left.at(pivot, col).Sign() == 0 {
			pivot++
		}
		if pivot == m.dim {
			return Map{}, false
		}
		addRows := func(to, from int, factor *big.Rat) {
			left.addRow(to, from, factor)
			right.addRow(to, from, factor)
		}
		if pivot != col {
			addRows(col, pivot, big.NewRat(1, 1))
		}
		// Adding 1/pivot - 1 times a row to itself divides it by the pivot.
		scale := new(big.Rat).Inv(left.at(col, col))
		addRows(col, col, scale.Sub(scale, big.NewRat(1, 1)))
		for row := range m.dim {
			if row != col {
				addRows(row, col, new(big.Rat).Neg(left.at(row, col)))
			}
		}
	}
	for i := range m.dim {
		right.at(i, m.dim).Neg(left.at(i, m.dim))
	}
	return right, true
}

// FixedPoint returns the one point that m leaves in place, or false if there is
// none or many.
func (m Map) FixedPoint() ([]*big.Rat, bool) {
	m = m.explicit()
	shifted := m.clone()
	for i := range m.dim {
		shifted.at(i, i).Sub(m.at(i, i), big.NewRat(1, 1))
	}
	inverse, ok := shifted.Inverse()
	if !ok {
		return nil, false
	}
	// The fixed point is where p ↦ m(p) - p is 0, and nil stands for the point 0.
	return inverse.applyExactly(nil), true
}

func (m Map) clone() Map {
	out := Map{dim: m.dim, exact: make([]*big.Rat, len(m.exact))}
	for k, v := range m.exact {
		out.exact[k] = rat.Clone(v)
	}
	return out
}

func (m Map) addRow(to, from int, factor *big.Rat) {
	for j := range m.dim + 1 {
		rat.AddProduct(m.at(to, j), m.at(from, j), factor)
	}
}

func (m Map) rounded() floatMap {
	if table, cell := knots.Locate(m.origin); table != nil {
		return floatMap{dim: 2, v: table.RoundAt(cell, table.Entries()...)}
	}
	f := floatMap{dim: m.dim, v: make([]float64, len(m.exact))}
	for k, v := range m.exact {
		f.v[k] = rat.Float(v)
	}
	return f
}
