package pcf

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

const (
	minBits = 64
	maxBits = 1 << 16
	// parameterMargin keeps a built-in set's ratios away from 0 and 1.
	parameterMargin = 1e-6
)

// Names lists the sets that Builtin knows.
func Names() []string { return []string{"interval", "gasket", "koch", "hata", "snowflake"} }

// Builtin returns a set of the paper, with no search. These are their boundaries:
//
//	interval   0, 1
//	gasket     0, 1, (1+i√3)/2
//	koch       0, 1
//	hata       0, 1, c
//	snowflake  exp(2πik/6) for k = 1 to 6
//
// Only two take the parameter c, in which a nil coordinate means the default. Koch's
// curve has its apex at c, by default 1/2 + i√3/6, and is an arc when |c-1/2| < 1/2.
// Hata's tree needs a c that is not real, with |c| and |1-c| below 1; the default is
// (1+i)/2. The root of 3 is rounded to the given bits, from 64 (which any fewer
// means) to 65,536. Cells meet exactly all the same.
func Builtin(name string, c Point, bits uint) (*Set, error) {
	if !slices.Contains(Names(), name) {
		return nil, fmt.Errorf("there is no set %q: the sets are %s", name, strings.Join(Names(), ", "))
	}
	if bits > maxBits {
		return nil, fmt.Errorf("a precision of %d bits is beyond the limit of %d", bits, maxBits)
	}
	half := big.NewRat(1, 2)
	height := halfRootThree(max(bits, minBits))
	switch {
	case name == "koch":
		return koch(orDefault(c, Point{half, rat.Quo(height, rat.Int(3))}))
	case name == "hata":
		return hata(orDefault(c, Point{half, half}))
	case c != Point{}:
		return nil, fmt.Errorf("the %s has no parameter; leave it out, or choose koch or hata", name)
	case name == "interval":
		return shrinkTowards(half, ends(), 2), nil
	case name == "gasket":
		return shrinkTowards(half, append(ends(), Point{half, height}), 3), nil
	}
	zero := rat.Int(0)
	return shrinkTowards(big.NewRat(1, 3), []Point{
		{half, height}, {rat.Neg(half), height}, {rat.Int(-1), zero},
		{rat.Neg(half), rat.Neg(height)}, {half, rat.Neg(height)}, {rat.Int(1), zero},
		{zero, zero},
	}, 6), nil
}

func halfRootThree(bits uint) *big.Rat {
	root, _ := new(big.Float).SetPrec(bits).Sqrt(big.NewFloat(0.75)).Rat(nil)
	return root
}

func ends() []Point { return []Point{{rat.Int(0), rat.Int(0)}, {rat.Int(1), rat.Int(0)}} }

func orDefault(c, standard Point) Point {
	for i, a := range c {
		if a != nil {
			standard[i] = rat.Clone(a)
		}
	}
	return standard
}

// newMap is for rows that are well formed by construction.
func newMap(rows ...[]*big.Rat) ifs.Map {
	m, _ := ifs.NewMap(rows...)
	return m
}

// shrinkTowards makes a set with one cell at each point. The first few points are V_0.
func shrinkTowards(ratio *big.Rat, points []Point, boundary int) *Set {
	zero := new(big.Rat)
	rest := rat.Sub(rat.Int(1), ratio)
	maps := mapSlice(points, func(p Point) ifs.Map {
		return newMap([]*big.Rat{ratio, zero, rat.Mul(rest, p[0])}, []*big.Rat{zero, ratio, rat.Mul(rest, p[1])})
	})
	return glue(maps, points[:boundary], 0)
}

// mirror returns the similitude that reverses orientation and sends 0 and 1 to the
// given points.
func mirror(from, to Point) ifs.Map {
	x, y := rat.Sub(to[0], from[0]), rat.Sub(to[1], from[1])
	return newMap([]*big.Rat{x, y, from[0]}, []*big.Rat{y, rat.Neg(x), from[1]})
}

func squaredDistance(p, q Point) *big.Rat {
	d := []*big.Rat{rat.Sub(p[0], q[0]), rat.Sub(p[1], q[1])}
	return dot(d, d)
}

// koch is Example 2.5, for any apex with an obtuse angle. The triangle (0, 1, apex)
// then holds two copies of itself that share only the apex.
func koch(apex Point) (*Set, error) {
	v := ends()
	if rat.Float(rat.Add(squaredDistance(apex, v[0]), squaredDistance(apex, v[1]))) > 1-parameterMargin {
		return nil, fmt.Errorf("the cells of a Koch curve with its apex at %s overlap; keep the apex less than 1/2 from (0.5, 0)",
			pointText(toComplex(apex)))
	}
	return glue([]ifs.Map{mirror(v[0], apex), mirror(apex, v[1])}, v, 0), nil
}

// hata is Example 2.6.
func hata(c Point) (*Set, error) {
	v := append(ends(), c)
	fork := Point{squaredDistance(c, v[0]), rat.Int(0)}
	if max(rat.Float(fork[0]), rat.Float(squaredDistance(c, v[1]))) > 1-parameterMargin {
		return nil, fmt.Errorf("c = %s gives no Hata tree; keep it less than 1 from both (0, 0) and (1, 0)", pointText(toComplex(c)))
	}
	if y := rat.Float(c[1]); y*y < parameterMargin {
		return nil, fmt.Errorf("c = %s lays the branches of Hata's tree along its trunk, so the cells overlap; move it off the x axis",
			pointText(toComplex(c)))
	}
	s := glue([]ifs.Map{mirror(v[0], c), mirror(fork, v[1])}, v, 0)
	s.hata = true
	return s, nil
}
