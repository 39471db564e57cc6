package cpu

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/frondlab/frond/render/internal/kernel"
)

// This file is the twin of shaders/machine.glsl. It makes the same choices, in float64, and
// takes each operation across all the lanes.

type lanes = [kernel.Lanes]float64

// A runner plays a kernel.Machine.
type runner struct {
	*kernel.Machine
	view *kernel.View
	// point has each coordinate, and then ones for the translation.
	point, spare []lanes
	lost         [kernel.Lanes]bool
	path         [][kernel.Lanes]uint32
	rows         [kernel.Rows]lanes
	batches      []func(in, out [][]float64)
	// tags has the rank or shade of each place of a burst.
	tags [burst]uint32
}

func newRunner(m *kernel.Machine) *runner {
	r := &runner{Machine: m, point: make([]lanes, m.Dim+1), spare: make([]lanes, m.Dim+1), path: make([][kernel.Lanes]uint32, max(1, m.Descents))}
	for lane := range kernel.Lanes {
		r.point[m.Dim][lane], r.spare[m.Dim][lane] = 1, 1
	}
	if m.Formulas != nil {
		for _, p := range m.Formulas.Each {
			r.batches = append(r.batches, p.Batch(kernel.Lanes))
		}
	}
	return r
}

func (r *runner) start(lane int, node, word uint32) {
	for j, v := range r.Starts[int(node<<r.StartBits|word>>(32-r.StartBits))*r.Dim:][:r.Dim] {
		r.point[j][lane] = v
	}
}

func (r *runner) begin(o *orbits, job *kernel.Job) {
	o.seedStreams(job.Seed)
	r.view, r.lost = &r.Views[job.View], [kernel.Lanes]bool{}
	for lane, increment := range o.increment {
		r.start(lane, 0, increment)
	}
	for i := 0; r.Descents == 0 && i < kernel.WarmUp; i++ {
		r.advance(o)
	}
}

func (r *runner) advance(o *orbits) {
	for lane := range kernel.Lanes {
		node := r.view.Node
		for i := range r.path {
			o.state[lane] = o.state[lane]*multiplier + o.increment[lane]
			r.path[i][lane] = r.Choose(node, o.state[lane])
			node = r.Edges[r.path[i][lane]].Source
		}
		if r.Descents > 0 {
			o.state[lane] = o.state[lane]*multiplier + o.increment[lane]
			r.start(lane, node, o.state[lane])
		}
	}
	for i := len(r.path) - 1; i >= 0; i-- {
		if r.Formulas != nil {
			r.followFormulas(&r.path[i])
		} else {
			r.followMatrices(&r.path[i])
		}
	}
}

func (r *runner) followMatrices(edges *[kernel.Lanes]uint32) {
	width := r.Dim + 1
	size := uint32(r.Dim * width)
	clear(r.spare[:r.Dim])
	for _, at := range r.Used {
		entries, from, to := r.Matrices[at:], &r.point[at%width], &r.spare[at/width]
		for lane, edge := range edges {
			to[lane] += entries[edge*size] * from[lane]
		}
	}
	r.point, r.spare = r.spare, r.point
}

// followFormulas gathers the lanes that take each formula.
func (r *runner) followFormulas(edges *[kernel.Lanes]uint32) {
	var waiting uint64
	for _, edge := range edges {
		waiting |= 1 << r.Edges[edge].Formula
	}
	var which [kernel.Lanes]int
	x, y := &r.spare[0], &r.spare[1]
	for formula, run := range r.batches {
		if waiting>>formula&1 == 0 {
			continue
		}
		count := 0
		for lane, edge := range edges {
			if which[count], x[count], y[count] = lane, r.point[0][lane], r.point[1][lane]; r.Edges[edge].Formula == uint32(formula) {
				count++
			}
		}
		both := [][]float64{x[:count], y[:count]}
		run(both, both)
		for k, lane := range which[:count] {
			if r.lost[lane] = !(math.Abs(x[k])+math.Abs(y[k]) < 1e30); !r.lost[lane] {
				r.point[0][lane], r.point[1][lane] = x[k], y[k]
			}
		}
	}
}

// through returns the lanes' points after the view's words.
func (r *runner) through() []lanes {
	f := r.Formulas
	if f == nil {
		return r.point
	}
	x, y, bits := &r.spare[0], &r.spare[1], f.SymbolBits()
	*x, *y = r.point[0], r.point[1]
	both := [][]float64{x[:], y[:]}
	for i := range int(r.view.Forward.Length) {
		r.batches[r.view.Forward.At(i, bits)](both, both)
	}
	for i := range int(r.view.Backward.Length) {
		formula := r.view.Backward.At(i, bits)
		for lane := range kernel.Lanes {
			p := f.Undo(formula, [2]float64{x[lane], y[lane]})
			x[lane], y[lane] = p[0], p[1]
		}
	}
	return r.spare
}

// project works out the rows that the machine uses.
func (r *runner) project(point []lanes) {
	for row := range kernel.Rows {
		if row == kernel.RowValue && !r.Valued || row > kernel.RowValue && !r.Space {
			continue
		}
		entries, to := r.view.Rows[row*(r.Dim+1):][:r.Dim+1], &r.rows[row]
		for lane := range to {
			to[lane] = entries[r.Dim]
		}
		for j, v := range entries[:r.Dim] {
			if v != 0 {
				floats.AddScaled(to[:], v, point[j][:])
			}
		}
	}
}

// playMachine is the kernel of a player that has a runner. It also fills the runner's tags.
func playMachine(p *player, places []uint32) {
	r := p.runner
	width, height := float64(p.job.Size[0]), float64(p.job.Size[1])
	for done := 0; done < len(places); done += kernel.Lanes {
		r.advance(&p.orbits)
		r.project(r.through())
		for lane := range kernel.Lanes {
			x, y, tag, shown := r.rows[kernel.RowX][lane], r.rows[kernel.RowY][lane], p.job.Tag, !r.lost[lane]
			if r.Valued {
				tag = uint32(min(max(int(r.rows[kernel.RowValue][lane]), 0), kernel.Shades-1))
			}
			if r.Space {
				w, depth := r.rows[kernel.RowW][lane], r.rows[kernel.RowDepth][lane]
				shown = shown && w > kernel.Nearest && depth >= 0 && depth < 1<<kernel.DepthBits
				x, y, tag = x/w, y/w, uint32(int32(depth))<<kernel.ShadeBits|tag%kernel.Shades
			}
			place := p.outside
			if shown && x >= 0 && y >= 0 && x < width && y < height {
				place = uint32(int32(y))*p.stride + uint32(int32(x))
			}
			places[done+lane], r.tags[done+lane] = place, tag
		}
	}
}
