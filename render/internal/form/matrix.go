package form

import (
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
)

// A Matrix is the rows of [A t].
type Matrix [][]float64

// NewMatrix returns rows of zeros, for points of a length.
func NewMatrix(rows, dim int) Matrix {
	all, m := make([]float64, rows*(dim+1)), make(Matrix, rows)
	for i := range m {
		m[i] = all[i*(dim+1):][: dim+1 : dim+1]
	}
	return m
}

// Identity changes nothing.
func Identity(dim int) Matrix {
	m := NewMatrix(dim, dim)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// Dot applies one row to a point.
func Dot(row, p []float64) float64 {
	sum := row[len(p)]
	for j, v := range p {
		sum += row[j] * v
	}
	return sum
}

// Apply returns m(p).
func (m Matrix) Apply(p []float64) []float64 {
	q := make([]float64, len(m))
	for i, row := range m {
		q[i] = Dot(row, p)
	}
	return q
}

// After returns m∘inner.
func (m Matrix) After(inner Matrix) Matrix {
	dim := len(inner[0]) - 1
	out := NewMatrix(len(m), dim)
	for i, row := range m {
		to := out[i]
		to[dim] = row[len(inner)]
		for k, from := range inner {
			if v := row[k]; v != 0 {
				for j, w := range from {
					to[j] += v * w
				}
			}
		}
	}
	return out
}

// Over is the interval of a row over a box.
func Over(row []float64, box []expr.Interval) expr.Interval {
	r := expr.Interval{Low: row[len(box)], High: row[len(box)]}
	for j, side := range box {
		if v := row[j]; v > 0 {
			r.Low, r.High = r.Low+v*side.Low, r.High+v*side.High
		} else if v < 0 {
			r.Low, r.High = r.Low+v*side.High, r.High+v*side.Low
		}
	}
	return r
}

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// MatrixOf rounds a map.
func MatrixOf(m ifs.Map) Matrix {
	out := NewMatrix(m.Dim(), m.Dim())
	for i, row := range out {
		for j := range row {
			row[j] = toFloat(m.At(i, j))
		}
	}
	return out
}

// Exactly returns the matrix as rational numbers. It must be finite.
func (m Matrix) Exactly() [][]*big.Rat {
	rows := make([][]*big.Rat, len(m))
	for i, row := range m {
		for _, v := range row {
			rows[i] = append(rows[i], new(big.Rat).SetFloat64(v))
		}
	}
	return rows
}

// mapOf makes a map of rows that are known to have the right shape.
func mapOf(rows [][]*big.Rat) ifs.Map {
	m, _ := ifs.NewMap(rows...)
	return m
}

// widened returns the rows of a map, for a state with further coordinates that it leaves alone.
func widened(m ifs.Map, dim int) [][]*big.Rat {
	rows := Identity(dim).Exactly()
	for i := range m.Dim() {
		for j := range m.Dim() {
			rows[i][j] = m.At(i, j)
		}
		rows[i][dim] = m.At(i, m.Dim())
	}
	return rows
}
