package plan

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// A part is a shape of the atlas, placed in the picture.
type part struct {
	// rows take the shape's coordinates to those of a piece, in pixels.
	rows        []float64
	shape, copy int32
	// level counts the cuts since the part was a root.
	level int32
	// lumped is set for a group that stands for several copies of the attractor's own. Those are
	// the plan's first, and each has the index of its map.
	lumped bool
	seed   uint64
	// bend is nil unless the rows are a fit to formulas.
	bend *bend
	// due is the number of points. Ink has none until the part is small enough to judge its need.
	due uint64
	// allowance is the most points that ink may spend on a cell. It falls where parts overlap.
	allowance float64
	// patch is the box of the first ancestor that fitted one, or has no size.
	patch device.Piece
}

// A box holds a part.
type box struct {
	rect
	// near is the least depth, in space.
	near float64
}

func (p *planner) row(rows []float64, r int) []float64 { return rows[r*(p.width+1):][:p.width+1] }

func (p *planner) shapeOf(pt *part) *form.Shape { return &p.atlas.Shapes[pt.shape] }

// reach is half the extent of a row over the cube.
func reach(row []float64) (sum float64) {
	for _, v := range row[:len(row)-1] {
		sum += math.Abs(v)
	}
	return sum
}

// compose sets out to rows∘matrix.
func (p *planner) compose(out, rows, matrix []float64) {
	if p.width == 2 {
		m := (*[6]float64)(matrix)
		for at := 0; at+3 <= len(rows); at += 3 {
			row, to := (*[3]float64)(rows[at:]), (*[3]float64)(out[at:])
			to[0], to[1], to[2] = row[0]*m[0]+row[1]*m[3], row[0]*m[1]+row[1]*m[4], row[0]*m[2]+row[1]*m[5]+row[2]
		}
		return
	}
	stride := p.width + 1
	for at := 0; at < len(rows); at += stride {
		row, to := rows[at:][:stride], out[at:][:stride]
		for j := range to {
			sum := 0.0
			for k, v := range row[:p.width] {
				sum += v * matrix[k*stride+j]
			}
			to[j] = sum
		}
		to[p.width] += row[p.width]
	}
}

// child returns a part's child of index k, whose rows it writes in the memory given.
func (p *planner) child(pt *part, k int, rows []float64) part {
	c := &p.shapeOf(pt).Children[k]
	out := *pt
	out.rows, out.shape, out.level, out.seed = rows, int32(c.Shape), pt.level+1, mix(pt.seed, uint64(k))
	if pt.lumped {
		out.copy, out.lumped = int32(c.Label), c.Edge == form.NoEdge
	}
	if !p.whole || pt.bend == nil {
		p.compose(rows, pt.rows, c.Matrix)
	} else {
		copy(rows, pt.rows)
	}
	if pt.bend != nil {
		out.bend = p.bendOf(pt, c)
	}
	return out
}

// see bounds a part, and reports whether it may be within some limits. It fits formulas afresh
// where that is needed.
func (p *planner) see(pt *part, within *limits) (box, bool) {
	if p.whole {
		return box{rect: p.view.rect}, true
	}
	if pt.bend != nil {
		return p.seeBent(pt, within)
	}
	return p.locate(pt.rows, [2]float64{}, within)
}

// locate is see for rows that are right to within some slack.
func (p *planner) locate(rows []float64, slack [2]float64, within *limits) (b box, seen bool) {
	const rounding = 1e-14
	for axis := range b.rect {
		row := p.row(rows, axis)
		middle, half := row[p.width], reach(row)
		slack[axis] += rounding * (half + math.Abs(middle))
		b.rect[axis] = [2]float64{middle - half - slack[axis], middle + half + slack[axis]}
	}
	if p.Space() {
		depth := p.row(rows, device.RowDepth)
		deep := reach(depth) * (1 + rounding)
		b.near = depth[p.width] - deep
		if b.near >= within.furthest || depth[p.width]+deep < 0 {
			return b, false
		}
		if p.perspective && !p.divide(&b.rect, rows, slack, within.nearest) {
			return b, false
		}
	}
	if !b.overlaps(&within.rect) {
		return b, false
	}
	return b, b.inside(&within.rect) || !p.parted(rows, slack, &within.rect)
}

// divide turns the bounds of X and Y into those of X/W and Y/W. It reports whether any of the part
// is in front of the camera.
func (p *planner) divide(bounds *rect, rows []float64, slack [2]float64, nearest float64) bool {
	w := p.row(rows, device.RowW)
	least, most := greater(w[p.width]-reach(w), nearest), w[p.width]+reach(w)
	if most <= nearest {
		return false
	}
	for axis, side := range bounds {
		// Measured from the part's own middle, the numerator hardly varies with W.
		middle, row := (side[0]+side[1])/(least+most), p.row(rows, axis)
		offset, half := row[p.width]-middle*w[p.width], slack[axis]
		for j, v := range row[:p.width] {
			half += math.Abs(v - middle*w[j])
		}
		low, high := offset-half, offset+half
		bounds[axis] = [2]float64{middle + lesser(low/least, low/most), middle + greater(high/least, high/most)}
	}
	return true
}

// parted reports whether a line along one of a part's axes parts it from a rectangle. That finds
// the long, slanting parts whose boxes hold much that they do not.
func (p *planner) parted(rows []float64, slack [2]float64, r *rect) bool {
	var centred [2][form.MaxDim + 1]float64
	var half [2]float64
	for axis := range centred {
		middle := (r[axis][0] + r[axis][1]) / 2
		copy(centred[axis][:], p.row(rows, axis))
		half[axis] = r.side(axis) / 2
		if p.perspective {
			w := p.row(rows, device.RowW)
			for j, v := range w {
				centred[axis][j] -= middle * v
			}
			half[axis] *= w[p.width] + reach(w)
		} else {
			centred[axis][p.width] -= middle
		}
		half[axis] += slack[axis]
	}
	xs, ys := centred[0][:p.width], centred[1][:p.width]
	for j := range min(p.width, 3) {
		across, down := ys[j], -xs[j]
		room := math.Abs(across)*half[0] + math.Abs(down)*half[1]
		for k := range xs {
			room += math.Abs(across*xs[k] + down*ys[k])
		}
		if math.Abs(across*centred[0][p.width]+down*centred[1][p.width]) > room {
			return true
		}
	}
	return false
}

// pointOf is where rows put a point of their shape, in pixels.
func (p *planner) pointOf(rows, point []float64) (x, y float64) {
	x, y = form.Dot(p.row(rows, device.RowX), point), form.Dot(p.row(rows, device.RowY), point)
	if !p.perspective {
		return x, y
	}
	w := form.Dot(p.row(rows, device.RowW), point)
	if !(w > device.Nearest) {
		return math.NaN(), math.NaN()
	}
	return x / w, y / w
}

// fingerprint is the same for parts that coincide, to a small fraction of a pixel.
func (p *planner) fingerprint(pt *part) uint64 {
	hash := uint64(pt.shape)
	take := func(v float64) {
		// The offset keeps round numbers away from the steps.
		hash = mix(hash, math.Float64bits(math.Floor(v*64+0.37)))
	}
	if pt.bend != nil {
		for _, sample := range p.shapeOf(pt).Samples[:6] {
			x, y := p.through(pt.bend.word, sample)
			take(x)
			take(y)
		}
		return hash
	}
	for _, v := range pt.rows {
		take(v)
	}
	return hash
}
