package pcf

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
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
	rows := make(matrix, s.boundary)
	for k := range rows {
		rows[k] = cloneRow(slices.Concat(column(monomials[:s.boundary], k), column(monomials, k)))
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
	v := s.boundary
	if v == 2 && s.straight() {
		along := []*big.Rat{sub(s.vertices[1][0], s.vertices[0][0]), sub(s.vertices[1][1], s.vertices[0][1])}
		return each(s.vertices, func(p Point) []*big.Rat { return []*big.Rat{whole(1), dot(along, p[:])} }), nil
	}
	degree := 1
	for (degree+1)*(degree+2)/2 < v {
		degree++
	}
	if size := (degree + 1) * (degree + 2) / 2; size != v {
		return nil, noPolynomials("its boundary has %d points, but a polynomial in x and y of degree %d has %d coefficients, and one of degree %d has %d",
			v, degree-1, size-degree-1, degree, size)
	}
	powers := func(p Point) []*big.Rat {
		row := []*big.Rat{whole(1)}
		for d := 1; d <= degree; d++ {
			last := row[len(row)-d:]
			row = append(row, each(last, func(a *big.Rat) *big.Rat { return mul(a, p[0]) })...)
			row = append(row, mul(last[d-1], p[1]))
		}
		return row
	}
	boundary := s.centredBoundary()
	if dependent(each(boundary, powers)) {
		return nil, noPolynomials("its %d boundary points lie on %s, so values there do not determine one polynomial of degree %d",
			v, curveThrough(boundary, degree), degree)
	}
	return each(s.vertices, powers), nil
}

// straight reports whether V_1 lies on a line, in which case the whole set does.
func (s *Set) straight() bool {
	along := s.places[1] - s.places[0]
	along /= complex(cmplx.Abs(along), 0)
	width := tolerance * s.spread()
	return !slices.ContainsFunc(s.places, func(z complex128) bool { return math.Abs(imag((z-s.places[0])/along)) > width })
}

// centredBoundary returns V_0 moved and scaled to about the unit disc, where the
// tolerance means the same for every set.
func (s *Set) centredBoundary() []Point {
	var centre complex128
	for _, z := range s.places[:s.boundary] {
		centre += z / complex(float64(s.boundary), 0)
	}
	radius := complex(s.spread()/2, 0)
	return each(s.places[:s.boundary], func(z complex128) Point {
		z = (z - centre) / radius
		return Point{new(big.Rat).SetFloat64(real(z)), new(big.Rat).SetFloat64(imag(z))}
	})
}

func curveThrough(points []Point, degree int) string {
	circle := each(points, func(p Point) []*big.Rat { return []*big.Rat{whole(1), p[0], p[1], dot(p[:], p[:])} })
	switch {
	case dependent(each(circle, func(row []*big.Rat) []*big.Rat { return row[:3] })):
		return "a line"
	case degree > 1 && dependent(circle):
		return "a circle"
	}
	return fmt.Sprintf("a curve of degree %d", degree)
}

// dependent reports whether the columns are linearly dependent, within tolerance.
func dependent(m matrix) bool {
	var svd mat.SVD
	ok := svd.Factorize(mat.NewDense(len(m), len(m[0]), floatRow(slices.Concat(m...))), mat.SVDNone)
	return !ok || svd.Rank(tolerance) < len(m[0])
}
