package interp

import (
	"errors"
	"math"
	"math/big"
)

// maxPairs bounds the pairs of levels that a distance follows.
const maxPairs = 1 << 14

// Distance is d_F(f, g) = √(∫(f-g)²)/(b-a) over their common interval [a, b], as Kapoor and
// Prasad define it. It has a closed form if the equations are polynomial and on the same
// cells; otherwise it is a sum over 2^16 points, and closed is false.
func Distance(f, g *Function) (distance float64, closed bool, err error) {
	a, b := &f.levels[0], &g.levels[0]
	if a.from.Cmp(b.from) != 0 || a.width.Cmp(b.width) != 0 {
		return 0, false, errors.New("the functions have different intervals")
	}
	square, closed := meanSquareGap(f, g)
	if !closed {
		square = sampledSquareGap(f, g)
	}
	return math.Sqrt(max(square, 0) / a.floatWidth), closed, nil
}

func sampledSquareGap(f, g *Function) (square float64) {
	const samples = 1<<16 + 3 // a prime, so that the samples do not fall into step with the cells
	for j := range samples {
		t := big.NewRat(int64(2*j+1), 2*samples)
		y, _ := f.floatValue(0, t, false)
		z, _ := g.floatValue(0, t, false)
		square += (y - z) * (y - z) / samples
	}
	return square
}

// moments returns ∫ t^k·f dt over each level, for k below a count.
func (f *Function) moments(count int) [][]float64 {
	out := make([][]float64, len(f.levels))
	for k := range count {
		rows := make([]map[int]*big.Rat, len(f.levels))
		rest := make([]*big.Rat, len(f.levels))
		for i, l := range f.levels {
			rows[i] = map[int]*big.Rat{}
			rest[i] = new(big.Rat)
			sum := 0.0
			for n := range l.cells {
				c := &l.cells[n]
				share := l.share(&l.cells[n])
				binomial := 1.0
				for j := range k + 1 {
					// The term in t^j of (start + share·t)^k, times the cell's share.
					factor := share * binomial * math.Pow(share, float64(j)) * math.Pow(l.starts[n], float64(k-j))
					sum += factor * polyMoment(c.poly, j)
					if j < k {
						sum += factor * c.scale * out[c.Source][j]
					} else {
						accumulate(rows[i], c.Source, new(big.Rat).SetFloat64(factor*c.scale))
					}
					binomial *= float64(k-j) / float64(j+1)
				}
			}
			rest[i].SetFloat64(sum)
		}
		for i, v := range iterate(rows, rest) {
			out[i] = append(out[i], v)
		}
	}
	return out
}

// polyMoment is ∫ t^k·poly(t) dt, from 0 to 1.
func polyMoment(poly []float64, k int) (sum float64) {
	for j, v := range poly {
		sum += v / float64(j+k+1)
	}
	return sum
}

// meanSquareGap is ∫(f-g)² dt, if the equations are polynomial and on the same cells.
//
// On each cell the gap f-g is d·(f̃-g̃) + (d-d′)·g̃ + p, where f̃ and g̃ are the functions of the
// sources, d and d′ the scaling factors, and p a polynomial. So the means of (f-g)², (f-g)·g and
// g² over each pair of levels satisfy linear equations, in which nothing large cancels.
func meanSquareGap(f, g *Function) (square float64, ok bool) {
	for _, h := range []*Function{f, g} {
		if h.order > 0 || !h.contracts() || !h.every(isPolynomial) {
			return 0, false
		}
	}
	terms := max(f.mostTerms(), g.mostTerms())
	momentsOfF, momentsOfG := f.moments(terms), g.moments(terms)
	// The pair of levels of index i has the unknowns 3i, 3i+1 and 3i+2.
	pairs := [][2]int{{0, 0}}
	index := map[[2]int]int{{0, 0}: 0}
	var rows []map[int]*big.Rat
	var constants []*big.Rat
	for i := 0; i < len(pairs); i++ {
		a, b := &f.levels[pairs[i][0]], &g.levels[pairs[i][1]]
		if len(a.cells) != len(b.cells) || len(pairs) > maxPairs {
			return 0, false
		}
		rows = append(rows, map[int]*big.Rat{}, map[int]*big.Rat{}, map[int]*big.Rat{})
		var sums [3]float64
		for n := range a.cells {
			c, d := &a.cells[n], &b.cells[n]
			if a.position(c.exact().To).Cmp(b.position(d.exact().To)) != 0 {
				return 0, false
			}
			sources := [2]int{c.Source, d.Source}
			if _, seen := index[sources]; !seen {
				index[sources] = len(pairs)
				pairs = append(pairs, sources)
			}
			share := a.share(c)
			ofF, ofG := momentsOfF[c.Source], momentsOfG[d.Source]
			gap, second := combinations(c, d, terms)
			for row, product := range [3][2]combination{{gap, gap}, {gap, second}, {second, second}} {
				u, v := product[0], product[1]
				for k, factor := range []float64{u.gap * v.gap, u.gap*v.g + u.g*v.gap, u.g * v.g} {
					accumulate(rows[3*i+row], 3*index[sources]+k, new(big.Rat).SetFloat64(share*factor))
				}
				for k, p := range u.poly {
					sums[row] += share * p * (v.sourceMoment(ofF[k], ofG[k]) + polyMoment(v.poly, k))
				}
				for k, p := range v.poly {
					sums[row] += share * p * u.sourceMoment(ofF[k], ofG[k])
				}
			}
		}
		for _, sum := range sums {
			constants = append(constants, new(big.Rat).SetFloat64(sum))
		}
	}
	return iterate(rows, constants)[0], true
}

// A combination is gap·(f̃-g̃) + g·g̃ + poly(t), in the terms of meanSquareGap.
type combination struct {
	gap, g float64
	poly   []float64
}

// combinations writes f-g and g on one cell, where they have the equations c and d.
func combinations(c, d *cell, terms int) (gap, g combination) {
	difference := make([]float64, terms)
	copy(difference, c.poly)
	for k, v := range d.poly {
		difference[k] -= v
	}
	return combination{c.scale, c.scale - d.scale, difference}, combination{0, d.scale, d.poly}
}

// sourceMoment is a moment of the combination without its polynomial, given those of f̃ and g̃.
func (c combination) sourceMoment(ofF, ofG float64) float64 { return c.gap*(ofF-ofG) + c.g*ofG }

// mostTerms is the length of the longest polynomial.
func (f *Function) mostTerms() (most int) {
	for _, l := range f.levels {
		for n := range l.cells {
			most = max(most, len(l.cells[n].poly))
		}
	}
	return most
}
