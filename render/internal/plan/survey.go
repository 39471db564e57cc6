package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// mostInkPerPixel bounds the points that ink plans unasked, hidden ones included.
	mostInkPerPixel = 1 << 15
	// maxStrokes is about the most that a picture may have.
	maxStrokes = 1 << 29
	// So many points take no time beside the rest of a run. Ink that needs fewer gets up to
	// mostExtra times its need, and at least leastPoints, which finds the stray specks of a dust.
	freePoints, leastPoints, mostExtra = 1 << 18, 1 << 13, 8
	// Fewer strokes than this are placed twice as finely, for the same reason.
	freeStrokes = 1 << 13
)

// A survey is what some random descents have found of the pieces.
type survey struct {
	points, marks, strokes float64
	// starved is the points of pieces that their allowance kept large.
	starved float64
}

// estimateInk finds the size of the pieces, about how many points they need, and what share of
// those they get.
func (p *Plan) estimateInk() error {
	w := p.borrowWalker()
	defer walkers.Put(w)
	total := 0.0
	for i := range p.roots {
		p.roots[i].load = w.cellsInView(&p.roots[i].part, &p.roots[i].box)
		total += p.roots[i].load
	}
	if p.Space() {
		// The more that lies behind, the more it pays to cut finely and find what is hidden.
		p.pieceSize = max(leastInkSize, min(inkSize, inkSize*math.Cbrt(p.view.cells()/total)))
	}
	found := w.survey(total)
	if found.strokes > 0 && found.strokes < freeStrokes {
		p.thickness /= 2
		found = w.survey(total)
	}
	if found.strokes > maxStrokes {
		return p.tooMuchWork()
	}
	if found.starved > found.points/4 {
		p.warn("few points reach some parts of the set, as when maps overlap heavily, so the ink may fall short there")
		// Pieces that share a cloud would share its few outlying points too.
		p.random = p.random || p.Sampling == Auto
	}
	needed, most := found.points+found.marks, mostInkPerPixel*p.pixelCount()
	extra := 0.0
	if found.points > 0 {
		extra = max(min(freePoints-needed, (mostExtra-1)*found.points), leastPoints-needed, 0)
	}
	points := min(needed+extra, most)
	if asked := float64(p.Request.Points); asked > 0 {
		points = asked
	} else if found.points > 2*most {
		p.warn("the ink may be speckled: it got %.3g points, and `points %.3g` would finish it", most, needed)
	}
	if points != needed && found.points > 0 {
		p.share = (points - min(found.marks, points/2)) / found.points
	}
	p.Points = uint64(math.Ceil(points))
	for i := range p.roots {
		p.roots[i].load *= points / total / p.share
	}
	return nil
}

// survey descends from the roots in proportion to their loads, which sum to total.
func (w *walker) survey(total float64) survey {
	const descents = 192
	var found survey
	sum, taken := 0.0, 0
	for i := range w.roots {
		r := &w.roots[i]
		sum += r.load
		for ; float64(taken)+0.5 < descents*sum/total; taken++ {
			w.descend(r.part, mix(0, uint64(taken)), total/descents/r.load, &found)
		}
	}
	return found
}

// descend follows random children down to one piece, and adds that to a survey as many times as it
// stands for. This is Knuth's estimate of the size of a tree.
func (w *walker) descend(pt part, seed uint64, weight float64, found *survey) {
	defer w.release(w.mark())
	for {
		b, seen := w.see(&pt, &w.focus)
		if !seen {
			return
		}
		var l line
		decided, need := w.judge(&pt, &b, &l)
		switch decided {
		case drawStroke:
			found.strokes += weight
			found.marks += weight * greater(1, (l.to-l.from)*device.CellsPerPixel)
		case drawPoints:
			found.points += weight * need
			if !w.canSpare(&pt) && b.size() > min(2*inkSize, w.view.size()/4) {
				found.starved += weight * need
			}
		case cutFurther, leaveOut:
		}
		if decided != cutFurther {
			return
		}
		seed = mix(seed, 0)
		child, chance := w.pickChild(w.expand(&pt), fraction(seed))
		if child == nil {
			return
		}
		pt, weight = *child, weight/chance
	}
}

// pickChild takes one of those in focus, each with a chance that follows its cells.
func (w *walker) pickChild(children []part, choice float64) (child *part, chance float64) {
	cells, total := w.take(len(children)), 0.0
	for k := range children {
		cells[k] = 0
		if b, seen := w.see(&children[k], &w.focus); seen {
			cells[k] = w.cellsInView(&children[k], &b)
		}
		total += cells[k]
	}
	choice *= total
	for k, own := range cells {
		if choice < own {
			return &children[k], own / total
		}
		choice -= own
	}
	return nil, 0
}
