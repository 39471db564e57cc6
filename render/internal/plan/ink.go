package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

const (
	// inkSize is the size in pixels that ink is cut to, and leastInkSize that where most is hidden.
	inkSize, leastInkSize = 48, 8
	// These are the points for a piece's least likely cell. Stratified ones leave fewer gaps.
	pointsPerCell, randomPerCell = 2.5, 6
	// crowdedPoints is the most that one copy spends on a cell where its parts overlap.
	crowdedPoints = 48
	// mostInkPerPixel bounds the points that ink plans unasked, hidden ones included.
	mostInkPerPixel = 1 << 15
	// maxStrokes is about the most that a picture may have.
	maxStrokes = 1 << 29
)

// A verdict says what becomes of a part of ink.
type verdict int

const (
	cutFurther verdict = iota
	drawStroke
	drawPoints
	leaveOut
)

// cover draws a part of ink as a stroke, or gives it the points that it needs, or cuts it.
func (w *walker) cover(pt *part, b *box) {
	mark := w.mark()
	var l line
	switch decided, need := w.judge(pt, b, &l); decided {
	case drawStroke:
		w.addStroke(pt, &l)
	case drawPoints:
		// The seed comes from the place, so that parts which coincide have the same points.
		corner := w.boxOf(pt, &b.rect).Origin
		pt.seed = mix(mix(w.Seed, uint64(corner[0])), uint64(corner[1]))
		pt.due = uint64(need*w.share + fraction(pt.seed))
		if pt.due > 0 {
			w.deal(pt, b)
		}
	case cutFurther:
		children := w.expand(pt)
		for i := range children {
			w.visit(&children[i])
		}
	case leaveOut:
	}
	w.release(mark)
}

// judge returns the points that a part needs, if it is to be drawn so, or fills in its line.
func (w *walker) judge(pt *part, b *box, l *line) (verdict, float64) {
	seen := w.onScreen(pt.rows)
	if !w.exact(pt) {
		if pt.level >= maxLevel || pt.allowance*w.cells(seen) < 1 {
			return leaveOut, 0
		}
		return cutFurther, 0
	}
	if w.findLine(pt, b, seen, hair, l) {
		return drawStroke, 0
	}
	size, perCell := b.size(), pointsPerCell
	if w.random {
		perCell = randomPerCell
	}
	spare := pt.allowance > 2*perCell
	if !w.shapeOf(pt).Sowable || size > largestPiece || size > w.pieceSize && spare && pt.level < maxLevel {
		return cutFurther, 0
	}
	cells := w.cells(seen)
	allowed := pt.allowance * cells
	// A tip is reached by one map again and again, which may be far less likely than its size.
	// Smaller parts have shorter tips.
	const shortestTip, tipCells = 4, 4
	tip := roughPower(size, w.measure.Spikiness)
	switch {
	case pt.level >= maxLevel:
	case size > w.pieceSize && allowed > 4*lightPoints:
		return cutFurther, 0
	case spare && size > shortestTip && tip > tipCells*cells:
		return cutFurther, 0
	}
	need := perCell * greater(w.rarestCell(pt, seen, cells), lesser(tip, tipCells*cells)/2)
	return drawPoints, lesser(need, allowed)
}

// onScreen returns rows that give a part's extent in pixels: across, down and, in space, half its
// depth, since what is in front must be found to hide what is behind. Perspective is taken as it
// is at the part's middle.
func (w *walker) onScreen(rows []float64) []float64 {
	stride := w.width + 1
	if !w.Space() {
		return rows[:2*stride]
	}
	out, weight := w.take(3*stride), w.row(rows, device.RowW)
	scale := 1 / greater(weight[w.width], device.Nearest)
	for axis := range 2 {
		row := w.row(rows, axis)
		middle := row[w.width] * scale
		for j, v := range row[:w.width] {
			out[axis*stride+j] = (v - middle*weight[j]) * scale
		}
		out[axis*stride+w.width] = middle
	}
	scale = 0.5 / w.depthUnit()
	for j, v := range w.row(rows, device.RowDepth) {
		out[2*stride+j] = v * scale
	}
	return out
}

// cells estimates how many a part covers, from its length and breadth and the set's dimension.
func (p *planner) cells(seen []float64) float64 {
	var xx, xy, yy float64
	xs, ys := p.row(seen, 0)[:p.width], p.row(seen, 1)[:p.width]
	for j, x := range xs {
		xx, xy, yy = xx+x*x, xy+x*ys[j], yy+ys[j]*ys[j]
	}
	// These are the sum of the squares of the singular values, and that of their products in pairs.
	sum, pairs := xx+yy, xx*yy-xy*xy
	if p.Space() {
		var xz, yz, zz float64
		for j, z := range p.row(seen, 2)[:p.width] {
			xz, yz, zz = xz+xs[j]*z, yz+ys[j]*z, zz+z*z
		}
		pairs += sum*zz - xz*xz - yz*yz
		sum += zz
	}
	const scale = 2 * device.CellsPerPixel
	square := (sum + math.Sqrt(greater(sum*sum-4*pairs, 0))) / 2
	length := scale * math.Sqrt(square)
	if !(length > 1) {
		return 1
	}
	breadthSquared := scale * scale * pairs / square
	if !(breadthSquared > 1) {
		return length
	}
	return length * roughPower(breadthSquared, (p.measure.Dimension-1)/2)
}

// roughPower is x^y to within about a tenth, for x ≥ 1. A float's bits are nearly its logarithm.
func roughPower(x, y float64) float64 {
	const one = 0x3ff << 52
	exponent := lesser(float64(int64(math.Float64bits(greater(x, 1))-one))*y, 512<<52)
	return math.Float64frombits(uint64(int64(exponent)) + one)
}

// rarestCell estimates how many points it takes to reach a part's least likely cell once, by
// following the child that has the most cells for its chance.
func (w *walker) rarestCell(pt *part, seen []float64, even float64) float64 {
	const levels, mostUneven = 4, 6
	shape, cells := pt.shape, even
	most, odds := even, 1.0
	best, trial, spare := w.take(len(seen)), w.take(len(seen)), w.take(len(seen))
	for level := 0; level < levels && cells > 16; level++ {
		children, chances := w.atlas.Shapes[shape].Children, w.measure.Children[shape]
		if children[0].Edge == form.NoEdge {
			return 3 * even // there are too many to follow
		}
		worst, need := 0, 0.0
		for k := range children {
			w.compose(trial, seen, children[k].Matrix)
			if own := w.cells(trial); own > need*chances[k] {
				worst, need, cells = k, own/chances[k], own
				best, trial = trial, best
			}
		}
		most, odds, shape = greater(most, odds*need), odds/chances[worst], int32(children[worst].Shape)
		seen, best, spare = best, spare, best
	}
	return lesser(most, mostUneven*even)
}

// expand returns all the children of a part of ink. Where they have more cells than their parent
// they overlap, and each cell is allowed fewer points. That bounds the work on any set.
func (w *walker) expand(pt *part) []part {
	children := w.takeParts(len(w.shapeOf(pt).Children))
	for k := range children {
		children[k] = w.child(pt, k, w.take(len(pt.rows)))
	}
	if w.endsAsStrokes(pt) {
		return children
	}
	mark, sum := w.mark(), 0.0
	for k := range children {
		if c := &children[k]; c.bend != nil && c.bend.wild {
			w.refit(c)
		}
		sum += w.cells(w.onScreen(children[k].rows))
	}
	allowance := lesser(crowdedPoints, pt.allowance*w.cells(w.onScreen(pt.rows))/sum)
	// The box of wild formulas says little of their size, so only a run of such cuts counts.
	if pt.bend != nil && pt.bend.wild {
		allowance = greater(allowance, pt.allowance/1.5)
	}
	w.release(mark)
	for k := range children {
		children[k].allowance = allowance
	}
	return children
}

// endsAsStrokes reports whether a part is of an unbroken graph, which takes a stroke or two for each
// column of cells at the most.
func (p *planner) endsAsStrokes(pt *part) bool {
	return p.Graph() && !p.Valued && p.shapeOf(pt).Gap == 0 && (pt.bend == nil || !pt.bend.wild)
}

// cellsInView is cells, but no more than a part's box has in view.
func (w *walker) cellsInView(pt *part, b *box) float64 {
	defer w.release(w.mark())
	cells := w.cells(w.onScreen(pt.rows))
	if b.inside(&w.view.rect) {
		return cells
	}
	within := b.clipped(&w.view.rect)
	return lesser(cells, within.cells())
}

// allow gives the roots of one copy their allowance.
func (p *Plan) allow(roots []root) {
	if !p.Ink || p.whole {
		return
	}
	w := walkers.Get().(*walker)
	defer walkers.Put(w)
	w.reset(p, p.view)
	sum := 0.0
	for i := range roots {
		sum += w.cellsInView(&roots[i].part, &roots[i].box)
	}
	for i := range roots {
		roots[i].allowance = crowdedPoints
		if !p.endsAsStrokes(&roots[i].part) {
			// A copy that does not overlap itself can still have several roots as large as the view.
			roots[i].allowance *= min(1, 4*p.view.cells()/sum)
		}
	}
}

// A survey is what some random descents have found of the pieces.
type survey struct {
	points, marks, strokes float64
	// starved is the points of pieces that their allowance kept large.
	starved float64
}

// estimateInk finds the size of the pieces, about how many points they need, and what share of
// those they get.
func (p *Plan) estimateInk() error {
	w := walkers.Get().(*walker)
	defer walkers.Put(w)
	w.reset(p, p.view)
	total := 0.0
	for i := range p.roots {
		p.roots[i].load = w.cellsInView(&p.roots[i].part, &p.roots[i].box)
		total += p.roots[i].load
	}
	if p.Space() {
		// The more that lies behind, the more it pays to cut finely and find what is hidden.
		p.pieceSize = max(leastInkSize, min(inkSize, inkSize*math.Cbrt(p.view.cells()/total)))
	}
	const descents = 192
	var found survey
	sum, taken := 0.0, 0
	for i := range p.roots {
		r := &p.roots[i]
		for sum += r.load; float64(taken)+0.5 < descents*sum/total; taken++ {
			w.descend(r.part, mix(0, uint64(taken)), total/descents/r.load, &found)
		}
	}
	if found.strokes > maxStrokes {
		return p.tooMuchWork()
	}
	if found.starved > found.points/4 {
		p.warn("the maps overlap heavily, so few points reach the edges of the set, and the ink may fall short there")
	}
	needed, most := found.points+found.marks, mostInkPerPixel*p.pixelCount()
	points := min(needed, most)
	if asked := float64(p.Request.Points); asked > 0 {
		points = asked
	} else if found.points > 2*most {
		p.warn("the ink may be speckled: it got %.3g points, and --points %.3g would finish it", most, needed)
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
			if b.size() > 2*inkSize {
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
