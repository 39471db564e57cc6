package local

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

// A halfPlane is the points with ax + by + c ≥ 0.
type halfPlane [3]*big.Rat

func (s halfPlane) at(p [2]*big.Rat) *big.Rat {
	return rat.Add(rat.Add(rat.Mul(s[0], p[0]), rat.Mul(s[1], p[1])), s[2])
}

// preimage returns the half plane that m takes into s.
func (s halfPlane) preimage(m ifs.Map) halfPlane {
	column := func(j int) *big.Rat { return rat.Add(rat.Mul(s[0], m.At(0, j)), rat.Mul(s[1], m.At(1, j))) }
	return halfPlane{column(0), column(1), rat.Add(column(2), s[2])}
}

// A region is a convex polygon, perhaps a segment or a point, and the half planes that cut it out.
type region struct {
	corners    [][2]*big.Rat
	halfPlanes []halfPlane
	size       float64 // a bound on that of its image in the attractor, as a share of the whole
	index      int     // of its part
}

func boxRegion(b Box) region {
	x0, x1, y0, y1 := b[0], b[1], b[2], b[3]
	minusOne := rat.Int(-1)
	return region{
		corners: [][2]*big.Rat{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}},
		halfPlanes: []halfPlane{
			{one, zero, rat.Neg(x0)},
			{minusOne, zero, x1},
			{zero, one, rat.Neg(y0)},
			{zero, minusOne, y1},
		},
	}
}

// clip is Sutherland and Hodgman's algorithm, in exact numbers, so that a shared corner is not lost.
func (r *region) clip(s halfPlane) {
	var kept [][2]*big.Rat
	cut := false
	for i, p := range r.corners {
		q := r.corners[(i+1)%len(r.corners)]
		here, there := s.at(p), s.at(q)
		if here.Sign() < 0 {
			cut = true
		} else {
			kept = append(kept, p)
		}
		if here.Sign()*there.Sign() < 0 {
			t := rat.Quo(here, rat.Sub(here, there))
			between := func(a, b *big.Rat) *big.Rat { return rat.Add(a, rat.Mul(t, rat.Sub(b, a))) }
			kept = append(kept, [2]*big.Rat{between(p[0], q[0]), between(p[1], q[1])})
		}
	}
	if !cut {
		return
	}
	r.corners = kept
	// A half plane whose edge meets no corner no longer bounds the region.
	r.halfPlanes = slices.DeleteFunc(append(r.halfPlanes, s), func(s halfPlane) bool {
		return !slices.ContainsFunc(kept, func(p [2]*big.Rat) bool { return s.at(p).Sign() == 0 })
	})
}

// key is the same for regions with the same corners.
func (r *region) key() string {
	var names []string
	for _, p := range r.corners {
		names = append(names, fmt.Sprint(p))
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), "")
}

// cutLength measures the work of cutting by the half planes, many of which may meet in one corner.
func (r *region) cutLength() (digits int) {
	for _, s := range r.halfPlanes {
		digits += 1 + (s[0].Denom().BitLen()+s[1].Denom().BitLen()+s[2].Denom().BitLen())/3
	}
	return digits * (1 + len(r.halfPlanes)/8)
}

// queue has the largest region first.
type queue []region

func (q queue) Len() int { return len(q) }

func (q queue) Less(i, j int) bool { return q[i].size > q[j].size }

func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q *queue) Push(r any) { *q = append(*q, r.(region)) }

func (q *queue) Pop() any {
	last := len(*q) - 1
	r := (*q)[last]
	*q = (*q)[:last]
	return r
}
