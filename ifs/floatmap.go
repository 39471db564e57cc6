package ifs

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A floatMap is a Map rounded to float64, for estimates and bounds.
type floatMap struct {
	dim int
	v   []float64 // the rows of [A t]
}

func roundAll(maps []Map) []floatMap {
	out := make([]floatMap, len(maps))
	for n, m := range maps {
		out[n] = m.rounded()
	}
	return out
}

// splitRows views the rows of [A t] of one map after another as maps.
func splitRows(rows []float64, dim int) []floatMap {
	size := dim * (dim + 1)
	out := make([]floatMap, len(rows)/size)
	for n := range out {
		out[n] = floatMap{dim: dim, v: rows[n*size:][:size:size]}
	}
	return out
}

// linearMap makes p ↦ A·p.
func linearMap(a mat.Matrix) floatMap {
	dim, _ := a.Dims()
	m := floatMap{dim: dim, v: make([]float64, dim*(dim+1))}
	for i := range dim {
		for j := range dim {
			m.v[i*(dim+1)+j] = a.At(i, j)
		}
	}
	return m
}

func (m floatMap) at(i, j int) float64 { return m.v[i*(m.dim+1)+j] }

// linear views A as a matrix.
func (m floatMap) linear() mat.Matrix {
	return mat.NewDense(m.dim, m.dim+1, m.v).Slice(0, m.dim, 0, m.dim)
}

func (m floatMap) apply(p Point) Point {
	q := m.applyLinear(p)
	for i := range q {
		q[i] += m.at(i, m.dim)
	}
	return q
}

func (m floatMap) applyLinear(p Point) Point {
	q := make(Point, m.dim)
	for i := range q {
		for j := range m.dim {
			q[i] += m.at(i, j) * p[j]
		}
	}
	return q
}

func (m floatMap) compose(inner floatMap) floatMap {
	return m.composeIn(make([]float64, len(m.v)), inner)
}

// composeIn is compose with the memory for its result.
func (m floatMap) composeIn(memory []float64, inner floatMap) floatMap {
	out := floatMap{dim: m.dim, v: memory}
	clear(memory)
	for i := range m.dim {
		row := out.v[i*(m.dim+1):][:m.dim+1]
		row[m.dim] = m.at(i, m.dim)
		for k := range m.dim {
			for j := range row {
				row[j] += m.at(i, k) * inner.at(k, j)
			}
		}
	}
	return out
}

// finite reports whether A is. LAPACK panics on a matrix that is not.
func (m floatMap) finite() bool {
	for k, v := range m.v {
		if k%(m.dim+1) < m.dim && (math.IsNaN(v) || math.IsInf(v, 0)) {
			return false
		}
	}
	return true
}

// norm is the most that m stretches a Euclidean length.
func (m floatMap) norm() float64 {
	if m.dim == 2 {
		a, b, c, d := m.v[0], m.v[1], m.v[3], m.v[4]
		return (math.Hypot(a+d, b-c) + math.Hypot(a-d, b+c)) / 2
	}
	var svd mat.SVD
	if !m.finite() || !svd.Factorize(m.linear(), mat.SVDNone) {
		return math.Inf(1)
	}
	return svd.Values(nil)[0]
}
