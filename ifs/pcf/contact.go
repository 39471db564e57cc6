package pcf

import (
	"fmt"
	"math/cmplx"
	"slices"

	"github.com/frondlab/frond/ifs"
)

const (
	// tolerance is the gap, as a share of the set's size, across which cells still
	// touch. Maps typed to six decimals leave gaps of up to half of it.
	tolerance = 2e-5
	// contactWidth is how far from a contact two cells may stay too close to tell
	// apart. It lets them part at an angle of a few degrees.
	contactWidth = 200 * tolerance
	// finestPeriod is the least ratio that an address's prefix and period may have together.
	// Without it the test would be empty: every point is within tolerance of a long enough one.
	finestPeriod = 100 * tolerance
	// maxPairs bounds the pairs of parts that one search looks at, and maxLeafPairs the
	// touching pairs, between two cells, of parts that are too small to split.
	maxPairs     = 1 << 22
	maxLeafPairs = 1 << 16
)

// A contact is a place where two cells come within tolerance.
type contact struct {
	at complex128
	// boundary holds the addresses of the points that the two maps send there, and
	// their shifts. It is nil until they are known.
	boundary []ifs.Address
	// addressLength is that of the two addresses together.
	addressLength int
}

// A part is the image of the set under a word.
type part struct {
	similitude
	word ifs.Word
}

// A search finds where cells meet, by splitting each pair of parts whose discs do.
// Addresses are then read from the words that survive. Neighbour maps would close up
// sooner, but never do when the ratios are incommensurable, as in Hata's tree.
type search struct {
	maps     []similitude
	centre   complex128
	diameter float64 // the diameter of a disc that holds the set
	pairs    int

	// These are of the two cells in hand.
	contacts  []contact
	leafPairs int
}

// findBoundary returns the addresses of V_0, each point once.
func (s *search) findBoundary() ([]ifs.Address, error) {
	var all []ifs.Address
	touching := floatZeros(len(s.maps), len(s.maps))
	for i := range s.maps {
		for j := i + 1; j < len(s.maps); j++ {
			s.contacts, s.leafPairs = nil, 0
			if !s.split(part{s.maps[i], ifs.Word{i}}, part{s.maps[j], ifs.Word{j}}) {
				return nil, s.overlap(i, j)
			}
			for _, c := range s.contacts {
				if c.boundary == nil {
					return nil, fmt.Errorf("the set is not post-critically finite: cells %d and %d meet near %s, "+
						"at no point whose address soon repeats; if they should, give the maps more decimals", i+1, j+1, pointText(c.at))
				}
				all = append(all, c.boundary...)
				touching[i][j], touching[j][i] = 1, 1
			}
		}
	}
	if apart := unreached(touching); apart >= 0 {
		return nil, fmt.Errorf("the set is disconnected: no chain of touching cells joins cell 1 to cell %d; "+
			"if one should, give the maps six decimals or more", apart+1)
	}
	return s.distinct(all)
}

func (s *search) overlap(i, j int) error {
	if s.pairs > maxPairs {
		return fmt.Errorf("cells %d and %d overlap, or run too close to be told apart; "+
			"a post-critically finite set has cells that touch only at a few points", i+1, j+1)
	}
	return fmt.Errorf("the set is not post-critically finite: cells %d and %d overlap or share an edge near %s, "+
		"and may touch only at a few points", i+1, j+1, pointText(s.contacts[0].at))
}

func (s *search) distinct(all []ifs.Address) (boundary []ifs.Address, err error) {
	slices.SortFunc(all, compareAddresses)
	var seen []complex128
	for _, a := range all {
		z, _ := locate(s.maps, a)
		if !slices.ContainsFunc(seen, func(w complex128) bool { return s.touch(z, w) }) {
			seen = append(seen, z)
			boundary = append(boundary, a)
		}
	}
	if len(boundary) < 2 || len(boundary) > maxBoundary {
		return nil, fmt.Errorf("the set is not post-critically finite within the limit: its boundary has %d points, and may have 2 to %d",
			len(boundary), maxBoundary)
	}
	return boundary, nil
}

func (s *search) touch(z, w complex128) bool { return cmplx.Abs(z-w) <= tolerance*s.diameter }

// split records the contacts of two parts. It returns false if there are too many.
func (s *search) split(p, q part) bool {
	s.pairs++
	if s.pairs > maxPairs {
		return false
	}
	gap := ((p.ratio+q.ratio)/2 + tolerance) * s.diameter
	if squaredAbs(p.apply(s.centre)-q.apply(s.centre)) > gap*gap {
		return true
	}
	if p.ratio < q.ratio {
		p, q = q, p
	}
	if p.ratio <= tolerance {
		return s.record(p, q)
	}
	// The search is depth first, so the children can take turns with one word.
	word := append(p.word, 0) //nolint:gocritic // p.word keeps its length
	for i, f := range s.maps {
		word[len(p.word)] = i
		if !s.split(part{p.compose(f), word}, q) {
			return false
		}
	}
	return true
}

// record adds two parts that touch, and are too small to split, to the contact at their
// location. A contact keeps the shortest pair of addresses that name one point. It returns false
// if there are too many contacts or pairs.
func (s *search) record(p, q part) bool {
	at := p.apply(s.centre)
	width := contactWidth * s.diameter
	k := slices.IndexFunc(s.contacts, func(c contact) bool { return squaredAbs(c.at-at) <= width*width })
	if k < 0 {
		k = len(s.contacts)
		s.contacts = append(s.contacts, contact{at: at, addressLength: 2*maxAddress + 1})
	}
	c := &s.contacts[k]
	a, okA := shortestAddress(p.word[1:])
	b, okB := shortestAddress(q.word[1:])
	if okA && okB && addressLength(a)+addressLength(b) < c.addressLength {
		z, ratioA := locate(s.maps, a)
		w, ratioB := locate(s.maps, b)
		inP, inQ := s.maps[p.word[0]].apply(z), s.maps[q.word[0]].apply(w)
		if min(ratioA, ratioB) >= finestPeriod && s.touch(inP, inQ) {
			c.boundary = append(shifts(a), shifts(b)...)
			c.addressLength = addressLength(a) + addressLength(b)
		}
	}
	s.leafPairs++
	return len(s.contacts) <= maxBoundary && s.leafPairs <= maxLeafPairs
}

// unreached returns a node that no path of positive weights joins to node 0, or -1.
func unreached(weights [][]float64) int {
	reached := make([]bool, len(weights))
	reached[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for j, w := range weights[queue[0]] {
			if w > 0 && !reached[j] {
				reached[j] = true
				queue = append(queue, j)
			}
		}
	}
	return slices.Index(reached, false)
}
