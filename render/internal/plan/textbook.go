package plan

import (
	"context"
	"slices"
)

// textbook plans one whole chaos game for each word of the full length (Barnsley and Vince, "Fractal
// continuation", Theorem 5.4(4)). In ink each has the same points, and in density they go by mass. It
// is the baseline that the planner is measured against.
func (p *Plan) textbook(ctx context.Context) error {
	if p.Form.Curved() {
		return &Refusal{"kind", "the textbook method is there only for maps that are matrices"}
	}
	t, words, err := p.newTree()
	if err != nil {
		return err
	}
	words, err = t.listWords(ctx, words, func(*word) bool { return false })
	if err != nil {
		return err
	}
	longest := words[len(words)-1].length
	for _, w := range slices.DeleteFunc(words, func(w word) bool { return w.length < longest }) {
		if w.wide != nil {
			return &Refusal{"window", "the textbook method cannot magnify this much"}
		}
		w.copy, w.box.rect = int32(len(p.Copies)), p.view.rect
		if p.Ink {
			w.logMass = 0
		}
		p.Copies, p.roots = append(p.Copies, Copy{Branch: w.branch, Wall: w.lens > 0}), append(p.roots, w.root)
	}
	return nil
}
