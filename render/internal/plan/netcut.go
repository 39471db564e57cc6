package plan

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/parallel"
)

const (
	maxNetPieces = 1 << 18
	maxNetVisits = 1 << 22
	// maxNetSide keeps a job's box within 16 bits of nodes.
	maxNetSide = 8000
	// maxLevels stops the cutting at a pole, or at a ratio that is all but 1.
	maxLevels = 1 << 10
	// blurLimit is the error in pixels that a formula may have. It is that of the worst case,
	// which is about ten times the usual.
	blurLimit = 0.5
)

// A netCutter makes one attempt to cut the copies into pieces of one size.
type netCutter struct {
	*netPlanner
	size, light  float64
	tips         bool // slender parts are cut until their tips would be reached
	visits, most int
	rank         uint32
	err          error
	uprights     []upright
	// blurred is the width, in pixels, of the parts that were left out for lack of digits.
	blurred float64
}

// An upright is a narrow part of an unbroken curve, which is drawn as a line from its least to its
// greatest y.
type upright struct {
	part     form.Part
	x, width float64
	rank     uint32
}

func (n *netPlanner) cut(copies []netCopy) error {
	side := float64(max(n.Size.X, n.Size.Y))
	if limit := maxNetSide * int(device.NodesPerPixel/n.plan.unit); !n.net.Sure && side > float64(min(limit, unsureSide)) {
		return &Refusal{"size", fmt.Sprintf("nothing bounds this system's parts, so every tile must play every point; the limit is %d pixels a side", min(limit, unsureSide))}
	}
	c := netCutter{netPlanner: n, size: inkSize * 2 / 3, light: math.Inf(-1), tips: n.Ink}
	c.most = min(maxNetPieces, max(overlapPieces, n.Size.X*n.Size.Y/64)) + 2*len(copies)
	if !n.Ink {
		total := 0.0
		for _, one := range copies {
			// A copy larger than the picture has at most this share of its mass in view.
			box, _ := n.boxOf(one.part)
			total += math.Exp(one.logMass) * min(1, math.Pow(side/box.size(), 3))
		}
		c.size, c.light = densitySize, math.Log(total*lightPoints/float64(n.densityPoints()))
		if n.Valued {
			c.size = device.TintedPatch - 2
		}
	}
	// A poster's pieces are larger, so that they do not grow in number with it.
	c.size = max(c.size, min(side/128, maxNetSide/8))
	for ; c.size < min(8*side+256, maxNetSide); c.tips = false {
		n.plan.Copies, n.plan.Pieces, c.uprights, n.machine.Views, c.visits, c.blurred = nil, nil, nil, nil, 0, 0
		done := true
		for i := 0; done && i < len(copies); i++ {
			before := len(n.plan.Pieces) + len(c.uprights)
			c.rank = uint32(len(n.plan.Copies))
			done = c.visit(copies[i].part, copies[i].logMass, copies[i].seed, 1)
			if len(n.plan.Pieces)+len(c.uprights) > before {
				n.plan.Copies = append(n.plan.Copies, copies[i].Copy)
			}
		}
		if c.err != nil {
			return c.err
		} else if done {
			return c.drawUprights()
		}
		if c.visits > maxNetVisits {
			c.size *= 4
		} else if !c.tips {
			c.size *= 2
		}
	}
	return n.spend(maxWork)
}

// visit cuts one part, and reports whether the budget has held.
func (c *netCutter) visit(p form.Part, logMass float64, seed uint64, level int) bool {
	if c.visits++; c.err == nil {
		c.err = c.spend(c.costOf(p))
	}
	if c.err != nil || c.visits > maxNetVisits || len(c.plan.Pieces) > c.most || len(c.uprights) > maxNetPieces {
		return false
	}
	box, seen := c.boxOf(p)
	if !c.net.Sure {
		if box.size() > unsureSize && !c.net.Curved() {
			c.err = &Refusal{"window", "nothing bounds this system's parts, so it cannot be magnified this much; widen the window or lower the depth"}
		}
		c.keep(p, netBox{{Low: c.view[0][0], High: c.view[0][1]}, {Low: c.view[1][0], High: c.view[1][1]}}, logMass, seed)
		return c.err == nil
	}
	last := level == maxLevels || c.net.Curved() && (level+1)*c.machine.Formulas.SymbolBits() > device.WordBits
	width, endless := box[0].High-box[0].Low, box.size() > math.MaxFloat64
	// What is left beside a pole is far too narrow to see.
	if !seen || endless && (last || width < 1e-4) {
		return true
	}
	// Where a single point is blurred, cutting would go on for ever.
	if c.net.Curved() && level%4 == 0 && !c.precise(p, form.Roundoff) {
		return c.leaveOut(&box)
	}
	if c.Ink && width < hair && !endless && !c.Space && !c.Valued && c.net.Nodes[p.Node].Ends != nil {
		c.uprights = append(c.uprights, upright{p, (box[0].Low + box[0].High) / 2, width, c.rank})
		return true
	}
	// Ink goes by how large a part is, and density by whether its sure box fits a patch.
	seeming, small := box, box.size() <= c.size || (width+2)*(box[1].High-box[1].Low+2) <= c.size*c.size && c.net.Curved()
	if c.Ink {
		seeming = c.judge(p, box)
		small = seeming.size() <= c.size && box.size() < maxNetSide && !c.hasTip(p, &seeming)
	}
	if last || small || logMass < c.light && box.size() < maxNetSide && c.holds(&box) {
		if c.Ink {
			logMass = min(c.need(p, &seeming), crowdedPoints*seeming.cells())
		}
		c.keep(p, box, logMass, seed)
		return c.err == nil
	}
	edges := c.net.Nodes[p.Node].Edges
	for k := range edges {
		if chance := c.chances[p.Node][k]; chance > 0 && !c.visit(c.net.Child(p, &edges[k]), logMass+math.Log(chance), mix(seed, uint64(k)), level+1) {
			return false
		}
	}
	return true
}

// costOf is the work of a visit, in the unit of maxWork.
func (c *netCutter) costOf(p form.Part) int {
	cost := 16 + c.net.Dim*c.net.Dim
	for l := p.Word; l != nil; l = l.Outer {
		cost += c.formulaCost
	}
	return cost
}

// leaveOut drops a part for lack of digits, and reports whether to go on. Beside a pole they run
// out on a sliver, which is not missed.
func (c *netCutter) leaveOut(box *netBox) bool {
	if c.blurred += min(box[0].High, c.view[0][1]) - max(box[0].Low, c.view[0][0]); c.blurred > hair && c.err == nil {
		c.err = c.outOfDigits()
	}
	return c.err == nil
}

func (c *netCutter) holds(box *netBox) bool {
	return box[0].Low >= c.view[0][0] && box[0].High <= c.view[0][1] && box[1].Low >= c.view[1][0] && box[1].High <= c.view[1][1]
}

func (c *netCutter) drawUprights() error {
	for _, u := range c.uprights {
		if err := c.spend(8 * c.costOf(u.part)); err != nil {
			return err
		}
	}
	spans := make([]expr.Interval, len(c.uprights))
	var blurred atomic.Int64
	parallel.Each(len(spans), func(i int) {
		if p := c.uprights[i].part; c.ctx.Err() == nil {
			if spans[i], _ = c.net.Span(p, device.RowY, hair, 256, true); c.net.Curved() && !c.precise(p, form.Roundoff) {
				spans[i].Low = math.NaN()
				blurred.Add(int64(1e6 * c.uprights[i].width))
			}
		}
	})
	if c.blurred+float64(blurred.Load())/1e6 > hair {
		return c.outOfDigits()
	}
	for i, u := range c.uprights {
		if !spans[i].Empty() {
			c.addLine(1, max(spans[i].Low, c.view[1][0]), min(spans[i].High, c.view[1][1]), 0, u.x, u.rank)
		}
	}
	return c.ctx.Err()
}

// precise reports whether a word of formulas keeps a point in its place in an arithmetic.
func (n *netPlanner) precise(p form.Part, rounding float64) bool {
	node := &n.net.Nodes[p.Node]
	start := make([]expr.Interval, 2)
	for axis, v := range node.Probes[0] {
		// The orbit has its own error before the word is applied.
		slack := 2 * rounding * node.Box[axis].Size()
		start[axis] = expr.Interval{Low: v - slack, High: v + slack}
	}
	box, seen := n.project(p.Rows, n.net.Carry(p, start, rounding))
	return !seen || box.size() <= blurLimit
}

// hasDigits reports whether a part can be played, and asks for float64 if it needs that.
func (c *netCutter) hasDigits(p form.Part) bool {
	if !c.net.Curved() || !c.machine.Double && c.precise(p, 0x1p-24) {
		return true
	}
	c.machine.Double = true
	return c.precise(p, form.Roundoff)
}

// keep makes a piece, and its view. The rows are relative to the corner of its box.
func (c *netCutter) keep(p form.Part, box netBox, weight float64, seed uint64) {
	unit, rounding := c.plan.unit, map[bool]float64{true: 0.5}[c.Ink]
	job := device.Job{Seed: [2]uint32{uint32(seed), uint32(seed >> 32)}, Tag: c.rank, View: uint32(len(c.machine.Views))}
	rows := p.Rows[:device.Rows].After(c.frameOf(p.Node))
	for axis, side := range c.view {
		low := max(side[0]*unit, math.Floor(box[axis].Low*unit+rounding-1e-3))
		high := min(side[1]*unit, math.Floor(box[axis].High*unit+rounding+1e-3)+1, low+1<<16-1)
		if low >= high {
			return
		}
		job.Origin[axis], job.Size[axis] = int32(low), int32(high-low)
		for j, w := range rows[device.RowW] {
			rows[axis][j] = rows[axis][j]*unit + (rounding-low)*w
		}
	}
	if !c.hasDigits(p) {
		c.leaveOut(&box)
		return
	}
	view := device.View{Node: uint32(p.Node), Rows: make([]float64, 0, device.Rows*len(rows[0]))}
	for _, row := range rows {
		view.Rows = append(view.Rows, row...)
	}
	for l := p.Word; l != nil; l = l.Outer {
		map[bool]*device.Word{false: &view.Forward, true: &view.Backward}[l.Inverse].Append(l.Formula, c.machine.Formulas.SymbolBits())
	}
	piece := Piece{Job: job, weight: weight, part: &p}
	c.plan.Pieces, c.machine.Views = append(c.plan.Pieces, piece), append(c.machine.Views, view)
}
