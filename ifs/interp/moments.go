package interp

import (
	"math"
	"math/big"
)

// maxPairs bounds the pairs of levels that a distance follows.
const maxPairs = 1 << 14

// moments returns ∫ t^k·f dt over each level, for k below a count.
func (f *Function) moments(count int) [][]float64 {
	out := make([][]float64, len(f.levels))
	for k := range count {
		rows, rest := make([]map[int]*big.Rat, len(f.levels)), make([]*big.Rat, len(f.levels))
		for i, l := range f.levels {
			rows[i], rest[i] = map[int]*big.Rat{}, new(big.Rat)
			sum := 0.0
			for n := range l.cells {
				c, share, choose := &l.cells[n], l.shareOf(&l.cells[n]), 1.0
				for j := range k + 1 {
					// The term in t^j of (start + share·t)^k, times the cell's share.
					factor := share * choose * math.Pow(share, float64(j)) * math.Pow(l.shares[n], float64(k-j))
					if sum += factor * polyMoment(c.poly, j); j < k {
						sum += factor * c.scale * out[c.Source][j]
					} else {
						accumulate(rows[i], c.Source, new(big.Rat).SetFloat64(factor*c.scale))
					}
					choose *= float64(k-j) / float64(j+1)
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

func polyMoment(poly []float64, k int) (sum float64) {
	for j, v := range poly {
		sum += v / float64(j+k+1)
	}
	return sum
}

// iterate solves what solveSparse does, in float64, for rows that contract.
func iterate(rows []map[int]*big.Rat, rest []*big.Rat) []float64 {
	type entry struct {
		j int
		v float64
	}
	u, base, own, others := make([]float64, len(rows)), toFloats(rest), make([]float64, len(rows)), make([][]entry, len(rows))
	for i, row := range rows {
		for j, v := range row {
			if j == i {
				own[i] = toFloat(v)
			} else {
				others[i] = append(others[i], entry{j, toFloat(v)})
			}
		}
	}
	for moved, round := true, 0; moved && round < 1<<14; round++ {
		moved = false
		for i := len(u) - 1; i >= 0; i-- {
			sum := base[i]
			for _, e := range others[i] {
				sum += e.v * u[e.j]
			}
			sum /= 1 - own[i]
			moved, u[i] = moved || math.Abs(sum-u[i]) > 4*roundoff*math.Abs(sum), sum
		}
	}
	return u
}

// meanSquareGap is ∫(f-g)² dt. On each cell the gap is d·(f̃-g̃) + (d-d′)·g̃ + p, for the
// functions of the sources and a polynomial p. So the means of (f-g)², (f-g)·g and g² over
// each pair of levels satisfy linear equations, in which nothing large cancels.
func meanSquareGap(f, g *Function) (square float64, ok bool) {
	terms := 0
	for _, h := range []*Function{f, g} {
		if h.order > 0 || !(h.steepest < 1) || !h.every(func(c *cell) bool {
			terms = max(terms, len(c.poly))
			return isPolynomial(c)
		}) {
			return 0, false
		}
	}
	ofF, ofG := f.moments(terms), g.moments(terms)
	pairs, index := [][2]int{{}}, map[[2]int]int{{}: 0}
	var rows []map[int]*big.Rat
	var rest []*big.Rat
	for i := 0; i < len(pairs); i++ {
		a, b := &f.levels[pairs[i][0]], &g.levels[pairs[i][1]]
		if len(a.cells) != len(b.cells) || len(pairs) > maxPairs {
			return 0, false
		}
		rows = append(rows, map[int]*big.Rat{}, map[int]*big.Rat{}, map[int]*big.Rat{})
		var sums [3]float64
		for n := range a.cells {
			c, d := &a.cells[n], &b.cells[n]
			if a.share(c.exact().To).Cmp(b.share(d.exact().To)) != 0 {
				return 0, false
			}
			next := [2]int{c.Source, d.Source}
			if _, seen := index[next]; !seen {
				index[next], pairs = len(pairs), append(pairs, next)
			}
			// Each side is a multiple of the gap below, one of g below, and a polynomial.
			type side struct {
				gap, g float64
				poly   []float64
			}
			sides := [2]side{{c.scale, c.scale - d.scale, make([]float64, terms)}, {0, d.scale, d.poly}}
			copy(sides[0].poly, c.poly)
			for k, v := range d.poly {
				sides[0].poly[k] -= v
			}
			for row, pick := range [3][2]int{{0, 0}, {0, 1}, {1, 1}} {
				u, v, share := sides[pick[0]], sides[pick[1]], a.shareOf(c)
				for k, factor := range []float64{u.gap * v.gap, u.gap*v.g + u.g*v.gap, u.g * v.g} {
					accumulate(rows[3*i+row], 3*index[next]+k, new(big.Rat).SetFloat64(share*factor))
				}
				against := func(s side, k int) float64 { return s.gap*(ofF[c.Source][k]-ofG[d.Source][k]) + s.g*ofG[d.Source][k] }
				for k, p := range u.poly {
					sums[row] += share * p * (against(v, k) + polyMoment(v.poly, k))
				}
				for k, p := range v.poly {
					sums[row] += share * p * against(u, k)
				}
			}
		}
		for _, sum := range sums {
			rest = append(rest, new(big.Rat).SetFloat64(sum))
		}
	}
	return iterate(rows, rest)[0], true
}
