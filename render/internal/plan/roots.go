package plan

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/parallel"
)

const (
	maxRoots = 1 << 20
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
		return &Refusal{"depth", "too many continuations reach this window; lower the depth, or draw one with `address`"}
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
	if w.branch == nil && s.lumpsMaps() {
		return s.addLump(w)
	}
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

// lumpsMaps reports whether the attractor's own copies are left for the walkers to tell apart. That
// saves a root for each row of a long table. Ink saves them by its strokes.
func (p *planner) lumpsMaps() bool {
	hasGroups := len(p.atlas.Shapes[0].Children) < len(p.Form.Nodes[0].Edges)
	return hasGroups && p.Graph() && !p.Ink && !p.whole
}

// addLump is addCopies for the empty word, where the maps are lumped.
func (s *search) addLump(w *word) error {
	whole := w.root
	whole.lumped = true
	children, err := s.split(nil, &whole, math.MinInt)
	if err != nil {
		return err
	}
	for _, r := range children {
		if err := s.descend(r); err != nil {
			return err
		}
	}
	for _, e := range s.Form.Nodes[0].Edges {
		for len(s.copies) <= e.Label && len(s.found) > 0 {
			s.copies = append(s.copies, Copy{Map: len(s.copies)})
		}
	}
	return nil
}
