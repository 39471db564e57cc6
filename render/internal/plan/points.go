package plan

import (
	"image"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// A Point is one of a plan's, in pixels.
type Point struct {
	X, Y float64
	Rank uint32
	// Shade is that of a valued plan, and More has any rows that the lens has past a piece's.
	Shade float64
	More  []float64
}

// place returns where a point of a part's node is seen, and its shade.
func (p *planner) place(pt *part, state []float64) (x, y, shade float64) {
	shape := p.shapeOf(pt)
	if pt.bend != nil {
		x, y = p.through(pt.bend.word, p.atlas.Led(shape, [2]float64(state)))
		return x, y, 0
	}
	point := shape.Coordinates(state)
	x, y = p.pointOf(pt.rows, point)
	if p.Valued {
		shade = form.Dot(p.row(pt.rows, device.RowValue), point)
	}
	return x, y, shade
}

// EachPoint plays a plan of density on the host, in float64, and gives each point that falls in a
// picture of this size. It stops when visit returns false.
func (p *Plan) EachPoint(size image.Point, seed uint64, visit func(Point) bool) {
	picture, sampler := rectOf(image.Rectangle{Max: size}, 1), p.Form.Sampler(p.measure.Edges, seed)
	w := p.borrowWalker()
	defer walkers.Put(w)
	going := true
	var play func(r *root)
	play = func(r *root) {
		shape := p.shapeOf(&r.part)
		if !p.whole && (!shape.Sowable || r.due > 64 && !r.box.inside(&p.view.rect) && !p.fitsPatch(&r.box.rect)) {
			p.eachShare(&r.part, func(k int, due uint64) {
				if child, seen := w.childRoot(r, k, &p.view); seen && going {
					child.due = due
					play(&child)
				}
			})
			return
		}
		more := p.moreRows(r)
		for i := uint64(0); i < r.due && going; i++ {
			state := sampler.Point(shape.Node)
			x, y, shade := p.place(&r.part, state)
			point := Point{X: x - edgeBias, Y: y - edgeBias, Rank: uint32(r.copy), Shade: shade}
			if more != nil {
				point.More = more.Apply(state)
			}
			if picture.distance(point.X, point.Y) == 0 {
				going = visit(point)
			}
		}
	}
	for i := 0; i < len(p.roots) && going; i++ {
		play(&p.roots[i])
	}
}

// edgesOf lists the edges that lead from the whole set to a root, outermost first.
func (p *planner) edgesOf(r *root) (edges []form.EdgeIndex) {
	shape := &p.atlas.Shapes[0]
	for _, k := range r.inner.Word() {
		c := &shape.Children[k]
		if c.Edge != form.NoEdge {
			edges = append(edges, form.EdgeIndex{Node: shape.Node, Edge: c.Edge})
		}
		shape = &p.atlas.Shapes[c.Shape]
	}
	return edges
}

// moreRows takes the state of a root's node to the lens's further rows. It is nil for formulas.
func (p *Plan) moreRows(r *root) form.Matrix {
	if p.Form.Curved() {
		return nil
	}
	rows := p.Lenses[0][device.DeepRows:].After(p.Form.Frame)
	for _, letter := range p.Copies[r.copy].Branch.Word() {
		rows = rows.After(p.inverses[letter].edge.Matrix)
	}
	for _, e := range p.edgesOf(r) {
		rows = rows.After(p.Form.Nodes[e.Node].Edges[e.Edge].Matrix)
	}
	return rows
}

// Spots returns up to so many pixels of the set, spread evenly over it.
func (p *Plan) Spots(count int) (spots []image.Point) {
	w := p.borrowWalker()
	defer walkers.Put(w)
	roots := slices.DeleteFunc(slices.Clone(p.roots), func(r root) bool { return r.due == 0 })
	sampler := p.Form.Sampler(p.measure.Edges, 1)
	for i := 0; i < count && len(roots) > 0; i++ {
		pt, seed := &roots[i*len(roots)/count].part, mix(0, uint64(i))
		for pt != nil && !p.whole {
			if b, _ := w.see(pt, &w.focus); p.shapeOf(pt).Sowable && (p.fitsPatch(&b.rect) || pt.level > 64) {
				break
			}
			seed = mix(seed, 0)
			pt, _ = w.pickChild(w.massiveChildren(pt), fraction(seed))
		}
		if pt == nil {
			continue
		}
		x, y, _ := p.place(pt, sampler.Point(p.shapeOf(pt).Node))
		if !math.IsNaN(x + y) {
			spots = append(spots, image.Pt(int(max(0, min(x, float64(p.Size.X-1)))), int(max(0, min(y, float64(p.Size.Y-1))))))
		}
	}
	return spots
}

// massiveChildren returns those of a part's children that have any mass.
func (w *walker) massiveChildren(pt *part) (children []part) {
	for k, chance := range w.measure.Children[pt.shape] {
		if chance > 0 {
			children = append(children, w.child(pt, k, w.take(len(pt.rows))))
		}
	}
	return children
}
