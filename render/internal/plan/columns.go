package plan

import (
	"math"
	"math/bits"

	"github.com/frondlab/frond/render/internal/device"
)

// The continuations of a long table are thousands of rough curves, nearly all hidden behind others.
// Playing them would take billions of points, so their ink is drawn a column of cells at a time,
// from the top copy down, and only where nothing is drawn yet.

const (
	// stripBits is the base-2 logarithm of the most strips that the graph is cut into.
	stripBits = 11
	// manyKnots and manyParts are where drawing by columns begins to pay.
	manyKnots, manyParts = 16, 1 << 14
)

// A strip holds the lowest and highest points of the graph over part of its domain, and its ends.
type strip struct{ low, high, first, last [2]float64 }

func (s *strip) join(next *strip) {
	if s.last = next.last; next.low[1] < s.low[1] {
		s.low = next.low
	}
	if next.high[1] > s.high[1] {
		s.high = next.high
	}
}

type columner struct {
	*planner
	// strips[k] cuts the square's width into 2^k, from the left.
	strips [stripBits + 1][]strip
	// drawn has a bit for each cell, column by column.
	drawn         []uint64
	corner, cells [2]int
}

func (p *planner) byColumns(roots []root) bool {
	return p.Ink && len(p.shape.knots) > manyKnots && len(roots)*len(p.shape.maps) > manyParts &&
		(p.Depth > 0 || p.Address != nil) && max(p.Size.X, p.Size.Y) <= coarseSide
}

func (p *planner) drawColumns(roots []root) error {
	c := columner{planner: p}
	for i, side := range p.view {
		c.corner[i], c.cells[i] = int(side[0])*device.CellsPerPixel, int(side[1]-side[0])*device.CellsPerPixel
	}
	c.drawn = make([]uint64, c.cells[0]*(c.cells[1]/64+1))
	c.findStrips()
	for i := range roots {
		if err := c.draw(&roots[i].m, roots[i].rank); err != nil {
			return err
		}
	}
	return nil
}

// findStrips cuts the graph into parts narrower than a strip, and takes their extremes from the hull.
func (c *columner) findStrips() {
	const count = 1 << stripBits
	finest, found := make([]strip, count), make([]bool, count)
	ends := c.shape.ends()
	var visit func(m *affine)
	visit = func(m *affine) {
		if m.reach(0)*count > 1 {
			for n := range c.shape.maps {
				part := m.then(&c.shape.maps[n])
				visit(&part)
			}
			return
		}
		s := strip{first: m.apply(ends[0]), last: m.apply(ends[1])}
		if s.first[0] > s.last[0] {
			s.first, s.last = s.last, s.first
		}
		low, high, _ := c.shape.span(m[1][0], m[1][1])
		s.low, s.high = [2]float64{m[0][2], low + m[1][2]}, [2]float64{m[0][2], high + m[1][2]}
		i := max(0, min(int((m[0][2]+1)/2*count), count-1))
		switch old := finest[i]; {
		case !found[i]:
			finest[i], found[i] = s, true
		case s.first[0] < old.first[0]:
			s.join(&old)
			finest[i] = s
		default:
			finest[i].join(&s)
		}
	}
	visit(&affine{{1, 0, 0}, {0, 1, 0}})
	// The square is a little wider than the graph, so a strip at an end may be empty.
	for i := range count {
		for near := 1; !found[i] && near < count; near++ {
			for _, k := range []int{max(i-near, 0), min(i+near, count-1)} {
				if found[k] && !found[i] {
					end := map[bool][2]float64{true: finest[k].last, false: finest[k].first}[k < i]
					finest[i], found[i] = strip{end, end, end, end}, true
				}
			}
		}
	}
	c.strips[stripBits] = finest
	for k := stripBits - 1; k >= 0; k-- {
		for i := range 1 << k {
			s := c.strips[k+1][2*i]
			s.join(&c.strips[k+1][2*i+1])
			c.strips[k] = append(c.strips[k], s)
		}
	}
}

func (c *columner) draw(m *affine, rank uint32) error {
	level := bits.Len(uint(2 * m.reach(0) * device.CellsPerPixel))
	if level > stripBits {
		from, to := c.shape.within(m, &c.view)
		for n := from; n < to; n++ {
			if part := m.then(&c.shape.maps[n]); part.meets(&c.view) {
				if err := c.draw(&part, rank); err != nil {
					return err
				}
			}
		}
		return c.spend(to - from)
	}
	for i := range c.strips[level] {
		s := &c.strips[level][i]
		a, b, low, high := m.apply(s.first), m.apply(s.last), m.apply(s.low)[1], m.apply(s.high)[1]
		c.column((a[0]+b[0])/2, min(a[1], b[1], low, high), max(a[1], b[1], low, high), rank)
	}
	return c.spend(1 + 1<<level/2)
}

// column draws a vertical run, less any cells at its ends that are drawn already.
func (c *columner) column(x, top, bottom float64, rank uint32) {
	cell := func(v float64, axis int) int {
		return int(math.Floor(max(-1e6, min(v, 1e6))*device.CellsPerPixel)) - c.corner[axis]
	}
	at, first, last := cell(x+0.5/device.NodesPerPixel, 0), max(cell(top, 1), 0), min(cell(bottom, 1), c.cells[1]-1)
	if at < 0 || at >= c.cells[0] || first > last {
		return
	}
	words, from, to := c.drawn[at*(c.cells[1]/64+1):], -1, -1
	for w := first / 64; w <= last/64; w++ {
		fresh := ^words[w] & (math.MaxUint64 << max(first-64*w, 0)) & (math.MaxUint64 >> max(64*w+63-last, 0))
		if words[w] |= fresh; fresh != 0 {
			if to = 64*w + bits.Len64(fresh) - 1; from < 0 {
				from = 64*w + bits.TrailingZeros64(fresh)
			}
		}
	}
	if middle := func(cell int) float64 { return (float64(cell+c.corner[1]) + 0.5) / device.CellsPerPixel }; from >= 0 {
		c.addLine(1, middle(from), middle(to), 0, x, rank)
	}
}
