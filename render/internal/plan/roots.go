package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/parallel"
)

const (
	// The most parts of one copy that are followed while they are larger than the picture, in
	// float64 and in extended precision.
	crowd, wideCrowd = 1 << 14, 1 << 10
	// A crowd this near to the size of a root, as a power of 2, is taken as it is.
	bulkyBits = 3
	maxRoots  = 1 << 20
	// wholeSize is the largest copy, in pixels, that float32 draws uncut, and wholeSide the largest
	// picture of such copies.
	wholeSize, wholeSide = 1 << 19, 1 << 15
	// maxWork bounds the search for what is in view, in compositions of maps of the plane in float64.
	// It is about twenty seconds of one core. Whether a search would pass it is judged from the
	// first of so many equal shares, so that a refusal comes at once.
	maxWork, workShares = 1 << 28, 32
)

// A root is a part that is in view, on its way down to the size of the picture or a little below.
type root struct {
	part
	// While wide is not nil it has the rows, and each of the part's is divided by 2 to its power.
	wide    []big.Float
	powers  [device.DeepRows]int
	box     box
	logMass float64
	// inner lists the children that lead to it from the whole set.
	inner *Branch
	// shortened is set if it is a stroke that was cut down to the height of the view.
	shortened bool
	// load is about how many points it has in view.
	load float64
	// fingerprint is set if twins are being merged.
	fingerprint uint64
}

// logSize is the base-2 logarithm of the longer side of the box. Wild formulas go by their samples.
func (p *planner) logSize(r *root) float64 {
	sides := [2]float64{r.box.side(0), r.box.side(1)}
	if r.bend != nil && r.bend.wild {
		sides = [2]float64{2 * reach(p.row(r.rows, 0)), 2 * reach(p.row(r.rows, 1))}
	}
	w := r.powers[device.RowW]
	return max(math.Log2(sides[0])+float64(r.powers[0]-w), math.Log2(sides[1])+float64(r.powers[1]-w))
}

// rootSize is the size in pixels at which a part needs no more care for its digits or its number.
func (p *planner) rootSize() float64 { return float64(min(max(p.Size.X, p.Size.Y, 256), 2048)) * 2 }

// inRuns is parallel.Each for tasks that are too short to be handed out one by one.
func inRuns(count int, task func(i int)) {
	const run = 32
	parallel.Each((count+run-1)/run, func(first int) {
		for i := first * run; i < min((first+1)*run, count); i++ {
			task(i)
		}
	})
}

// costOf is the work of making one child of a root, in the unit of maxWork.
func (t *tree) costOf(r *root) int {
	cost := max(1, t.rowCount*t.width*(t.width+1)/12)
	switch {
	case r.wide != nil:
		cost *= 32 + int(t.wide.bits)/16
	case r.bend != nil:
		for link := r.bend.word; link != nil; link = link.Outer {
			cost += 32
		}
	}
	return cost
}

func (p *planner) tooMuchWork() error {
	if p.Depth > 0 {
		return &Refusal{"depth", "too many continuations reach this window; lower the depth, or draw one with --address"}
	}
	return &Refusal{"window", "too many parts of this set lie in this window: they overlap, or shrink very slowly; zoom out, or use ratios further from 1"}
}

// A budget is shared by the searches of one plan.
type budget struct {
	work, roots         atomic.Int64
	mostWork, mostRoots int64
}

// A search finds the roots of the copies that one word adds to its parent.
type search struct {
	*tree
	ctx    context.Context
	budget *budget
	walker *walker
	work   int

	copies []Copy
	found  []root
	// sampled is set if parts were left out of a crowd.
	sampled bool
	err     error
}

// findRoots fills in the copies and their roots.
func (p *Plan) findRoots(ctx context.Context) error {
	t, words, err := p.newTree()
	if err != nil {
		return err
	}
	if size := 2 * max(reach(p.row(words[0].rows, 0)), reach(p.row(words[0].rows, 1))); p.Blur > 0 && (p.Blur*size > 1 || words[0].wide != nil) {
		p.warn("the domains cut the set into ever more parts, so their edges are drawn only to about %.2g pixels",
			math.Ldexp(p.Blur*size, max(words[0].powers[0], words[0].powers[1])))
	}
	words, err = t.listWords(ctx, words, t.showsAll)
	if err != nil {
		return err
	}
	t.warnOfUnsolved(words)
	searches, err := t.searchAll(ctx, words)
	if err != nil {
		return err
	}
	count := 0
	for i := range searches {
		count += len(searches[i].found)
	}
	p.roots = make([]root, 0, count)
	for i := range searches {
		s := &searches[i]
		for k := range s.found {
			s.found[k].copy += int32(len(p.Copies))
		}
		p.Copies, p.roots = append(p.Copies, s.copies...), append(p.roots, s.found...)
		if s.sampled {
			p.warn("too many parts of this set overlap in this window to follow them all, so a random sample of them is drawn")
		}
		if a := p.Address; a != nil && a.Period != nil && len(s.found) > 0 && words[i].length > t.depth-len(a.Period) {
			p.warn("the continuation was still growing in this window when it was cut after %d symbols", t.depth)
		}
	}
	if p.Address != nil && p.Address.Period != nil {
		p.Word = p.Word[:words[len(words)-1].length]
	}
	return nil
}

// searchAll takes the words in shares that are each spread over them all, and allows each its share
// of the work, with some to spare.
func (t *tree) searchAll(ctx context.Context, words []word) ([]search, error) {
	shares := 1
	if len(words) >= 16*workShares {
		shares = workShares
	}
	order := make([][]int, shares)
	for i := range words {
		share := mix(0, uint64(i)) % uint64(shares)
		order[share] = append(order[share], i)
	}
	searches := make([]search, len(words))
	var spent budget
	for share, indices := range order {
		// The first words may be the heaviest by far, so each share is allowed for more than itself.
		spent.mostWork, spent.mostRoots = maxWork*int64(min(share+2, shares))/int64(shares), maxRoots
		parallel.Each(len(indices), func(i int) {
			s := &searches[indices[i]]
			*s = search{tree: t, ctx: ctx, budget: &spent, walker: t.borrowWalker()}
			defer walkers.Put(s.walker)
			s.err = s.addCopies(&words[indices[i]])
		})
		for _, i := range indices {
			if searches[i].err != nil {
				return nil, searches[i].err
			}
		}
	}
	return searches, nil
}

func (s *search) spend(work int) error {
	s.work += work
	if s.budget.work.Add(int64(work)) > s.budget.mostWork || s.budget.roots.Load() > s.budget.mostRoots {
		return cmp.Or(s.ctx.Err(), s.tooMuchWork())
	}
	return s.ctx.Err()
}

// addCopies finds the copies w⁻¹_θ(w_n(G)), for each n but the last symbol of θ, which would give
// the parent's continuation again.
func (s *search) addCopies(w *word) error {
	skip := math.MinInt
	if w.branch != nil {
		skip = w.branch.Symbol
	}
	type labelled struct {
		root
		label int
	}
	var copies []labelled
	for open := []root{w.root}; len(open) > 0; {
		parent := open[len(open)-1]
		open = open[:len(open)-1]
		children, err := s.split(nil, &parent, skip)
		if err != nil {
			return err
		}
		for _, r := range children {
			c := &s.shapeOf(&parent.part).Children[r.inner.Symbol]
			// A group that is a stroke is one copy, since its maps could not be told apart.
			if c.Edge == form.NoEdge && (w.branch != nil || !s.walker.isStroke(&r)) {
				open = append(open, r)
			} else {
				copies = append(copies, labelled{r, c.Label})
			}
		}
	}
	slices.SortStableFunc(copies, func(a, b labelled) int { return cmp.Compare(a.label, b.label) })
	for _, c := range copies {
		before := len(s.found)
		c.copy = int32(len(s.copies))
		if err := s.descend(c.root); err != nil {
			return err
		}
		if len(s.found) > before {
			s.copies = append(s.copies, Copy{w.branch, c.label, w.lens > 0})
			s.budget.roots.Add(int64(len(s.found) - before))
			s.walker.allow(s.found[before:])
		}
	}
	return s.spend(0)
}

// split appends the children of a root that may be in view, but for that of one edge.
func (s *search) split(children []root, parent *root, skip int) ([]root, error) {
	view := s.view.shrunk(&parent.powers)
	shape, work := s.shapeOf(&parent.part), 4
	for k, chance := range s.measure.Children[parent.shape] {
		if chance == 0 || shape.Children[k].Edge == skip {
			continue
		}
		r, seen := s.walker.childRoot(parent, k, &view)
		work++
		if seen && (parent.wide != nil || parent.bend != nil) {
			work += s.costOf(parent)
		}
		if seen && parent.wide != nil {
			seen = s.widen(&r, parent, k)
		}
		if seen {
			children = append(children, r)
		}
	}
	return children, s.spend(work)
}

// widen places the child of a wide root in extended precision, and reports whether it may still be
// in view.
func (s *search) widen(r, parent *root, k int) (seen bool) {
	a := &s.walker.abacus
	wide := a.compose(parent.wide, s.wide.of(parent.shape, k), s.width)
	s.setWide(r, wide, a)
	view := s.view.shrunk(&r.powers)
	r.box, seen = s.see(&r.part, &view)
	if !seen || r.wide == nil {
		a.recycle(wide)
	}
	return seen
}

// childRoot returns a child in float64, if it may be within some limits.
func (w *walker) childRoot(parent *root, k int, within *limits) (root, bool) {
	defer w.release(w.mark())
	child := w.child(&parent.part, k, w.take(len(parent.rows)))
	b, seen := w.see(&child, within)
	if !seen {
		return root{}, false
	}
	return root{
		part:    part{rows: slices.Clone(child.rows), shape: child.shape, copy: child.copy, seed: child.seed, bend: child.bend, allowance: child.allowance},
		box:     b,
		logMass: parent.logMass + math.Log(w.measure.Children[parent.shape][k]),
		inner:   &Branch{parent.inner, k},
	}, true
}

// descend splits a copy, largest parts first, and keeps those that are in view once they are small enough.
func (s *search) descend(whole root) error {
	if s.whole {
		return s.keepWhole(whole)
	}
	small, began := math.Log2(s.rootSize()), s.work
	first := math.NaN()
	var next []root
	for parts := []root{whole}; len(parts) > 0; parts, next = next, parts[:0] {
		largest := math.Inf(-1)
		parts = slices.DeleteFunc(parts, func(r root) bool {
			size := s.logSize(&r)
			if r.wide == nil && size <= small || s.Ink && s.walker.needsNoCare(&r) {
				s.found = append(s.found, r)
				return true
			}
			largest = max(largest, size)
			return false
		})
		if math.IsNaN(first) || largest > first {
			first = largest
		}
		// The work so far shows how much it will take to come all the way down.
		if work := float64(s.work - began); work > maxWork/workShares && work*(first-small) > maxWork*(first-largest) {
			return s.tooMuchWork()
		}
		if len(parts) > 256 && s.blurOf(&parts[0].part, true) > maxBlur {
			return s.outOfDigits()
		}
		most := crowd
		if largest > wideBits {
			most = wideCrowd
		}
		// A curve in ink cannot crowd: its parts end as strokes once they are narrow.
		if len(parts) > most && (!s.Ink || !s.endsAsStrokes(&parts[0].part)) {
			if largest < small+bulkyBits {
				s.found = append(s.found, parts...)
				return nil
			}
			parts = s.thinCrowd(parts, most/2)
		}
		for i := range parts {
			var err error
			if s.logSize(&parts[i]) < largest-1 {
				next = append(next, parts[i])
			} else {
				next, err = s.split(next, &parts[i], math.MinInt)
				if parts[i].wide != nil {
					s.walker.abacus.recycle(parts[i].wide)
				}
			}
			if err == nil && len(s.found)+len(next) > 2*maxRoots {
				err = s.tooMuchWork()
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *search) keepWhole(r root) error {
	if r.wide != nil || r.bend == nil && 2*max(reach(s.row(r.rows, 0)), reach(s.row(r.rows, 1))) > wholeSize {
		return &Refusal{"window", "this system contracts only on average, so nothing bounds its parts, " +
			"and it cannot be magnified this much; widen the window or lower the depth"}
	}
	if max(s.Size.X, s.Size.Y) > wholeSide {
		return &Refusal{"size", fmt.Sprintf("nothing bounds this system's parts, so every tile must play every point; "+
			"the limit is %d pixels a side", wholeSide)}
	}
	s.found = append(s.found, r)
	return nil
}

// needsNoCare reports whether a part of ink can be a root however long it is. It may cut a wide one
// short, to the height of the view.
func (w *walker) needsNoCare(r *root) bool {
	if r.wide == nil {
		return w.endsAsStrokes(&r.part) && r.box.side(0) <= w.rootSize() || w.isStroke(r)
	}
	if !w.endsAsStrokes(&r.part) || r.powers[0] > 0 || r.box.side(0) > hair {
		return false
	}
	row, view := w.row(r.rows, 1), w.view.shrunk(&r.powers).rect[1]
	low, high := w.shapeOf(&r.part).Span(row[:w.width])
	if low+row[w.width]+1e-12 > view[0] || high+row[w.width]-1e-12 < view[1] {
		return false
	}
	scale := 4 * w.view.side(1) / (high - low)
	for j := range row {
		row[j] *= scale
	}
	row[w.width] = (w.view.rect[1][0]+w.view.rect[1][1])/2 - scale*(low+high)/2
	r.wide, r.powers, r.shortened = nil, [device.DeepRows]int{}, true
	r.box, _ = w.see(&r.part, &w.view)
	return true
}

// thinCrowd keeps about so many parts, each with a chance that follows its mass, and gives them the
// mass of the rest. The density stays right on average.
func (s *search) thinCrowd(parts []root, keep int) []root {
	top, total := totalMass(parts)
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
	s.sampled = s.sampled || dropped > 0.02*float64(keep)
	return kept
}

// totalMass returns the logarithm of the greatest mass, and the sum as a multiple of that.
func totalMass(roots []root) (top, total float64) {
	top = math.Inf(-1)
	for i := range roots {
		top = max(top, roots[i].logMass)
	}
	for i := range roots {
		total += math.Exp(roots[i].logMass - top)
	}
	return top, total
}
