package plan

import (
	"context"
	"math"
	"slices"
)

// spreadRoots is about the most roots that spreading makes.
const spreadRoots = 1 << 13

// spread cuts the roots to a fraction of the picture, so that threads and tiles can share them.
//
// In ink it also merges those that coincide. The continuations of a set that tiles the plane lie on
// each other many times over, and those of an analytic function are all the same.
func (p *Plan) spread(ctx context.Context) {
	merging := p.Ink && (p.Depth > 0 || p.Address != nil)
	side := float64(max(p.Size.X, p.Size.Y, 256)) / 8
	if merging && p.Form.Curved() {
		// Parts of formulas are alike only once their cells' leads are.
		side /= 4
	}
	twins := twins{}
	// Roots are large, so these lists point to them.
	open, done := appendPointers(nil, p.roots), []*root(nil)
	for generation := 0; len(open) > 0 && ctx.Err() == nil; generation++ {
		if merging {
			open = twins.admit(p.planner, open)
		}
		full := len(open)+len(done) > spreadRoots+len(p.roots)/2 || generation == 256
		large := open[:0]
		for _, r := range open {
			if seen := r.box.clipped(&p.view.rect); full || seen.side(0)*seen.side(1) <= side*side {
				done = append(done, r)
			} else {
				large = append(large, r)
			}
		}
		children := make([][]root, len(large))
		inRuns(len(large), func(i int) { children[i] = p.childRoots(large[i]) })
		open = nil
		for _, family := range children {
			open = appendPointers(open, family)
		}
	}
	if merging {
		done = slices.DeleteFunc(done, func(r *root) bool { return twins[r.fingerprint] < r.copy })
	}
	slices.SortStableFunc(done, func(a, b *root) int { return int(a.copy - b.copy) })
	p.roots = make([]root, len(done))
	for i, r := range done {
		p.roots[i] = *r
	}
}

func appendPointers(pointers []*root, roots []root) []*root {
	for i := range roots {
		pointers = append(pointers, &roots[i])
	}
	return pointers
}

// childRoots returns the children of a root that may be in view.
func (p *Plan) childRoots(parent *root) (children []root) {
	w := p.borrowWalker()
	defer walkers.Put(w)
	allowance := parent.allowance
	children = make([]root, 0, min(len(p.measure.Children[parent.shape]), 4))
	if p.Ink {
		allowance = w.expand(&parent.part)[0].allowance
	}
	for k, chance := range p.measure.Children[parent.shape] {
		if chance == 0 {
			continue
		}
		if r, seen := w.childRoot(parent, k, &p.view); seen {
			r.allowance = allowance
			children = append(children, r)
		}
	}
	return children
}

// twins has, for each fingerprint, the first copy that has a part with it.
type twins map[uint64]int32

// admit drops the roots that coincide with one of the same copy or an earlier one.
func (t twins) admit(p *planner, roots []*root) []*root {
	inRuns(len(roots), func(i int) { roots[i].fingerprint = p.fingerprint(&roots[i].part) })
	return slices.DeleteFunc(roots, func(r *root) bool {
		// A part that is not yet placed may have no numbers to tell it from another.
		if r.bend != nil && r.bend.wild {
			t[r.fingerprint] = math.MaxInt32
			return false
		}
		if first, known := t[r.fingerprint]; known && first <= r.copy {
			return true
		}
		t[r.fingerprint] = r.copy
		return false
	})
}
