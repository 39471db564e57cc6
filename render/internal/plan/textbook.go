package plan

import (
	"fmt"
	"math"
)

// textbook plans one whole chaos game for each word of the full length, with the
// same points for each (Barnsley and Vince, "Fractal continuation", Theorem
// 5.4(4)); for density, with unequal weights, they go by mass. It is the baseline that the planner is measured against.
func (p *planner) textbook() error {
	t, err := p.newTree()
	if err != nil {
		return err
	}
	words := []word{t.start}
	for length := range t.depth {
		var next []word
		for _, w := range words {
			if next = p.extend(next, t, w, length); len(next) > maxWords {
				return &Refusal{"depth", fmt.Sprintf("the textbook method would play more than %d games", maxWords)}
			}
		}
		words = next
	}
	// With no bounds, each piece's box is the whole view.
	unbounded := *p
	unbounded.shape = &shape{}
	c := cutter{planner: &unbounded}
	for i, w := range words {
		r := wideRoot(w.toPixel.then(t.frame))
		if r.exact != nil || math.IsInf(r.m.size(), 0) {
			return &Refusal{"window", "the textbook method cannot magnify this much"}
		}
		r.rank, c.root = uint32(i), &r
		p.plan.Copies = append(p.plan.Copies, Copy{Branch: w.branch})
		weight := w.logMass
		if p.Ink {
			weight = unsurePoints * float64(p.pixels()) / float64(len(words))
		}
		c.keep(&r.m, weight, mix(p.Seed, uint64(i)))
	}
	return nil
}
