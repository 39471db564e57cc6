package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
)

// This file brings one copy down from its own size, which may be beyond float64, to that of the
// picture.

const (
	// The most parts of one copy that are followed while they are larger than the picture, in
	// float64 and in extended precision.
	crowd, wideCrowd = 1 << 14, 1 << 10
	// A crowd this near to the size of a root, as a power of 2, is taken as it is.
	bulkyBits = 3
	// wholeSize is the largest copy, in pixels, that float32 draws uncut, and wholeSide the largest
	// picture of such copies.
	wholeSize, wholeSide = 1 << 19, 1 << 15
)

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
	child.rows, child.level, child.due = slices.Clone(child.rows), 0, 0
	return root{
		part:    child,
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
		return &Refusal{"window", "no bound on this system's parts was found, as when it contracts only on average, " +
			"so it cannot be magnified this much; widen the window or lower the depth"}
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
