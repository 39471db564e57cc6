package local

import (
	"container/heap"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

const (
	// maxParts bounds the parts of an attractor times its maps.
	maxParts = 1 << 13
	// maxCutLength bounds the digits in all their corners and half planes, which grow with each cut.
	maxCutLength = 1 << 21
)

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

// NewAttractor finds the largest attractor of maps of the plane, each with a domain. A chaos
// game would stay within one closed class of it, so it is cut up instead: the part of A in a
// region P is the union of the w_i(A ∩ X_i ∩ w_i⁻¹P).
func NewAttractor(maps []ifs.Map, domains []Box) (*Attractor, error) {
	ratios, err := checkMaps(maps, domains)
	if err != nil {
		return nil, err
	}
	a := &Attractor{Parts: [][]Link{nil}}
	index := map[string]int{} // of a region's part, by its key
	todo := queue{{size: 1}}  // the whole plane
	cutLength := 0
	for len(todo) > 0 {
		r := heap.Pop(&todo).(region)
		overLimit := len(a.Parts)*len(maps) > maxParts || cutLength > maxCutLength
		if overLimit && r.index > 0 {
			// With no half planes the region stands for all of the attractor.
			r.halfPlanes = nil
			a.Blur = math.Max(a.Blur, r.size)
		}
		for n, m := range maps {
			source := boxRegion(domains[n])
			for _, s := range r.halfPlanes {
				source.clip(s.preimage(m))
			}
			if len(source.corners) == 0 {
				continue
			}
			key := source.key()
			if _, known := index[key]; !known {
				cutLength += len(key) + source.cutLength()
				source.size = r.size * ratios[n]
				source.index = len(a.Parts)
				index[key] = source.index
				a.Parts = append(a.Parts, nil)
				heap.Push(&todo, source)
			}
			a.Parts[r.index] = append(a.Parts[r.index], Link{n, index[key]})
		}
	}
	return a, a.prune()
}

// checkMaps returns the ratio by which each map contracts.
func checkMaps(maps []ifs.Map, domains []Box) (ratios []float64, err error) {
	if len(maps) != len(domains) {
		return nil, fmt.Errorf("there are %d domains for %d maps", len(domains), len(maps))
	}
	for n, m := range maps {
		d := domains[n]
		if m.Dim() != 2 || slices.Contains(d[:], nil) || d[0].Cmp(d[1]) > 0 || d[2].Cmp(d[3]) > 0 {
			return nil, &MapError{n, "domains", "it must be a map of the plane, and its domain [x0, x1, y0, y1] with x0 ≤ x1 and y0 ≤ y1"}
		}
		ratio := m.Stretches()[0]
		if ratio >= 1 {
			return nil, &MapError{n, "maps", fmt.Sprintf("it stretches by %.4g, but the maps of a local system must contract", ratio)}
		}
		ratios = append(ratios, ratio)
	}
	return ratios, nil
}

// prune drops the parts that lead nowhere, and so are empty.
func (a *Attractor) prune() error {
	for dropped := true; dropped; {
		dropped = false
		for i, links := range slices.Backward(a.Parts) {
			kept := slices.DeleteFunc(slices.Clone(links), func(l Link) bool { return len(a.Parts[l.Part]) == 0 })
			a.Parts[i] = kept
			dropped = dropped || len(kept) < len(links)
		}
	}
	if len(a.Parts[0]) == 0 {
		return errors.New("the attractor is empty: every point soon leaves the domains; widen them")
	}
	renumbered := make([]int, len(a.Parts))
	var kept [][]Link
	for i, links := range a.Parts {
		renumbered[i] = len(kept)
		if len(links) > 0 {
			kept = append(kept, links)
		}
	}
	for _, links := range kept {
		for k := range links {
			links[k].Part = renumbered[links[k].Part]
		}
	}
	a.Parts = kept
	return nil
}
