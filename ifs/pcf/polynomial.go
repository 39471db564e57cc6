package pcf

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// Polynomial returns the Lagrange basis on V_0 (Corollary 3.8). It exists if exactly
// one polynomial in x and y of some degree takes any given values there, so V_0 must
// have 3, 6, 10 or 15 points, not all on one curve of that degree. A set that lies on
// a line is a segment, and gets the linear functions along it.
func (s *Set) Polynomial() (*Basis, error) {
	monomials, err := s.monomials()
	if err != nil {
		return nil, err
	}
	// Each column asks for one vertex's monomials as a mixture of the boundary's.
	rows := make(matrix, s.boundarySize)
	for k := range rows {
		rows[k] = cloneRow(slices.Concat(column(monomials[:s.boundarySize], k), column(monomials, k)))
	}
	mixtures, ok := solve(rows)
	if !ok {
		return nil, noPolynomials("the boundary points do not determine one")
	}
	extension := make(matrix, len(s.vertices))
	for j := range extension {
		extension[j] = column(mixtures, j)
	}
	return newBasis(Basis{set: s, extension: extension})
}

func noPolynomials(format string, args ...any) error {
	return fmt.Errorf("polynomials cannot interpolate on this set: %s; use harmonic functions", fmt.Sprintf(format, args...))
}

// monomials returns, for each vertex, the values there of as many monomials as V_0
// has points.
func (s *Set) monomials() (matrix, error) {
	v := s.boundarySize
	if v == 2 && s.collinear() {
		along := []*big.Rat{rat.Sub(s.vertices[1][0], s.vertices[0][0]), rat.Sub(s.vertices[1][1], s.vertices[0][1])}
		return mapSlice(s.vertices, func(p Point) []*big.Rat { return []*big.Rat{rat.Int(1), dot(along, p[:])} }), nil
	}
	degree := 1
	for (degree+1)*(degree+2)/2 < v {
		degree++
	}
	if size := (degree + 1) * (degree + 2) / 2; size != v {
		return nil, noPolynomials("its boundary has %d points, but a polynomial in x and y of degree %d has %d coefficients, "+
			"and one of degree %d has %d", v, degree-1, size-degree-1, degree, size)
	}
	powers := func(p Point) []*big.Rat {
		row := []*big.Rat{rat.Int(1)}
		for d := 1; d <= degree; d++ {
			// The monomials of degree d are x times each of degree d-1, and then y^d.
			last := row[len(row)-d:]
			row = append(row, mapSlice(last, func(a *big.Rat) *big.Rat { return rat.Mul(a, p[0]) })...)
			row = append(row, rat.Mul(last[d-1], p[1]))
		}
		return row
	}
	boundary := s.centredBoundary()
	if dependent(mapSlice(boundary, powers)) {
		return nil, noPolynomials("its %d boundary points lie on %s, so values there do not determine one polynomial of degree %d",
			v, curveThrough(boundary, degree), degree)
	}
	return mapSlice(s.vertices, powers), nil
}

// collinear reports whether V_1 lies on a line, in which case the whole set does.
func (s *Set) collinear() bool {
	along := s.rounded[1] - s.rounded[0]
	along /= complex(cmplx.Abs(along), 0)
	width := tolerance * s.spread()
	return !slices.ContainsFunc(s.rounded, func(z complex128) bool { return math.Abs(imag((z-s.rounded[0])/along)) > width })
}

// centredBoundary returns V_0 moved and scaled to about the unit disc, where the
// tolerance means the same for every set.
func (s *Set) centredBoundary() []Point {
	var centre complex128
	for _, z := range s.rounded[:s.boundarySize] {
		centre += z / complex(float64(s.boundarySize), 0)
	}
	radius := complex(s.spread()/2, 0)
	return mapSlice(s.rounded[:s.boundarySize], func(z complex128) Point {
		z = (z - centre) / radius
		return Point{new(big.Rat).SetFloat64(real(z)), new(big.Rat).SetFloat64(imag(z))}
	})
}

func curveThrough(points []Point, degree int) string {
	circle := mapSlice(points, func(p Point) []*big.Rat { return []*big.Rat{rat.Int(1), p[0], p[1], dot(p[:], p[:])} })
	switch {
	case dependent(mapSlice(circle, func(row []*big.Rat) []*big.Rat { return row[:3] })):
		return "a line"
	case degree > 1 && dependent(circle):
		return "a circle"
	}
	return fmt.Sprintf("a curve of degree %d", degree)
}

// dependent reports whether the columns are linearly dependent, within tolerance.
func dependent(m matrix) bool {
	var svd mat.SVD
	ok := svd.Factorize(mat.NewDense(len(m), len(m[0]), rat.Floats(slices.Concat(m...))), mat.SVDNone)
	return !ok || svd.Rank(tolerance) < len(m[0])
}
