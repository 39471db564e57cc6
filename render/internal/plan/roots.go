package plan

import (
	"fmt"
	"math"
	"slices"
)

const (
	// wideBits is the size, as a power of 2 in pixels, below which float64 places
	// a piece well enough.
	wideBits = 34
	// The most parts of one copy that are followed while they are larger than the
	// picture, in float64 and in extended precision.
	crowd, wideCrowd = 1 << 14, 1 << 10
	// A crowd this near to the size of a root is played as it is.
	bulkyBits = 3
	maxRoots  = 1 << 20
	// unsureSize is the largest copy, in pixels, that float32 draws unsplit.
	unsureSize = 1 << 19
	unsureSide = 1 << 15
)

// A root is a part of a copy that is in view, on its way down to the size of the
// picture.
type root struct {
	// m takes the square to pixels. While exact is not nil, each row of m is
	// divided by 2 to its power.
	m       affine
	exact   *wide
	powers  [2]int
	logMass float64
	inner   *Branch // σ
	seed    uint64
	rank    uint32
}

func wideRoot(exact *wide) root {
	r := root{exact: exact}
	if r.m, r.powers = exact.shrunk(); max(r.powers[0], r.powers[1]) <= wideBits {
		for i := range 2 {
			for j := range 3 {
				r.m[i][j] = math.Ldexp(r.m[i][j], r.powers[i])
			}
		}
		r.exact, r.powers = nil, [2]int{}
	}
	return r
}

func (r *root) logSize() float64 {
	return 1 + max(math.Log2(r.m.reach(0))+float64(r.powers[0]), math.Log2(r.m.reach(1))+float64(r.powers[1]))
}

// rootSize is the size in pixels at which a part becomes a root.
func (p *planner) rootSize() float64 { return float64(min(max(p.Size.X, p.Size.Y, 256), 2048)) * 2 }

// addCopies appends the roots of the copies w⁻¹_θ(w_n(G)), for each n but the
// last symbol of θ, which would give the parent's continuation again.
func (p *planner) addCopies(roots []root, t *tree, w word) ([]root, error) {
	whole := wideRoot(w.toPixel.then(t.frame))
	whole.logMass, whole.seed = w.logMass, mix(p.Seed, 0)
	for b := w.branch; b != nil; b = b.Parent {
		whole.seed = mix(whole.seed, ^uint64(b.Symbol))
	}
	skip := -1
	if w.branch != nil {
		skip = w.branch.Symbol
	}
	copies, err := p.split(nil, t, &whole, skip)
	if err != nil {
		return nil, err
	}
	for _, c := range copies {
		c.rank = uint32(len(p.plan.Copies))
		before, strokes := len(roots), len(p.plan.Strokes)
		if roots, err = p.descend(roots, t, c); err != nil {
			return nil, err
		}
		if len(roots) > before || len(p.plan.Strokes) > strokes || p.lines != nil {
			p.plan.Copies = append(p.plan.Copies, Copy{Branch: w.branch, Map: c.inner.Symbol})
		}
		if len(roots) > maxRoots || len(p.plan.Strokes) > maxStrokes {
			return nil, p.spend(maxWork)
		}
	}
	return roots, nil
}

// split appends the parts of r that may be in view.
func (p *planner) split(parts []root, t *tree, r *root, skip int) ([]root, error) {
	view := p.view.shrunk(r.powers)
	from, to := p.shape.within(&r.m, &view)
	work := 8 + to - from
	for n := from; n < to; n++ {
		part := root{m: r.m.then(&p.shape.maps[n])}
		if n == skip || math.IsInf(p.shape.logChance[n], -1) || p.shape.Sure && !roughlyMeets(&part.m, view, r.exact != nil) {
			continue
		}
		if r.exact != nil {
			part = wideRoot(r.exact.then(t.maps[n]))
			work += 48 + int(r.exact[0][0].Prec())/16
			if view := p.view.shrunk(part.powers); p.shape.Sure && !part.m.meets(&view) {
				continue
			}
		}
		part.logMass, part.rank = r.logMass+p.shape.logChance[n], r.rank
		part.inner, part.seed = &Branch{r.inner, n}, mix(r.seed, uint64(n))
		parts = append(parts, part)
	}
	return parts, p.spend(work)
}

// roughlyMeets allows for the rounding of a shrunk parent, whose entries are near
// 1 however small the part.
func roughlyMeets(m *affine, view rect, shrunk bool) bool {
	for i := 0; shrunk && i < 2; i++ {
		view[i] = [2]float64{view[i][0] - 1e-14, view[i][1] + 1e-14}
	}
	return m.meets(&view)
}

// descend splits a copy, largest parts first, and appends those parts that are
// in view once they are small enough.
func (p *planner) descend(roots []root, t *tree, c root) ([]root, error) {
	if !p.shape.Sure {
		if c.exact != nil || c.m.size() > unsureSize {
			return nil, &Refusal{"window", "this system contracts only on average, so nothing bounds its parts, " +
				"and it cannot be magnified this much; widen the window or lower the depth"}
		}
		if max(p.Size.X, p.Size.Y) > unsureSide {
			return nil, &Refusal{"size", fmt.Sprintf("this system contracts only on average, so every tile must play every point; "+
				"the limit is %d pixels a side", unsureSide)}
		}
		return append(roots, c), nil
	}
	small := math.Log2(p.rootSize())
	var next []root
	for parts := []root{c}; len(parts) > 0; parts, next = next, parts[:0] {
		largest := math.Inf(-1)
		parts = slices.DeleteFunc(parts, func(r root) bool {
			size := r.logSize()
			if r.exact == nil && size <= small {
				roots = append(roots, r)
				return true
			}
			largest = max(largest, size)
			return false
		})
		// A graph in ink cannot crowd: its parts end as strokes once they are narrow.
		most := crowd
		if largest > wideBits {
			most = wideCrowd
		}
		if len(parts) > most && (!p.Ink || p.shape.knots == nil) {
			if largest < small+bulkyBits {
				return append(roots, parts...), nil
			}
			parts = p.thinCrowd(parts, most/2)
		}
		for i := range parts {
			var err error
			if r := &parts[i]; r.logSize() < largest-1 {
				next = append(next, *r)
			} else if !p.Ink || !p.strokeRoot(r) {
				next, err = p.split(next, t, r, -1)
			}
			if err != nil || len(roots)+len(next) > 2*maxRoots {
				return nil, p.spend(maxWork)
			}
		}
	}
	return roots, nil
}

// thinCrowd keeps about so many parts, each with a chance that follows its mass,
// and gives them the mass of the rest. The density stays right on average.
func (p *planner) thinCrowd(parts []root, keep int) []root {
	top := math.Inf(-1)
	for i := range parts {
		top = max(top, parts[i].logMass)
	}
	total := 0.0
	for i := range parts {
		total += math.Exp(parts[i].logMass - top)
	}
	floor, dropped := top+math.Log(total/float64(keep)), 0.0
	kept, keptMass := parts[:0], 0.0
	for _, r := range parts {
		// Each part tosses its own coin: a regular choice would follow the maps' order.
		r.seed = mix(r.seed, math.MaxUint32)
		if chance := math.Exp(r.logMass - floor); fraction(r.seed) >= chance {
			dropped += chance
			continue
		}
		r.logMass = max(r.logMass, floor)
		kept, keptMass = append(kept, r), keptMass+math.Exp(r.logMass-top)
	}
	for i := range kept {
		kept[i].logMass += math.Log(total / keptMass)
	}
	if dropped > 0.02*float64(keep) {
		p.warn("too many parts of this set overlap in this window to follow them all, so a random sample of them is drawn")
	}
	return kept
}

// mix hashes a symbol into a seed, by SplitMix64's finaliser.
func mix(seed, symbol uint64) uint64 {
	x := seed + (symbol+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// fraction turns a seed into a number from 0 to 1.
func fraction(seed uint64) float64 { return float64(seed>>11) / (1 << 53) }
