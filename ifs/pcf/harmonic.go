package pcf

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/internal/rat"
)

const (
	// Conductances and resistances that are not zero lie within this factor of 1.
	maxContrast = 1e12
	// hataBits is the precision of √3/2 in the default structure of Hata's tree.
	hataBits = 192
)

// Harmonic returns the basis of harmonic functions for a harmonic structure (D, r):
// a Laplacian D on V_0 and a resistance r_i for each cell, such that the Schur
// complement onto V_0 of the network Σ D/r_i on V_1 is D again (Kigami, "Analysis on
// Fractals"). D is symmetric, its rows sum to 0, and it is negative only on its diagonal.
//
// If both are given they are checked, to about five digits. If the Laplacian is nil,
// it is found by iteration, and the resistances are proportions, to be scaled to fit.
// If the resistances are nil, they are in proportion to the maps' ratios. The built-in
// Hata tree is the exception: its Laplacian decides them, and by default they are
// (√3/2, 1/4).
//
// The basis is exact if the structure is exactly harmonic and of modest size, or if its
// extension matrices are small fractions. Otherwise it has the precision of float64.
func (s *Set) Harmonic(laplacian [][]*big.Rat, resistances []*big.Rat) (*Basis, error) {
	if s.hata && laplacian == nil && resistances == nil {
		r := halfRootThree(hataBits)
		laplacian = zeros(3, 3)
		resistances = []*big.Rat{r, big.NewRat(1, 4)}
		laplacian[1][0].SetInt64(1)
		laplacian[2][0].Inv(r)
		laplacian = fromConductances(laplacian)
	}
	given := laplacian != nil && resistances != nil
	if laplacian != nil {
		if err := s.checkLaplacian(laplacian); err != nil {
			return nil, err
		}
		laplacian = fromConductances(mapSlice(laplacian, cloneRow))
	}
	var err error
	if resistances == nil {
		if resistances, err = s.defaultResistances(laplacian); err != nil {
			return nil, err
		}
	}
	if err := s.checkResistances(resistances); err != nil {
		return nil, err
	}
	if laplacian == nil {
		conductance, err := s.findLaplacian(rat.Floats(resistances))
		if err != nil {
			return nil, err
		}
		laplacian = fromConductances(snapAll(conductance...))
	}
	return s.harmonicBasis(laplacian, cloneRow(resistances), given)
}

const hataRule = "Hata's tree has the resistances (1/h, 1-1/h²), where h is the conductance from 0 to c over that from 0 to 1, " +
	"so h must exceed 1; for the paper's h = √3/2, take √3/2 as the first resistance and 1/4 as the second"

func (s *Set) defaultResistances(laplacian matrix) ([]*big.Rat, error) {
	if s.hata && laplacian[0][1].Sign() > 0 && laplacian[0][2].Sign() > 0 {
		r := rat.Quo(laplacian[0][1], laplacian[0][2])
		if r.Cmp(rat.Int(1)) >= 0 {
			return nil, fmt.Errorf("h = %.6g gives no harmonic structure: %s", 1/rat.Float(r), hataRule)
		}
		return []*big.Rat{r, rat.Sub(rat.Int(1), rat.Mul(r, r))}, nil
	}
	return snapPositive(mapSlice(s.ratios, func(r float64) float64 { return r / slices.Max(s.ratios) })), nil
}

func moderate(x float64) bool { return x >= 1/maxContrast && x <= maxContrast }

func (s *Set) checkResistances(resistances []*big.Rat) error {
	if len(resistances) != len(s.maps) {
		return fmt.Errorf("there are %d resistances for %d maps; give one for each", len(resistances), len(s.maps))
	}
	for i, r := range resistances {
		switch {
		case r == nil:
			return fmt.Errorf("resistance %d is missing", i+1)
		case r.Sign() <= 0 && s.hata:
			return fmt.Errorf("resistance %d is %.6g, but must be positive: %s", i+1, rat.Float(r), hataRule)
		case !moderate(rat.Float(r)):
			return fmt.Errorf("resistance %d is %.6g, but must be positive, from %g to %g", i+1, rat.Float(r), 1/maxContrast, maxContrast)
		}
	}
	return nil
}

func (s *Set) checkLaplacian(laplacian matrix) error {
	if len(laplacian) != s.boundarySize {
		return fmt.Errorf("the Laplacian has %d rows, but needs one for each of the %d boundary points", len(laplacian), s.boundarySize)
	}
	if err := s.checkRows("the Laplacian", laplacian); err != nil {
		return err
	}
	d := mapSlice(laplacian, rat.Floats)
	for k, row := range d {
		for l, w := range row {
			if l != k && laplacian[k][l].Sign() != 0 && !moderate(w) {
				return fmt.Errorf("the Laplacian has %.6g in row %d, column %d, but off the diagonal it must be 0 or positive, from %g to %g",
					w, k+1, l+1, 1/maxContrast, maxContrast)
			}
			if math.Abs(w-d[l][k]) > tolerance*math.Abs(w) {
				return fmt.Errorf("the Laplacian must be symmetric, but has %.6g in row %d, column %d, and %.6g opposite",
					w, k+1, l+1, d[l][k])
			}
		}
		if total := rat.Float(sum(laplacian[k])); math.Abs(total) > tolerance*math.Abs(row[k]) {
			return fmt.Errorf("row %d of the Laplacian sums to %.6g, but must sum to 0", k+1, total)
		}
	}
	if k := unreached(d); k >= 0 {
		return fmt.Errorf("the Laplacian must join all boundary points, but no path leads from point 1 to point %d", k+1)
	}
	return nil
}

// checkRows tests that each row has a number for each point of V_0.
func (s *Set) checkRows(name string, rows matrix) error {
	for k, row := range rows {
		if len(row) != s.boundarySize {
			return fmt.Errorf("row %d of %s has %d numbers, but needs one for each of the %d boundary points",
				k+1, name, len(row), s.boundarySize)
		}
		for l, a := range row {
			if !usable(a) {
				return fmt.Errorf("number %d in row %d of %s %s", l+1, k+1, name, unusable)
			}
		}
	}
	return nil
}

// harmonicBasis checks a structure by its Schur complement, and keeps its arguments.
// Unless the resistances are fixed, it scales them to fit.
func (s *Set) harmonicBasis(laplacian matrix, resistances []*big.Rat, fixed bool) (*Basis, error) {
	d := mapSlice(laplacian, rat.Floats)
	reduced, potential := s.reduce(d, rat.Floats(resistances))
	factor := greatest(reduced) / greatest(d)
	for k, row := range reduced {
		for l, w := range row[:k] {
			if !(math.Abs(w/factor-d[k][l]) <= tolerance*min(-d[k][k], -d[l][l])) {
				return nil, fmt.Errorf("this is no harmonic structure: the Schur complement is no multiple of the Laplacian, "+
					"with %.6g in row %d, column %d where %.6g would fit; give only the resistances to have a Laplacian found",
					w, k+1, l+1, factor*d[k][l])
			}
		}
	}
	if fixed && math.Abs(factor-1) > tolerance {
		return nil, fmt.Errorf("this is no harmonic structure: the Schur complement is %.7g times the Laplacian; "+
			"multiply the resistances by that", factor)
	}
	exactlyReduced, extension := s.reduceExactly(laplacian, resistances)
	exactFactor, exact := multiple(exactlyReduced, laplacian)
	if !exact {
		extension = snapAll(potential...)
		for _, row := range extension {
			sumToOne(row)
		}
	}
	switch {
	case fixed:
	case exact:
		resistances = mapSlice(resistances, func(r *big.Rat) *big.Rat { return rat.Mul(r, exactFactor) })
	default:
		resistances = snapPositive(mapSlice(resistances, func(r *big.Rat) float64 { return rat.Float(r) * factor }))
	}
	return newBasis(Basis{set: s, extension: extension, laplacian: laplacian, resistances: resistances})
}

// multiple returns the factor that takes a Laplacian to m, if there is one.
func multiple(m, laplacian matrix) (*big.Rat, bool) {
	if m == nil {
		return nil, false
	}
	factor := rat.Quo(m[0][0], laplacian[0][0])
	return factor, slices.EqualFunc(slices.Concat(m...), slices.Concat(laplacian...),
		func(a, b *big.Rat) bool { return a.Cmp(rat.Mul(factor, b)) == 0 })
}
