package pcf

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// agreement is the share of a function's size by which values may differ and still be
// the same. It forgives rounded irrationals, but not typed decimals.
const agreement = 1e-12

// A Function is the bounded solution of h(F_i x) = ρ_i·h(x) + r_i(x) on a set.
type Function struct {
	basis  *Basis
	scale  []*big.Rat
	terms  matrix
	values []*big.Rat // on V_1
}

// Set returns the function's domain.
func (f *Function) Set() *Set { return f.basis.set }

// Basis returns the basis whose span holds the r_i.
func (f *Function) Basis() *Basis { return f.basis }

// Scale returns ρ_i for each map.
func (f *Function) Scale() []*big.Rat { return cloneRow(f.scale) }

// Terms returns the values of each r_i on V_0.
func (f *Function) Terms() [][]*big.Rat { return mapSlice(f.terms, cloneRow) }

// Values returns the values on V_1, in the order of [Set.Vertices].
func (f *Function) Values() []Value {
	out := make([]Value, len(f.values))
	for j, p := range f.Set().Vertices() {
		out[j] = Value{p, rat.Clone(f.values[j])}
	}
	return out
}

// fromCell returns what the equation of cell i makes h(F_i p_k), given h on V_0.
func (f *Function) fromCell(i, k int, values []*big.Rat) *big.Rat {
	return rat.Add(rat.Mul(f.scale[i], values[k]), f.terms[i][k])
}

// Compatible is the test of Theorem 3.5: a continuous function with these ρ_i and r_i
// takes the values u on V_1 if and only if u(F_i p) = ρ_i·u(p) + r_i(p) for every map and
// every p in V_0. The two sides must agree to twelve digits. Any error is then a
// [*ValueError]. With nil values it tests only that the function has no jumps.
func (f *Function) Compatible(values []Value) error {
	s := f.Set()
	u := f.values
	var sources []int
	if values != nil {
		var err error
		if sources, err = s.match(values); err != nil {
			return err
		}
		u = mapSlice(sources, func(n int) *big.Rat { return values[n].Value })
	}
	size := slices.Max(mapSlice(u, func(a *big.Rat) float64 { return math.Abs(rat.Float(a)) }))
	// A wrong value on V_0 spoils the equations of other vertices. Going by vertex, and not by
	// cell, checks V_0 first, and so blames the right one.
	for j := range s.vertices {
		for i, cell := range s.cells {
			k := slices.Index(cell, j)
			if k < 0 {
				continue
			}
			implied := f.fromCell(i, k, u)
			if math.Abs(rat.Float(rat.Sub(implied, u[j]))) <= agreement*size {
				continue
			}
			vertex := pointText(s.rounded[j])
			if values == nil {
				lowest, _ := s.lowestCell(j)
				return fmt.Errorf("the function jumps at %s: cell %d gives it %s there, and cell %d gives %s",
					vertex, lowest+1, brief(u[j]), i+1, brief(implied))
			}
			return &ValueError{sources[j], fmt.Sprintf("the vertex %s has the value %s, but the equation of cell %d gives %s",
				vertex, brief(u[j]), i+1, brief(implied))}
		}
	}
	return nil
}

// Maps returns affine maps on the state (x, y, h, φ_2, …, φ_v), one for each cell. The
// first three coordinates of their attractor are the closure of the graph. The basis
// is carried along because r_i need not be affine in x and y, but is in the φ.
func (f *Function) Maps() []ifs.Map {
	return mapSlice(f.stateMaps(), func(rows matrix) ifs.Map { return newMap(rows...) })
}

// stateMaps returns the rows of [A t] for each of Maps.
func (f *Function) stateMaps() []matrix {
	s := f.Set()
	dim := s.boundarySize + 2
	// combine writes Σ c_k·φ_k into a row, with 1 less the others for φ_1.
	combine := func(row, c []*big.Rat) {
		row[dim].Set(c[0])
		for k := 1; k < len(c); k++ {
			row[2+k].Sub(c[k], c[0])
		}
	}
	out := make([]matrix, len(s.maps))
	for i, m := range s.maps {
		rows := zeros(dim, dim+1)
		for k := range 2 {
			rows[k][0] = m.At(k, 0)
			rows[k][1] = m.At(k, 1)
			rows[k][dim] = m.At(k, 2)
		}
		rows[2][2].Set(f.scale[i])
		combine(rows[2], f.terms[i])
		extension := f.basis.Extension(i)
		for l := 1; l < s.boundarySize; l++ {
			combine(rows[2+l], column(extension, l))
		}
		out[i] = rows
	}
	return out
}

// Integral returns the mean of the function under the self-similar measure that gives
// each cell the weight ratio^dimension. Weights that are not small fractions, as they
// are for equal ratios, have the precision of float64.
func (f *Function) Integral() *big.Rat {
	weights := f.Set().weights()
	terms := mapSlice(f.terms, func(r []*big.Rat) *big.Rat { return dot(r, f.basis.means) })
	return rat.Quo(dot(weights, terms), rat.Sub(rat.Int(1), dot(weights, f.scale)))
}
