package plan

import (
	"math"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/form"
)

// A part under formulas has rows that are a quadratic fit to its word. A child's rows come from its
// parent's by a matrix, like any other's, and the error that this adds is summed. When that passes
// what the picture allows, the word is evaluated and fitted afresh.

const (
	// A fit may be out by so many pixels: in ink, and at the least in density. Those are bounds,
	// and the usual error is several times less.
	inkSlack, densitySlack = 1.0 / 8, 1.0 / 64
	// wildShare is the share of a part's size past which its fit says nothing of where it is.
	wildShare = 0.05
	// tooWide is how many times wider than a box of samples an interval must be to suggest that it has
	// met something which they missed. Intervals are often a few times too wide.
	tooWide = 8
	// A wild part is given up after so many cuts, or so many that bring it no nearer to the view.
	maxWildCuts, maxReceding = 24, 4
	// maxBlur is the most that float64 may misplace a point, in pixels. It is a bound, about ten
	// times the usual error.
	maxBlur = 0.5
)

// A bend is how a part depends on formulas.
type bend struct {
	word *form.Link
	// slack is how far the rows may be from the word, across and down.
	slack [2]float64
	// fitted is set once the rows come from the word itself.
	fitted bool
	// wild is set near a pole, a kink or the edge of a domain, where no quadratic serves. The rows
	// then give the box of the samples, and bound is the part's by interval arithmetic.
	wild  bool
	bound rect
	// away is how far the nearest sample is from the view.
	away               float64
	wildCuts, receding int
}

func (p *planner) bendOf(parent *part, c *form.Child) *bend {
	b := *parent.bend
	b.fitted = false
	if c.Formula != form.NoEdge {
		b.word = b.word.Extended(c.Formula, false)
	}
	for axis := range b.slack {
		row := p.row(parent.rows, axis)
		for j, lost := range c.Error {
			b.slack[axis] += math.Abs(row[j]) * lost
		}
	}
	return &b
}

// tolerance is the slack that a part may have. One with few points of density may have more, since
// their noise hides it.
func (p *planner) tolerance(pt *part) float64 {
	switch {
	case p.Ink:
		return greater(inkSlack, p.blur)
	case pt.due == 0:
		return greater(densitySlack, p.blur)
	}
	return max(densitySlack, p.blur, 0.5/math.Sqrt(float64(pt.due)))
}

// exact reports whether a part's rows are near enough to the truth to be drawn.
func (p *planner) exact(pt *part) bool {
	b := pt.bend
	return b == nil || !b.wild && greater(b.slack[0], b.slack[1]) <= p.tolerance(pt)
}

func (p *planner) seeBent(pt *part, within *limits) (box, bool) {
	if b := pt.bend; !b.fitted && (!p.exact(pt) || p.atlas.Spiky) {
		if !b.wild && !p.atlas.Spiky {
			if at, seen := p.locate(pt.rows, b.slack, within); !seen {
				return at, false
			}
		}
		p.refit(pt)
	}
	switch b := pt.bend; {
	case b == nil:
		return p.locate(pt.rows, [2]float64{}, within)
	case b.wild:
		return box{rect: b.bound}, b.receding < maxReceding && b.wildCuts < maxWildCuts && b.bound.overlaps(&within.rect)
	}
	return p.locate(pt.rows, pt.bend.slack, within)
}

// through takes a point of the scene through a word, to pixels.
func (p *planner) through(word *form.Link, point [2]float64) (x, y float64) {
	point = p.Form.Through(word, point)
	return form.Dot(p.pixels[0], point[:]), form.Dot(p.pixels[1], point[:])
}

// enclose is through for a box, by interval arithmetic. What has no value is an empty rectangle.
func (p *planner) enclose(word *form.Link, from []expr.Interval) rect {
	from = p.Form.Carry(form.Part{Word: word}, from, form.Roundoff)
	out := rect{{math.Inf(1), math.Inf(-1)}, {math.Inf(1), math.Inf(-1)}}
	if from[0].Empty() || from[1].Empty() {
		return out
	}
	for axis := range out {
		side := form.Over(p.pixels[axis], from)
		if side.Empty() {
			side = expr.Interval{Low: math.Inf(-1), High: math.Inf(1)}
		}
		out[axis] = [2]float64{side.Low, side.High}
	}
	return out
}

// refit sets a part's rows from its word.
func (p *planner) refit(pt *part) {
	shape, b := p.shapeOf(pt), pt.bend
	var buffers [2][64]float64
	xs, ys := buffers[0][:0], buffers[1][:0]
	seen, away := rect{{math.Inf(1), math.Inf(-1)}, {math.Inf(1), math.Inf(-1)}}, math.Inf(1)
	for _, sample := range shape.Samples {
		x, y := p.through(b.word, sample)
		if math.Abs(x)+math.Abs(y) < 1e100 {
			xs, ys = append(xs, x), append(ys, y)
			seen = rect{{lesser(seen[0][0], x), greater(seen[0][1], x)}, {lesser(seen[1][0], y), greater(seen[1][1], y)}}
			away = lesser(away, p.view.distance(x, y))
		}
	}
	b.fitted = true
	complete := len(xs) == len(shape.Samples)
	if complete {
		b.slack = [2]float64{shape.Fit(xs, p.row(pt.rows, 0)), shape.Fit(ys, p.row(pt.rows, 1))}
		fits := greater(b.slack[0], b.slack[1]) <= wildShare*seen.size()+p.tolerance(pt)
		if fits && !p.mayHaveSpike(pt, &seen) {
			b.wild, b.wildCuts, b.receding = false, 0, 0
			return
		}
		if fits && seen.size() < hair {
			pt.bend = nil // no spike showed on the way down, so the rows are final
			return
		}
	}
	b.bound = p.enclose(b.word, shape.Box())
	// Towards a pole the samples only get further away.
	if unbounded := !complete || math.IsInf(b.bound.size(), 1); unbounded && b.wild && away > 0 && away >= 0.9*b.away {
		b.receding++
		if len(xs) == 0 {
			b.receding++ // there is little hope for a part that has no value at any sample
		}
	} else {
		b.receding = 0
	}
	b.wild, b.away = true, away
	if !(seen.size() > p.rootSize()) || !complete {
		b.wildCuts++
	}
	clear(pt.rows)
	if len(xs) == 0 {
		return
	}
	speck := b.bound.size() < 2*hair || complete && seen.size() < hair
	for axis := range seen {
		row := p.row(pt.rows, axis)
		row[p.width] = (seen[axis][0] + seen[axis][1]) / 2
		if !speck {
			row[axis] = seen.side(axis) / 2
		}
	}
	if speck {
		pt.bend = nil
	}
}

// mayHaveSpike reports whether intervals put a part far beyond the box of its samples.
func (p *planner) mayHaveSpike(pt *part, seen *rect) bool {
	if !p.atlas.Spiky {
		return false
	}
	bound := p.enclose(pt.bend.word, p.shapeOf(pt).Box())
	return bound.size() > tooWide*seen.size()+2
}

// blurOf is how far float64 may misplace a part's point. It is 0 if anywhere is not set and the
// part has no sample in view, since beside a pole the digits run out where nothing is seen.
func (p *planner) blurOf(pt *part, anywhere bool) float64 {
	if pt.bend == nil || p.whole {
		return 0
	}
	samples := p.shapeOf(pt).Samples
	for i := len(samples) - 1; i >= 0; i -= 8 {
		if x, y := p.through(pt.bend.word, samples[i]); !anywhere && p.view.distance(x, y) != 0 {
			continue
		}
		point := make([]expr.Interval, 2)
		for axis, v := range samples[i] {
			doubt := 2 * form.Roundoff * p.Form.Nodes[0].Box[axis].Size()
			point[axis] = expr.Interval{Low: v - doubt, High: v + doubt}
		}
		bound := p.enclose(pt.bend.word, point)
		return greater(bound.size(), 0)
	}
	return 0
}

// checkDigits refuses formulas that float64 cannot place.
func (p *Plan) checkDigits() error {
	blurs := make([]float64, len(p.roots))
	if p.Form.Curved() {
		inRuns(len(blurs), func(i int) { blurs[i] = p.blurOf(&p.roots[i].part, false) })
	}
	for _, blur := range blurs {
		if blur > maxBlur {
			return p.outOfDigits()
		}
		p.blur = greater(p.blur, blur)
	}
	return nil
}

func (p *planner) outOfDigits() error {
	key := "window"
	zoomed := p.pixels != nil && magnitude(p.pixels[0])+magnitude(p.pixels[1]) > 1e6*float64(max(p.Size.X, p.Size.Y))
	switch {
	case zoomed:
	case p.Address != nil:
		key = "address"
	case p.Depth > 0:
		key = "depth"
	}
	return &Refusal{key, "formulas are drawn in float64, whose digits run out here; widen the window, or take a shorter word"}
}
