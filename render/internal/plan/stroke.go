package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// hair is the thickness in pixels below which a part is drawn as a straight line.
	hair = 0.25
	// rulerLength is the most marks in one piece of a stroke.
	rulerLength = 256
)

// A line is a thin part. Each row has the value base + slope·t, where t runs from one end to the
// other and is the place in pixels along one axis of the picture.
type line struct {
	along       int
	from, to    float64
	base, slope [device.DeepRows]float64
}

// at is the place of t in the picture.
func (p *planner) at(l *line, t float64) [2]float64 {
	x, y := l.base[device.RowX]+l.slope[device.RowX]*t, l.base[device.RowY]+l.slope[device.RowY]*t
	if !p.perspective {
		return [2]float64{x, y}
	}
	w := l.base[device.RowW] + l.slope[device.RowW]*t
	return [2]float64{x / w, y / w}
}

// regress returns the multiple of the long row that is nearest to another, and how far that is.
func regress(row, long []float64, square float64) (slope, off float64) {
	if square > 0 {
		for j, v := range long {
			slope += v * row[j]
		}
		slope /= square
	}
	for j, v := range long {
		off += math.Abs(row[j] - slope*v)
	}
	return slope, off
}

// isStroke reports whether a root of ink will be drawn as one.
func (w *walker) isStroke(r *root) bool {
	if !w.Ink || w.whole || r.wide != nil || !w.exact(&r.part) {
		return false
	}
	defer w.release(w.mark())
	return w.findLine(&r.part, &r.box, w.onScreen(r.rows), hair, &line{})
}

// findLine reports whether a part is thin, unbroken, and sure of where it ends. Drawing those as
// lines is what keeps the thin, tall pieces of a rough graph few, and smooth curves free of noise.
func (w *walker) findLine(pt *part, b *box, seen []float64, thickness float64, l *line) bool {
	l.along = 0
	if b.side(1) > b.side(0) {
		l.along = 1
	}
	shape, length := w.shapeOf(pt), b.side(l.along)
	if length*shape.Gap > 2*hair || w.perspective && length > rulerLength/device.CellsPerPixel {
		return false
	}
	long, square := w.row(seen, l.along)[:w.width], 0.0
	for _, v := range long {
		square += v * v
	}
	// A cell keeps one mark, so a graph needs no more than a stroke for each column of them.
	_, off := regress(w.row(seen, 1-l.along), long, square)
	if off > thickness/2 && (b.side(0) > 2*thickness || !w.endsAsStrokes(pt)) {
		return false
	}
	middle := w.row(seen, l.along)[w.width]
	for r := range w.rowCount {
		row := w.row(pt.rows, r)
		l.slope[r], off = regress(row, long, square)
		l.base[r] = row[w.width] - l.slope[r]*middle
		if r == device.RowValue && w.Valued && off > 2 || r == device.RowDepth && off > w.depthUnit()/2 {
			return false
		}
	}
	from, to := shape.Span(long)
	// An outline has the furthest points along each axis, so only the lesser factors are in doubt.
	norm, greatest := 0.0, 0.0
	for _, v := range long {
		norm, greatest = norm+math.Abs(v), greater(greatest, math.Abs(v))
	}
	doubt := shape.Margin * norm
	if !shape.Hull {
		doubt += 2 * (norm - greatest)
	}
	view := w.view.rect[l.along]
	fromMatters, toMatters := from+middle > view[0], to+middle < view[1]
	if doubt > hair && (fromMatters || toMatters) {
		if length > w.rootSize() {
			return false
		}
		if fromMatters {
			from = -w.climb(pt.shape, long, -1, -from)
		}
		if toMatters {
			to = w.climb(pt.shape, long, 1, to)
		}
	}
	l.from, l.to = from+middle, to+middle
	if !w.perspective {
		l.from, l.to = greater(l.from, view[0]), lesser(l.to, view[1])
	}
	return true
}

// climb improves on the greatest value that sign times some factors is known to take on a shape, by
// looking in its best child, and in that one's, while that gains anything.
func (w *walker) climb(shape int32, factors []float64, sign, best float64) float64 {
	const leastGain = 1.0 / 32
	defer w.release(w.mark())
	row, next, trial := w.take(w.width+1), w.take(w.width+1), w.take(w.width+1)
	for j, v := range factors {
		row[j] = sign * v
	}
	row[w.width] = 0
	for range 256 {
		children := w.atlas.Shapes[shape].Children
		most := math.Inf(-1)
		for k := range children {
			w.compose(trial, row, children[k].Matrix)
			if _, high := w.atlas.Shapes[children[k].Shape].Span(trial[:w.width]); high+trial[w.width] > most {
				most, shape = high+trial[w.width], int32(children[k].Shape)
				next, trial = trial, next
			}
		}
		if !(most > best+leastGain) {
			break
		}
		best, row, next = most, next, row
	}
	return best
}

// addStroke marks a line once in each cell along it, by pieces of the ruler.
func (w *walker) addStroke(pt *part, l *line) {
	const cell = 1.0 / device.CellsPerPixel
	first, step := (math.Floor(l.from/cell)+0.5)*cell, cell
	count := math.Floor(l.to/cell) - math.Floor(l.from/cell) + 1
	switch {
	case l.from > l.to:
		return
	case l.to-l.from < cell:
		first, count = (l.from+l.to)/2, 1
	case w.perspective:
		// The marks are further apart at the near end.
		count = math.Ceil(1.25 * count)
		first, step = l.from, (l.to-l.from)/(count-1)
	}
	for ; count > 0; count -= rulerLength {
		w.addRuler(pt, l, first, step, int(lesser(count, rulerLength)))
		first += rulerLength * step
	}
}

// addRuler adds so many marks, less any runs of them that are out of focus or hidden.
func (w *walker) addRuler(pt *part, l *line, first, step float64, count int) {
	const run = 32
	around := func(from, to int) rect {
		a, b := w.at(l, first+float64(from)*step), w.at(l, first+float64(to-1)*step)
		return rect{{lesser(a[0], b[0]), greater(a[0], b[0])}, {lesser(a[1], b[1]), greater(a[1], b[1])}}
	}
	all := around(0, count)
	if !all.overlaps(&w.focus.rect) {
		return
	}
	rows := w.take(len(pt.rows))
	clear(rows)
	for r := range w.rowCount {
		row := w.row(rows, r)
		row[0], row[w.width] = l.slope[r]*step, l.base[r]+l.slope[r]*first
	}
	piece := w.boxOf(pt, &all)
	flush := func(from, to int) {
		if to > from {
			piece.First, piece.Count = uint32(from), uint32(to-from)
			w.add(piece, pt, rows, source{shape: ruler})
		}
	}
	begun := 0
	for from := 0; from < count && w.ceiling != nil && count > run; from += run {
		to := min(from+run, count)
		near := l.base[device.RowDepth] + l.slope[device.RowDepth]*first
		near += lesser(l.slope[device.RowDepth]*step*float64(from), l.slope[device.RowDepth]*step*float64(to))
		if r := around(from, to); w.ceiling.hides(&r, w.leastKey(pt, near)) {
			flush(begun, from)
			begun = to
		}
	}
	flush(begun, count)
}
