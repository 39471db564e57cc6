package local

import (
	"container/heap"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
)

// maxParts bounds the parts of an attractor times its maps, and maxDigits the length of all
// their corners and sides, which grows with each cut.
const maxParts, maxDigits = 1 << 13, 1 << 21

// A Box is a closed rectangle: x0, x1, y0, y1.
type Box = [4]*big.Rat

// A Link is the image of a part under a map.
type Link struct{ Map, Part int }

// An Attractor is the largest set A with A = ∪ w_i(A ∩ X_i), as parts that are made of each
// other: each is the union of its links, and the first is A.
type Attractor struct {
	Parts [][]Link
	// Blur is 0 if that is exact. If the domains' edges cut ever more parts, the smallest are
	// left uncut, and Blur is their size as a share of the whole.
	Blur float64
}

// A side is the half plane ax + by + c ≥ 0.
type side [3]*big.Rat

// A region is a convex polygon, perhaps a segment or a point, and the sides that cut it out.
type region struct {
	corners [][2]*big.Rat
	sides   []side
	size    float64 // of its image in the whole
	index   int
}

func (s side) at(p [2]*big.Rat) *big.Rat { return add(add(mul(s[0], p[0]), mul(s[1], p[1])), s[2]) }

func boxRegion(b Box) region {
	minus := big.NewRat(-1, 1)
	return region{
		corners: [][2]*big.Rat{{b[0], b[2]}, {b[1], b[2]}, {b[1], b[3]}, {b[0], b[3]}},
		sides:   []side{{one, zero, sub(zero, b[0])}, {minus, zero, b[1]}, {zero, one, sub(zero, b[2])}, {zero, minus, b[3]}},
	}
}

// clip is Sutherland and Hodgman's, in exact numbers, so that a shared corner is not lost.
func (r *region) clip(s side) {
	var kept [][2]*big.Rat
	cut := false
	for i, p := range r.corners {
		q := r.corners[(i+1)%len(r.corners)]
		here, there := s.at(p), s.at(q)
		if cut = cut || here.Sign() < 0; here.Sign() >= 0 {
			kept = append(kept, p)
		}
		if here.Sign()*there.Sign() < 0 {
			t := quo(here, sub(here, there))
			kept = append(kept, [2]*big.Rat{add(p[0], mul(t, sub(q[0], p[0]))), add(p[1], mul(t, sub(q[1], p[1])))})
		}
	}
	if cut {
		r.corners, r.sides = kept, slices.DeleteFunc(append(r.sides, s), func(s side) bool {
			return !slices.ContainsFunc(kept, func(p [2]*big.Rat) bool { return s.at(p).Sign() == 0 })
		})
	}
}

func (r *region) key() string {
	var names []string
	for _, p := range r.corners {
		names = append(names, fmt.Sprint(p))
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), "")
}

// sideDigits measures the work of cutting by the sides, many of which may meet in one corner.
func (r *region) sideDigits() (digits int) {
	for _, s := range r.sides {
		digits += 1 + (s[0].Denom().BitLen()+s[1].Denom().BitLen()+s[2].Denom().BitLen())/3
	}
	return digits * (1 + len(r.sides)/8)
}

// queue has the largest region first.
type queue []region

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].size > q[j].size }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(r any)        { *q = append(*q, r.(region)) }
func (q *queue) Pop() (r any)      { r, *q = (*q)[len(*q)-1], (*q)[:len(*q)-1]; return r }

// NewAttractor finds the largest attractor of maps of the plane, each with a domain. A chaos
// game would stay within one closed class of it, so it is cut up instead: the part of A in a
// region P is the union of the w_i(A ∩ X_i ∩ w_i⁻¹P).
func NewAttractor(maps []ifs.Map, domains []Box) (*Attractor, error) {
	if len(maps) != len(domains) {
		return nil, fmt.Errorf("there are %d domains for %d maps", len(domains), len(maps))
	}
	ratios := make([]float64, len(maps))
	for n, m := range maps {
		if d := domains[n]; m.Dim() != 2 || slices.Contains(d[:], nil) || d[0].Cmp(d[1]) > 0 || d[2].Cmp(d[3]) > 0 {
			return nil, &MapError{n, "domains", "it must be a map of the plane, and its domain [x0, x1, y0, y1] with x0 ≤ x1 and y0 ≤ y1"}
		}
		if ratios[n] = m.Stretches()[0]; ratios[n] >= 1 {
			return nil, &MapError{n, "maps", fmt.Sprintf("it stretches by %.4g, but the maps of a local system must contract", ratios[n])}
		}
	}
	a, index := &Attractor{Parts: [][]Link{nil}}, map[string]int{}
	for todo, digits := (queue{{size: 1}}), 0; len(todo) > 0; {
		r := heap.Pop(&todo).(region)
		if (len(a.Parts)*len(maps) > maxParts || digits > maxDigits) && r.index > 0 {
			a.Blur, r.sides = math.Max(a.Blur, r.size), nil
		}
		for n, m := range maps {
			source := boxRegion(domains[n])
			for _, s := range r.sides {
				column := func(j int) *big.Rat { return add(mul(s[0], m.At(0, j)), mul(s[1], m.At(1, j))) }
				source.clip(side{column(0), column(1), add(column(2), s[2])})
			}
			if len(source.corners) == 0 {
				continue
			}
			key := source.key()
			if _, ok := index[key]; !ok {
				digits += len(key) + source.sideDigits()
				source.size, source.index = r.size*ratios[n], len(a.Parts)
				index[key], a.Parts = len(a.Parts), append(a.Parts, nil)
				heap.Push(&todo, source)
			}
			a.Parts[r.index] = append(a.Parts[r.index], Link{n, index[key]})
		}
	}
	return a, a.prune()
}

// prune drops the parts that lead nowhere, and so are empty.
func (a *Attractor) prune() error {
	for dropped := true; dropped; {
		dropped = false
		for i, links := range slices.Backward(a.Parts) {
			kept := slices.DeleteFunc(slices.Clone(links), func(l Link) bool { return len(a.Parts[l.Part]) == 0 })
			a.Parts[i], dropped = kept, dropped || len(kept) < len(links)
		}
	}
	if len(a.Parts[0]) == 0 {
		return errors.New("the attractor is empty: every point soon leaves the domains; widen them")
	}
	numbers := make([]int, len(a.Parts))
	var kept [][]Link
	for i, links := range a.Parts {
		if numbers[i] = len(kept); len(links) > 0 {
			kept = append(kept, links)
		}
	}
	for _, links := range kept {
		for k := range links {
			links[k].Part = numbers[links[k].Part]
		}
	}
	a.Parts = kept
	return nil
}
