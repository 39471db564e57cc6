package plan

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

const (
	// lightPoints is how few points make a part not worth cutting.
	lightPoints = 2048
	// largestPiece is the size in pixels up to which float32 places a piece's points well.
	largestPiece = 4096
	// maxLevel stops the cutting of a map whose ratio is all but 1.
	maxLevel = 1 << 14
)

// A walker cuts parts into pieces, on one goroutine. How it cuts a part never depends on its focus
// or on what is hidden: those only let it pass over what cannot matter.
type walker struct {
	*Plan
	focus limits
	// ceiling, if not nil, says what is hidden.
	ceiling *ceiling
	// A part is put off if it lies deeper than horizon, in later; or if it is as many cuts from its
	// root as lastLevel, or the walker is full, in unfinished.
	horizon           float64
	lastLevel         int32
	later, unfinished []waiting

	// These are the pieces so far, their rows, and their points. With random sampling, sources has
	// the part that each is of.
	pieces  []device.Piece
	rows    []float32
	points  uint64
	sources []source

	// The parts that are being cut have their rows and their children on these stacks.
	numbers                []float64
	parts                  []part
	numbersUsed, partsUsed int

	abacus abacus
}

// A waiting part has its own rows, and knows its least depth.
type waiting struct {
	part
	near float64
}

var walkers = sync.Pool{New: func() any { return new(walker) }}

// borrowWalker returns one that sees the whole picture. It goes back to walkers.
func (p *Plan) borrowWalker() *walker {
	w := walkers.Get().(*walker)
	w.reset(p, p.view)
	return w
}

func (w *walker) reset(p *Plan, focus limits) {
	if w.Plan != p {
		w.abacus.spare = nil // another plan's rows may have another length
	}
	w.Plan, w.focus, w.ceiling = p, focus, nil
	w.horizon, w.lastLevel = math.Inf(1), math.MaxInt32
	w.later, w.unfinished = w.later[:0], w.unfinished[:0]
	w.release([2]int{})
	w.empty()
}

func (w *walker) empty() {
	w.pieces, w.rows, w.sources, w.points = w.pieces[:0], w.rows[:0], w.sources[:0], 0
}

// full reports whether the walker has enough for one batch.
func (w *walker) full() bool { return len(w.pieces) >= 1<<14 || w.points >= 1<<27 }

// take returns room for some numbers, until the stacks are released to an earlier mark.
func (w *walker) take(count int) []float64 {
	w.numbersUsed += count
	if w.numbersUsed > len(w.numbers) {
		w.numbers = make([]float64, 2*w.numbersUsed+1024) // what is in use stays in the old one
	}
	return w.numbers[w.numbersUsed-count : w.numbersUsed : w.numbersUsed]
}

func (w *walker) takeParts(count int) []part {
	w.partsUsed += count
	if w.partsUsed > len(w.parts) {
		w.parts = make([]part, 2*w.partsUsed+64)
	}
	return w.parts[w.partsUsed-count : w.partsUsed : w.partsUsed]
}

func (w *walker) mark() [2]int { return [2]int{w.numbersUsed, w.partsUsed} }

func (w *walker) release(mark [2]int) { w.numbersUsed, w.partsUsed = mark[0], mark[1] }

// visit cuts a part, as far as it can be seen.
func (w *walker) visit(pt *part) {
	b, seen := w.see(pt, &w.focus)
	switch {
	case !seen || w.ceiling != nil && w.ceiling.hides(&b.rect, w.leastKey(pt, b.near)):
	case b.near > w.horizon:
		w.later = append(w.later, keep(pt, b.near))
	case pt.level >= w.lastLevel || w.full():
		w.unfinished = append(w.unfinished, keep(pt, b.near))
	case pt.due > 0:
		w.deal(pt, &b)
	default:
		w.cover(pt, &b)
	}
}

func keep(pt *part, near float64) waiting {
	kept := waiting{*pt, near}
	kept.rows = slices.Clone(pt.rows)
	return kept
}

// deal gives out a part's points: as one piece if it is small and a cloud has enough, and otherwise
// to its children.
func (w *walker) deal(pt *part, b *box) {
	size := b.size()
	// A patch has one colour, so lumped copies cannot share one.
	if !w.Ink && !pt.lumped && pt.patch.Size[0] == 0 && size <= largestPiece && w.fitsPatch(&b.rect) && w.exact(pt) {
		pt.patch = w.boxOf(pt, &b.rect)
	}
	mark := w.mark()
	drawable := w.shapeOf(pt).Sowable && (w.whole || w.exact(pt))
	uncut := w.whole || pt.level >= maxLevel || size < 1e-6
	small := pt.patch.Size[0] > 0 || size <= largestPiece && (w.Ink || pt.due <= lightPoints)
	switch {
	case drawable && pt.due <= w.mostPoints && (small || uncut):
		w.addPiece(pt, b)
	case drawable && uncut:
		halves := w.takeParts(2)
		for i := range halves {
			halves[i] = *pt
			halves[i].due, halves[i].seed = (pt.due+uint64(i))/2, mix(pt.seed, uint64(i))
			w.visit(&halves[i])
		}
	case pt.level < 2*maxLevel:
		child, rows := &w.takeParts(1)[0], w.take(len(pt.rows))
		w.eachShare(pt, func(k int, due uint64) {
			*child = w.child(pt, k, rows)
			child.due = due
			w.visit(child)
		})
	}
	w.release(mark)
}

// unit is how many of the pieces' units make a pixel, and rounding what is added to a place.
func (p *planner) unit() (unit, rounding float64) {
	if p.Ink {
		return device.NodesPerPixel, 0.5
	}
	return 1, 0
}

// boxOf returns a piece with the box of a rectangle, as far as that is in view.
func (p *planner) boxOf(pt *part, r *rect) (piece device.Piece) {
	unit, rounding := p.unit()
	for axis, side := range p.view.rect {
		spare := 1e-3 + 1e-6*r.side(axis)
		if pt.bend != nil {
			spare += inkSlack
		}
		low := greater(side[0]*unit, math.Floor((r[axis][0]-spare)*unit+rounding))
		high := lesser(side[1]*unit, math.Floor((r[axis][1]+spare)*unit+rounding)+1)
		piece.Origin[axis], piece.Size[axis] = int32(low), int32(greater(high-low, 0))
	}
	return piece
}

func (w *walker) addPiece(pt *part, b *box) {
	piece := pt.patch
	if piece.Size[0] == 0 {
		piece = w.boxOf(pt, &b.rect)
	}
	piece.Count = uint32(pt.due)
	if !w.random {
		// Any aligned block of a cloud is stratified, and the piece takes one at random.
		block := uint32(1) << bits.Len32(piece.Count-1)
		piece.First = w.clouds[pt.shape] + uint32(pt.seed>>8)&(w.cloudSize-1)&^(block-1)
	}
	w.add(piece, pt, pt.rows, source{shape: pt.shape, seed: uint32(pt.seed), bend: pt.bend})
}

// add appends a piece. Its rows become relative to the corner of its box, which is what lets
// float32 serve at any zoom.
func (w *walker) add(piece device.Piece, pt *part, rows []float64, from source) {
	if piece.Size[0] == 0 || piece.Size[1] == 0 {
		return
	}
	piece.Tag = w.tagOf(pt)
	unit, rounding := w.unit()
	at := len(w.rows)
	w.rows = slices.Grow(w.rows, len(rows))[:at+len(rows)]
	out, stride := w.rows[at:], w.width+1
	var scratch [form.MaxDim + 1]float64
	weight := scratch[:stride]
	weight[w.width] = 1
	if w.rowCount == device.DeepRows {
		weight = w.row(rows, device.RowW)
		for j, v := range rows[device.FlatRows*stride:] {
			out[device.FlatRows*stride+j] = float32(greater(-1e30, lesser(v, 1e30)))
		}
		if !w.Valued {
			clear(out[device.RowValue*stride:][:stride])
			out[device.RowValue*stride+w.width] = float32(piece.Tag%device.Shades) + 0.5
		}
	}
	for axis := range 2 {
		shift := rounding - float64(piece.Origin[axis])
		for j, v := range w.row(rows, axis) {
			out[axis*stride+j] = float32(v*unit + shift*weight[j])
		}
	}
	w.pieces, w.points = append(w.pieces, piece), w.points+uint64(piece.Count)
	if w.random {
		w.sources = append(w.sources, from)
	}
}

func (p *Plan) tagOf(pt *part) uint32 {
	switch {
	case p.Tags != nil:
		return p.Tags[pt.copy]
	case p.Ink:
		return uint32(pt.copy)
	}
	return 0
}

// leastKey is one that no point of a part of ink can go below.
func (p *Plan) leastKey(pt *part, near float64) uint32 {
	switch {
	case p.Space():
		// A stroke may lie a little in front of its part.
		return uint32(greater(near-p.depthUnit()-1, 0)) << (device.ShadeBits + 4)
	case p.Valued:
		return 0
	}
	return p.tagOf(pt) << 4
}

// depthUnit is the depth of a pixel, or else the finest that a key tells apart.
func (p *planner) depthUnit() float64 { return greater(p.PixelDepth, 1) }
