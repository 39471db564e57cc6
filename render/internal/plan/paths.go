package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/form"
)

const (
	// maxVertices is the most that a drawing may have before it is simplified. Past it
	// the curves are too dense to be worth their bytes.
	maxVertices = 1 << 21
	// pathTolerance is how far, in pixels, simplifying may move a path.
	pathTolerance = 0.15
)

// A Path is a polyline of one copy, in pixels.
type Path struct {
	Copy     Copy
	Vertices [][2]float64
	rank     int32
}

type tracer struct {
	*walker
	ctx      context.Context
	paths    []Path
	vertices int
}

// Paths returns the curves of a function's continuations, the lowest first. It returns
// none if the set is not made of curves, or they are too dense.
func Paths(ctx context.Context, r Request) ([]Path, error) {
	nodes := r.Form.Nodes
	if !r.Form.Sure || r.Space() || slices.ContainsFunc(nodes[min(1, len(nodes)-1):], func(n form.Node) bool { return n.Ends == nil }) {
		return nil, nil
	}
	r.Ink = true
	p := newPlan(r)
	if err := p.findRoots(ctx); err != nil {
		return nil, err
	}
	if err := p.checkDigits(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(p.roots, func(a, b root) int {
		if r.Graph() {
			return cmp.Or(cmp.Compare(a.copy, b.copy), p.leftToRight(a.part, b.part))
		}
		return cmp.Or(cmp.Compare(a.copy, b.copy), slices.Compare(a.inner.Word(), b.inner.Word()))
	})
	t := tracer{walker: new(walker), ctx: ctx}
	t.reset(p, p.view)
	for i := range p.roots {
		t.trace(&p.roots[i].part)
	}
	if t.vertices > maxVertices {
		return nil, ctx.Err()
	}
	slices.SortStableFunc(t.paths, func(a, b Path) int { return cmp.Compare(b.rank, a.rank) })
	for i, path := range t.paths {
		t.paths[i].Copy = p.Copies[path.rank]
		t.paths[i].Vertices = append(simplify(nil, path.Vertices), path.Vertices[len(path.Vertices)-1])
	}
	return t.paths, ctx.Err()
}

func (p *planner) leftToRight(a, b part) int { return cmp.Compare(a.rows[p.width], b.rows[p.width]) }

// add continues the last path if it ends where these vertices begin.
func (t *tracer) add(rank int32, vertices ...[2]float64) {
	t.vertices += len(vertices)
	if len(t.paths) > 0 {
		last := &t.paths[len(t.paths)-1]
		if end := last.Vertices[len(last.Vertices)-1]; last.rank == rank && math.Hypot(end[0]-vertices[0][0], end[1]-vertices[0][1]) <= 2*inkSlack {
			last.Vertices = append(last.Vertices, vertices[1:]...)
			return
		}
	}
	t.paths = append(t.paths, Path{Vertices: slices.Clone(vertices), rank: rank})
}

// trace follows a part from end to end. A thin one runs to its furthest points on the way.
func (t *tracer) trace(pt *part) {
	b, seen := t.see(pt, &t.focus)
	if !seen || t.vertices > maxVertices || pt.level > maxLevel || t.ctx.Err() != nil {
		return
	}
	defer t.release(t.mark())
	var l line
	if ends := t.shapeOf(pt).Ends; ends != nil && t.exact(pt) && t.findLine(pt, &b, t.onScreen(pt.rows), pathTolerance, &l) {
		t.addLine(pt, &l, ends)
		return
	}
	t.vertices++
	children := t.massiveChildren(pt)
	if t.Graph() {
		for i := range children {
			t.see(&children[i], &t.focus) // this places wild formulas
		}
		slices.SortStableFunc(children, t.leftToRight)
	}
	for i := range children {
		t.trace(&children[i])
	}
}

func (t *tracer) addLine(pt *part, l *line, ends [][]float64) {
	if l.from > l.to {
		return
	}
	var first, last [2]float64
	first[0], first[1] = t.pointOf(pt.rows, ends[0])
	last[0], last[1] = t.pointOf(pt.rows, ends[1])
	if t.Graph() && first[0] > last[0] {
		first, last = last, first
	}
	near, far := l.from, l.to
	if first[l.along] > last[l.along] {
		near, far = far, near
	}
	// An end that lies far out of view is brought to its edge.
	for _, end := range []*[2]float64{&first, &last} {
		if t.view.distance(end[0], end[1]) > t.rootSize() {
			*end = t.at(l, max(l.from, min(end[l.along], l.to)))
		}
	}
	vertices := [][2]float64{first}
	if math.Abs(near-first[l.along]) > pathTolerance/2 {
		vertices = append(vertices, t.at(l, near))
	}
	if math.Abs(far-last[l.along]) > pathTolerance/2 {
		vertices = append(vertices, t.at(l, far))
	}
	t.add(pt.copy, append(vertices, last)...)
}

// simplify appends the vertices that Douglas and Peucker's method keeps, but for the last.
func simplify(kept, path [][2]float64) [][2]float64 {
	a, b := path[0], path[len(path)-1]
	far, most := 0, pathTolerance
	for i, p := range path {
		if distance := toSegment(p, a, b); distance > most {
			far, most = i, distance
		}
	}
	if far == 0 {
		return append(kept, a)
	}
	return simplify(simplify(kept, path[:far+1]), path[far:])
}
