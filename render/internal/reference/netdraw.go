package reference

import (
	"image"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/frondlab/frond/render/internal/form"
)

// deepest stops the subdividing at a pole, or at a ratio that is all but 1.
const deepest = 400

// Ink implements Truth.
func (r *Net) Ink(cells int) (*Canvas, error) {
	k := inker{Reference: &Reference{Subject: r.Subject}, Canvas: newCanvas(r.Subject, cells), scale: float64(cells)}
	var subdivide func(p *netPart, level int)
	subdivide = func(p *netPart, level int) {
		box := r.extent(p)
		if r.outside(box, r.Apron) {
			return
		}
		k.mark(r.see(p, r.Form.Nodes[p.node].Probes[0]))
		for i := range box {
			box[i] = max(-1e6, min(box[i], 1e6))
		}
		if max(box[1]-box[0], box[3]-box[2])*k.scale > 0.7 && level < deepest && (box[1]-box[0] > 1e-6 || box[3]-box[2] < 1e6) &&
			!k.marked(image.Rect(k.cell(box[0]), k.cell(box[2]), k.cell(box[1])+1, k.cell(box[3])+1).Intersect(k.Rect)) {
			r.children(p, func(c *netPart) { subdivide(c, level+1) })
		}
	}
	return k.Canvas, r.each(func(p *netPart) {
		if k.owner = p.owner(); r.Sure() {
			subdivide(p, 0)
			return
		}
		for i := 0; i < int(8*p.mass*float64(r.Size.X*r.Size.Y)) && r.visits < netVisits; i++ {
			k.mark(r.see(p, r.sample(p.node)))
		}
	})
}

// sample returns a point of a node's measure. Where parts are subdivided, a store of them is enough.
func (r *Net) sample(node int) []float64 {
	r.visits++
	if !r.Sure() {
		return r.wander(node, 0)
	}
	if len(r.samples[node]) < 1<<14 {
		r.samples[node] = append(r.samples[node], r.wander(node, 0))
		return r.samples[node][len(r.samples[node])-1]
	}
	return r.samples[node][r.random.IntN(len(r.samples[node]))]
}

// wander follows random edges until the start no longer matters, and applies them to a probe.
// A point that a formula drops stays where it was, and is NaN if that was the last step.
func (r *Net) wander(node, level int) []float64 {
	edges := r.Form.Nodes[node].Edges
	if level > r.Form.Memory {
		return r.Form.Nodes[node].Probes[0]
	}
	if _, ok := r.choosers[node]; !ok {
		var chances []float64
		for _, e := range edges {
			chances = append(chances, e.Chance)
		}
		r.choosers[node] = distuv.NewCategorical(chances, r.random)
	}
	e := &edges[int(r.choosers[node].Rand())]
	from, to := r.wander(e.Source, level+1), make([]float64, r.Form.Dim)
	if r.Form.Step(e, from, to); level > 0 && math.IsNaN(to[0]+to[1]) {
		return from
	}
	return to
}

// Mass implements Truth.
func (r *Net) Mass(block int, grain float64, deposit func(Deposit)) error {
	w := weigher{Reference: &Reference{Subject: r.Subject}, block: float64(block), deposit: deposit}
	var subdivide func(p *netPart, level int)
	subdivide = func(p *netPart, level int) {
		box := r.extent(p)
		box = [4]float64{box[0] - edgeDoubt, box[1] + edgeDoubt, box[2] - edgeDoubt, box[3] + edgeDoubt}
		x, y := (box[0]+box[1])/2, (box[2]+box[3])/2
		switch {
		case p.mass == 0 || r.outside(box, 0):
		case r.whole(p) && box[1] < float64(r.Size.X) && box[3] < float64(r.Size.Y) &&
			math.Floor(box[0]/w.block) == math.Floor(box[1]/w.block) && math.Floor(box[2]/w.block) == math.Floor(box[3]/w.block):
			w.put(x, y, p.mass, 0)
		case max(box[1]-box[0], box[3]-box[2]) < 3*edgeDoubt:
			w.put(x, y, p.mass, 0)
			for corner := range 4 {
				w.put(box[corner%2], box[2+corner/2], 0, p.mass)
			}
		case p.mass < grain || level == deepest:
			x, y = r.see(p, r.sample(p.node))
			w.put(x, y, p.mass, p.mass)
		default:
			r.children(p, func(c *netPart) { subdivide(c, level+1) })
		}
	}
	return r.each(func(p *netPart) {
		if w.owner = p.owner(); r.Sure() {
			subdivide(p, 0)
			return
		}
		points := int(min(math.Ceil(p.mass/grain), 1<<22/float64(r.Form.Memory)*8*p.mass+1, 1<<20))
		for i := 0; i < points && r.visits < netVisits; i++ {
			x, y := r.see(p, r.sample(p.node))
			w.put(x, y, p.mass/float64(points), p.mass/float64(points))
		}
	})
}

// whole reports whether none of a part's probes is dropped.
func (r *Net) whole(p *netPart) bool {
	if !r.Form.Curved() && form.Dot(p.rows[4], r.middles[p.node]) == 0 {
		return true
	}
	for _, probe := range r.Form.Nodes[p.node].Probes {
		if x, y := r.see(p, probe); math.IsNaN(x + y) {
			return false
		}
	}
	return true
}

// TotalMass implements Truth.
func (r *Net) TotalMass() (float64, error) {
	bound := 0.0
	for _, w := range r.words {
		if w.last {
			bound += w.part.mass
		}
	}
	return totalMass(r, bound, max(r.Size.X, r.Size.Y))
}

// Samples implements Truth. Each point is taken through a copy from a random point of its node.
func (r *Net) Samples(count int, _ uint64) (points [][2]float64, err error) {
	var copies []netPart
	if err := r.each(func(p *netPart) { copies = append(copies, *p) }); err != nil {
		return nil, err
	}
	for try := 0; try < 16*count && len(points) < count && len(copies) > 0; try++ {
		p := &copies[r.random.IntN(len(copies))]
		if x, y := r.see(p, r.sample(p.node)); x > 0 && y > 0 && x < float64(r.Size.X) && y < float64(r.Size.Y) {
			points = append(points, [2]float64{x, y})
		}
	}
	return points, nil
}
