package plan

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

const (
	// maxWords bounds the words that are visited.
	maxWords = 1 << 17
	// maxUnrolled bounds the symbols taken from a periodic address.
	maxUnrolled = 2048
	// edgeBias is added to each place in pixels, so that a line which lies on the edge
	// of a pixel is not split by rounding.
	edgeBias = 1.0 / (1 << 12)
)

// A word is θ with the map pixels∘w⁻¹_θ, in the system's coordinates.
type word struct {
	branch  *Branch
	toPixel *wide
	logMass float64
}

// A tree holds what is needed to walk the words.
type tree struct {
	letters  []int // the maps that have an inverse
	inverses []*wide
	frame    *wide
	maps     []*wide // in normal coordinates
	ends     []*big.Float
	depth    int
	start    word
}

// findRoots visits the words, shortest first, and cuts the copies that each adds
// to its parent down to the size of the picture.
func (p *planner) findRoots() ([]root, error) {
	t, err := p.newTree()
	if err != nil {
		return nil, err
	}
	var roots []root
	words := []word{t.start}
	for length, visited := 0, 0; len(words) > 0; length++ {
		var next []word
		for _, w := range words {
			before := len(roots)
			if roots, err = p.addCopies(roots, t, w); err != nil {
				return nil, err
			}
			if p.Address != nil && p.Address.Period != nil && len(roots) > before && length > t.depth-len(p.Address.Period) {
				p.warn("the continuation was still growing in this window when it was cut after %d symbols", t.depth)
			}
			if length < t.depth && !p.holdsView(t, w) {
				next = p.extend(next, t, w, length)
			}
			if visited+len(next) > maxWords {
				return nil, &Refusal{"depth", fmt.Sprintf(
					"more than %d different continuations reach this window; lower the depth or narrow the window", maxWords)}
			}
		}
		words, visited = next, visited+len(next)
	}
	return roots, nil
}

func (p *planner) extend(words []word, t *tree, w word, length int) []word {
	letters := t.letters
	if p.Address != nil {
		letters = p.plan.Word[length : length+1]
	}
	for _, n := range letters {
		logMass := w.logMass - p.shape.logChance[n] - math.Log(float64(len(letters)))
		words = append(words, word{&Branch{w.branch, n}, w.toPixel.then(t.inverses[n]), logMass})
	}
	return words
}

// holdsView reports whether w continues a function across the whole view, so
// that longer words add nothing to it.
func (p *planner) holdsView(t *tree, w word) bool {
	if t.ends == nil {
		return false
	}
	var x [2]float64
	for i, end := range t.ends {
		at := new(big.Float).Mul(w.toPixel[0][0], end)
		x[i], _ = at.Add(at, w.toPixel[0][2]).Float64()
	}
	return min(x[0], x[1]) <= p.view[0][0]+1e-9 && max(x[0], x[1]) >= p.view[0][1]-1e-9
}

func (p *planner) newTree() (*tree, error) {
	t := &tree{depth: p.Depth, inverses: make([]*wide, p.System.Len())}
	pixels, err := p.pixelMap()
	if err != nil {
		return nil, err
	}
	viewBits := magnitude(pixels, 3) + magnitude(p.shape.Frame, 3)
	if p.Address != nil {
		p.plan.Word = p.unroll(viewBits)
		t.depth = len(p.plan.Word)
	}
	inverses := map[int]ifs.Map{}
	growth, shift := 0, 0
	for n := 0; t.depth > 0 && n < p.System.Len(); n++ {
		if p.Address != nil && !slices.Contains(p.plan.Word, n) {
			continue
		}
		inverse, ok := p.System.Map(n).Inverse()
		if ok {
			t.letters, inverses[n] = append(t.letters, n), inverse
			growth, shift = max(growth, magnitude(inverse, 2)+1), max(shift, magnitude(inverse, 3))
		}
	}
	if err := p.checkLetters(t); err != nil {
		return nil, err
	}
	bits := uint(96 + viewBits + shift + t.depth*growth)
	for n, inverse := range inverses {
		t.inverses[n] = toWide(inverse, bits)
	}
	for _, m := range p.shape.Maps {
		t.maps = append(t.maps, toWide(m, bits))
	}
	if knots := p.System.Knots(); knots != nil {
		for _, knot := range [][2]*big.Rat{knots[0], knots[len(knots)-1]} {
			t.ends = append(t.ends, new(big.Float).SetPrec(bits).SetRat(knot[0]))
		}
	}
	t.frame, t.start.toPixel = toWide(p.shape.Frame, bits), toWide(pixels, bits)
	return t, nil
}

func (p *planner) checkLetters(t *tree) error {
	key, wanted := "address", p.plan.Word
	if p.Address == nil {
		key = "depth"
		for n := 0; t.depth > 0 && n < p.System.Len(); n++ {
			wanted = append(wanted, n)
		}
	}
	var singular ifs.Word
	for _, n := range wanted {
		switch _, found := slices.BinarySearch(t.letters, n); {
		case !found && p.Address != nil:
			return &Refusal{key, fmt.Sprintf("map %d is singular, so nothing continues along it", n+1)}
		case !found:
			singular = append(singular, n)
		case math.IsInf(p.shape.logChance[n], -1):
			return &Refusal{key, fmt.Sprintf("map %d has weight 0, so a continuation along it has no finite mass", n+1)}
		}
	}
	p.warnOfSingular(singular, p.System.Len())
	if n := float64(len(t.letters)); p.Address == nil && p.shape.knots == nil && n > 1 {
		if most := int(math.Log(maxWords*(n-1)/n) / math.Log(n)); t.depth > most {
			return &Refusal{key, fmt.Sprintf("this set is not the graph of a function, so each of its %d^%d words must be visited; "+
				"the greatest depth is %d, or draw one continuation with --address", len(t.letters), t.depth, most)}
		}
	}
	return nil
}

func (p *planner) warnOfSingular(singular ifs.Word, maps int) {
	switch {
	case len(singular) == maps:
		p.warn("every map is singular, so there are no continuations")
	case len(singular) == 1:
		p.warn("map %d is singular, so continuations follow the other maps", singular[0]+1)
	case len(singular) > 1:
		p.warn("map %d and %d more are singular, so continuations follow the other maps", singular[0]+1, len(singular)-1)
	}
}

// unroll repeats an address's period until the word sends the window and the
// attractor together to a speck. Further copies then lie far from the window,
// unless the speck is at a point that two pieces share.
func (p *planner) unroll(viewBits int) ifs.Word {
	word := slices.Clone(p.Address.Prefix)
	if len(p.Address.Period) == 0 {
		return word
	}
	reach := 0.0
	for i, edge := range p.Window {
		far := new(big.Rat).Sub(edge, p.shape.Frame.At(i/2, 2))
		if unit := p.shape.Frame.At(i/2, i/2); unit.Sign() != 0 {
			far.Quo(far, unit)
		}
		reach = max(reach, float64(far.Num().BitLen()-far.Denom().BitLen()))
	}
	product, shrunk := affine{{1, 0, 0}, {0, 1, 0}}, 0.0
	// A deep zoom adds nothing to the reach, but may be near a shared point.
	goal := reach + 24 + float64(min(viewBits, 16))
	for shrunk < goal && len(word) < maxUnrolled {
		for _, n := range p.Address.Period {
			word, product = append(word, n), p.shape.maps[n].then(&product)
			size := product.size() / 2
			if p.shape.knots != nil {
				size, product[1] = product.reach(0), [3]float64{}
			}
			shrunk -= math.Log2(size)
			product = product.then(&affine{{1 / size, 0, 0}, {0, 1 / size, 0}})
			product[0][2], product[1][2] = 0, 0
		}
	}
	return word
}

// pixelMap takes the window to the picture, with y down.
func (p *planner) pixelMap() (ifs.Map, error) {
	row := func(axis, pixels int, from, to *big.Rat) []*big.Rat {
		scale := new(big.Rat).Quo(big.NewRat(int64(pixels), 1), new(big.Rat).Sub(to, from))
		out := []*big.Rat{new(big.Rat), new(big.Rat), new(big.Rat).Sub(big.NewRat(1, 1/edgeBias), new(big.Rat).Mul(scale, from))}
		out[axis] = scale
		return out
	}
	return ifs.NewMap(row(0, p.Size.X, p.Window[0], p.Window[1]), row(1, p.Size.Y, p.Window[3], p.Window[2]))
}
