package pcf

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// A Basis is the functions φ_1 … φ_v on a set, each 1 at its own point of V_0 and 0 at
// the others. They sum to 1, and each φ∘F_i is a combination of them.
type Basis struct {
	set         *Set
	extension   matrix     // extension[j][k] is φ_k at vertex j of V_1
	means       []*big.Rat // of each φ, under the self-similar measure
	laplacian   matrix
	resistances []*big.Rat
}

// newBasis adds the means m, which satisfy m = Σ weight_i·A_iᵀ·m and sum to 1.
func newBasis(b Basis) (*Basis, error) {
	v := b.set.boundarySize
	rows := zeros(v, v+1)
	for i, weight := range b.set.weights() {
		for k, j := range b.set.cells[i] {
			for l, a := range b.extension[j] {
				rat.AddProduct(rows[l][k], weight, a)
			}
		}
	}
	for l, row := range rows {
		row[l].Sub(row[l], rat.Int(1))
	}
	// The equations sum to zero, so the first is redundant. It is replaced by Σ m = 1.
	for _, a := range rows[0] {
		a.SetInt64(1)
	}
	means, ok := solve(rows)
	if !ok {
		return nil, errors.New("the basis does not contract on the cells, so its functions are not continuous; choose another")
	}
	b.means = column(means, 0)
	return &b, nil
}

// Structure returns the harmonic structure, or nil and nil for polynomials. A Laplacian
// that was found by iteration has 1 for its least positive entry.
func (b *Basis) Structure() (laplacian [][]*big.Rat, resistances []*big.Rat) {
	return mapSlice(b.laplacian, cloneRow), cloneRow(b.resistances)
}

// Extension returns the matrix A_i that takes a function's values on V_0 to its values
// on F_i(V_0): row k, column l is φ_l(F_i p_k). It is nil if there is no map i.
func (b *Basis) Extension(i int) [][]*big.Rat {
	if i < 0 || i >= len(b.set.cells) {
		return nil
	}
	return mapSlice(b.set.cells[i], func(j int) []*big.Rat { return cloneRow(b.extension[j]) })
}

// Interpolate returns the continuous function through a value at each vertex of V_1
// (Theorem 3.12, or Corollary 3.8 for polynomials). The values may come in any order,
// and their points need only four decimals. A stray, repeated or missing one is a
// [*ValueError].
//
// The scaling factors ρ_i lie strictly between -1 and 1; give one for each map, or one
// for all.
func (b *Basis) Interpolate(values []Value, scale ...*big.Rat) (*Function, error) {
	sources, err := b.set.match(values)
	if err != nil {
		return nil, err
	}
	return b.through(mapSlice(sources, func(n int) *big.Rat { return rat.Clone(values[n].Value) }), scale)
}

// Cardinal returns the interpolant that is 1 at the vertex of index j in V_1 and 0 at
// the others. Together these span all interpolants with the same scaling factors
// (Proposition 3.10).
func (b *Basis) Cardinal(j int, scale ...*big.Rat) (*Function, error) {
	values := zeros(1, len(b.set.vertices))[0]
	if j < 0 || j >= len(values) {
		return nil, fmt.Errorf("there is no vertex %d: the vertices are 1 to %d", j+1, len(values))
	}
	values[j].SetInt64(1)
	return b.through(values, scale)
}

// through returns the interpolant with a value for each vertex of V_1, in their order.
func (b *Basis) through(values, scale []*big.Rat) (*Function, error) {
	scale, err := b.set.scaleForEach(scale)
	if err != nil {
		return nil, err
	}
	terms := zeros(len(scale), b.set.boundarySize)
	for i, cell := range b.set.cells {
		for k, j := range cell {
			terms[i][k] = rat.Sub(values[j], rat.Mul(scale[i], values[k]))
		}
	}
	return &Function{basis: b, scale: scale, terms: terms, values: values}, nil
}

// Solve returns the bounded solution of h(F_i x) = ρ_i·h(x) + r_i(x), where r[i] holds
// the values of r_i on V_0 (Proposition 3.2). It may jump where cells meet, and there
// takes the value from the cell of the lowest index: on the interval it is continuous
// from the left, as in Example 3.3. The scaling factors are as for [Basis.Interpolate].
func (b *Basis) Solve(r [][]*big.Rat, scale ...*big.Rat) (*Function, error) {
	s := b.set
	if len(r) != len(s.maps) {
		return nil, fmt.Errorf("there are %d terms for %d maps; give one for each", len(r), len(s.maps))
	}
	if err := s.checkRows("the terms", r); err != nil {
		return nil, err
	}
	scale, err := s.scaleForEach(scale)
	if err != nil {
		return nil, err
	}
	f := &Function{basis: b, scale: scale, terms: mapSlice(r, cloneRow)}
	// V_0 lies in its own images, so its equations are closed.
	rows := zeros(s.boundarySize, s.boundarySize+1)
	for j, row := range rows {
		i, k := s.lowestCell(j)
		row[j].SetInt64(1)
		row[k].Sub(row[k], scale[i])
		row[s.boundarySize].Set(r[i][k])
	}
	solution, _ := solve(rows) // diagonally dominant, since |ρ| < 1
	boundary := column(solution, 0)
	for j := range s.vertices {
		i, k := s.lowestCell(j)
		f.values = append(f.values, f.fromCell(i, k, boundary))
	}
	return f, nil
}

// lowestCell returns the least i, and the k, for which F_i(p_k) is vertex j.
func (s *Set) lowestCell(j int) (i, k int) {
	i = slices.IndexFunc(s.cells, func(cell []int) bool { return slices.Contains(cell, j) })
	return i, slices.Index(s.cells[i], j)
}

func (s *Set) scaleForEach(scale []*big.Rat) ([]*big.Rat, error) {
	if len(scale) != 1 && len(scale) != len(s.maps) {
		return nil, fmt.Errorf("there are %d scaling factors for %d maps; give one for each, or one for all", len(scale), len(s.maps))
	}
	for i, rho := range scale {
		if rho == nil {
			return nil, fmt.Errorf("scaling factor %d is missing", i+1)
		}
		if new(big.Rat).Abs(rho).Cmp(rat.Int(1)) >= 0 {
			return nil, fmt.Errorf("scaling factor %d is %s, but must lie strictly between -1 and 1", i+1, brief(rho))
		}
	}
	return cloneRow(slices.Repeat(scale, len(s.maps)/len(scale))), nil
}
