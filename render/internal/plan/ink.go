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
	if w.findLine(pt, b, seen, w.thickness, l) {
		return drawStroke, 0
	}
	if w.endsAsStrokes(pt) {
		pt.allowance = crowdedPoints // a graph does not overlap itself, however wild its ancestors were
	}
	size, spare := b.size(), w.canSpare(pt)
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
	need := w.perCell() * greater(w.rarestCell(pt, seen, cells), lesser(tip, tipCells*cells)/2)
	return drawPoints, lesser(need, allowed)
}

// perCell is the points for a piece's least likely cell.
func (p *planner) perCell() float64 {
	if p.random {
		return randomPerCell
	}
	return pointsPerCell
}

// canSpare reports whether a part's allowance leaves enough for children that overlap.
func (p *planner) canSpare(pt *part) bool { return pt.allowance > 2*p.perCell() }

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
func (w *walker) allow(roots []root) {
	if !w.Ink || w.whole {
		return
	}
	sum := 0.0
	for i := range roots {
		sum += w.cellsInView(&roots[i].part, &roots[i].box)
	}
	for i := range roots {
		roots[i].allowance = crowdedPoints
		if !w.endsAsStrokes(&roots[i].part) {
			// A copy that does not overlap itself can still have several roots as large as the view.
			roots[i].allowance *= min(1, 4*w.view.cells()/sum)
		}
	}
}
