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
	rank     uint32
}

type tracer struct {
	*planner
	paths    []Path
	vertices int
	// ends are the graph's first and last points.
	ends [2][2]float64
}

// Paths returns the curves of a function's continuations, the lowest first. It returns
// none if the system is no graph, or the curves are too dense.
func Paths(ctx context.Context, r Request) ([]Path, error) {
	r.Ink = true
	t := tracer{planner: newPlanner(ctx, r)}
	var trace func() error
	switch net := r.Network; {
	case net == nil && t.shape.knots != nil:
		trace = t.planePaths
	case net != nil && net.Sure && !r.Space && !slices.ContainsFunc(net.Nodes[min(1, len(net.Nodes)-1):], func(n form.Node) bool { return n.Ends == nil }):
		trace = t.netPaths
	default:
		return nil, nil
	}
	if err := trace(); err != nil || t.vertices > maxVertices {
		return nil, err
	}
	slices.SortStableFunc(t.paths, func(a, b Path) int { return cmp.Compare(b.rank, a.rank) })
	for i, path := range t.paths {
		t.paths[i].Copy = t.plan.Copies[path.rank]
		t.paths[i].Vertices = append(simplify(nil, path.Vertices), path.Vertices[len(path.Vertices)-1])
	}
	return t.paths, ctx.Err()
}

func (t *tracer) planePaths() error {
	t.ends = t.shape.ends()
	t.lines = func(along int, from, to, slope, intercept float64, rank uint32) {
		var a, b [2]float64
		a[along], a[1-along], b[along], b[1-along] = from, slope*from+intercept, to, slope*to+intercept
		t.add(rank, a, b)
	}
	roots, err := t.findRoots()
	if err != nil {
		return err
	}
	slices.SortStableFunc(roots, func(a, b root) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), slices.Compare(a.inner.Word(), b.inner.Word()))
	})
	for i := 0; i < len(roots) && t.ctx.Err() == nil && t.vertices <= maxVertices; i++ {
		t.trace(&roots[i].m, roots[i].rank)
	}
	return nil
}

// add continues the last path if it ends where these vertices begin.
func (t *tracer) add(rank uint32, vertices ...[2]float64) {
	t.vertices += len(vertices)
	if len(t.paths) > 0 {
		last := &t.paths[len(t.paths)-1]
		if end := last.Vertices[len(last.Vertices)-1]; last.rank == rank && math.Hypot(end[0]-vertices[0][0], end[1]-vertices[0][1]) < 0.01 {
			last.Vertices = append(last.Vertices, vertices[1:]...)
			return
		}
	}
	t.paths = append(t.paths, Path{Vertices: slices.Clone(vertices), rank: rank})
}

// trace follows a part from end to end. A straight one is its chord, and a narrow one
// runs to its lowest and highest points on the way.
func (t *tracer) trace(m *affine, rank uint32) {
	if !m.meets(&t.view) || t.vertices > maxVertices {
		return
	}
	first, last := m.apply(t.ends[0]), m.apply(t.ends[1])
	switch {
	case math.Abs(m[1][1]) < pathTolerance/4:
		t.add(rank, first, last)
	case m.reach(0) < hair:
		low, high, _ := t.shape.span(m[1][0], m[1][1])
		if first[1] > last[1] {
			low, high = high, low
		}
		t.add(rank, first, [2]float64{m[0][2], low + m[1][2]}, [2]float64{m[0][2], high + m[1][2]}, last)
	default:
		from, to := t.shape.within(m, &t.view)
		for n := from; n < to; n++ {
			part := m.then(&t.shape.maps[n])
			t.trace(&part, rank)
		}
	}
}

// simplify appends the vertices that Douglas and Peucker's method keeps, but for the last.
func simplify(kept, path [][2]float64) [][2]float64 {
	a, b := path[0], path[len(path)-1]
	ux, uy := b[0]-a[0], b[1]-a[1]
	far, most := 0, pathTolerance*pathTolerance
	for i, p := range path {
		along := max(0, min(1, ((p[0]-a[0])*ux+(p[1]-a[1])*uy)/max(ux*ux+uy*uy, 1e-18)))
		dx, dy := p[0]-a[0]-along*ux, p[1]-a[1]-along*uy
		if dx*dx+dy*dy > most {
			far, most = i, dx*dx+dy*dy
		}
	}
	if far == 0 {
		return append(kept, a)
	}
	return simplify(simplify(kept, path[:far+1]), path[far:])
}
