package reference

import (
	"math"
	"math/rand/v2"
)

// Ink implements Truth.
func (r *Directed) Ink(cells int) (*Canvas, error) {
	canvas := newCanvas(&r.picture, cells)
	for i := range r.copies {
		p := &r.copies[i]
		if r.Sure() {
			r.ink(canvas, p, 0)
			continue
		}
		points := 8 * p.mass * float64(r.picture.Size.X*r.picture.Size.Y)
		r.play(p, int(min(points, maxDirectedVisits)), func(x, y float64) { canvas.mark(x, y, p.owner) })
	}
	return canvas, r.finish()
}

// ink marks a point of a part, and subdivides it until it is smaller than a cell or has no cell
// left to mark.
func (r *Directed) ink(canvas *Canvas, p *directedPart, level int) {
	b, _ := r.extent(p, level)
	if r.spent() || !b.meets(&r.picture, r.picture.Apron) {
		return
	}
	x, y := r.see(p, r.system.anchors[p.node])
	canvas.mark(x, y, p.owner)
	atPole := b.width() < 1e-6 && b.height() > 1e6
	if b.size()*canvas.scale <= 0.7 || level == deepest || atPole || canvas.marked(canvas.cellsUnder(b)) {
		return
	}
	edges := r.system.nodes[p.node].edges
	for k := range edges {
		child := p.child(&edges[k])
		r.ink(canvas, &child, level+1)
	}
}

// play plots independent points of a part's measure.
func (r *Directed) play(p *directedPart, points int, plot func(x, y float64)) {
	for i := 0; i < points && !r.spent(); i++ {
		plot(r.see(p, r.system.sample(p.node)))
	}
}

// Mass implements Truth.
func (r *Directed) Mass(block int, grain float64, deposit func(Deposit)) error {
	to := depositor{size: r.picture.Size, block: float64(block), deposit: deposit}
	for i := range r.copies {
		p := &r.copies[i]
		to.owner = p.owner
		if r.Sure() {
			r.weigh(&to, grain, p, 0)
			continue
		}
		// Each point costs a path as long as the system's memory.
		affordable := p.mass*(1<<25)/float64(r.system.memory+4) + 1
		points := int(min(math.Ceil(p.mass/grain), affordable, 1<<20))
		share := p.mass / float64(points)
		r.play(p, points, func(x, y float64) { to.put(x, y, share, share) })
	}
	return r.finish()
}

// weigh subdivides a part until it lies in one block, or is lighter than grain.
func (r *Directed) weigh(to *depositor, grain float64, p *directedPart, level int) {
	b, whole := r.extent(p, level)
	b = b.grown(edgeDoubt, edgeDoubt)
	if r.spent() || p.mass == 0 || !b.meets(&r.picture, 0) {
		return
	}
	if (whole || b.size() < 3*edgeDoubt) && to.putBox(b, p.mass) {
		return
	}
	if p.mass < grain || level == deepest {
		x, y := r.see(p, r.system.sample(p.node))
		to.put(x, y, p.mass, p.mass)
		return
	}
	edges := r.system.nodes[p.node].edges
	for k := range edges {
		child := p.child(&edges[k])
		r.weigh(to, grain, &child, level+1)
	}
}

// TotalMass implements Truth.
func (r *Directed) TotalMass() (float64, error) {
	bound := 0.0
	for _, p := range r.copies {
		bound += p.mass
	}
	return totalMass(r, bound, r.picture.Size)
}

// Samples implements Truth. Each is a random point of a random copy.
func (r *Directed) Samples(count int, seed uint64) ([][2]float64, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	size := r.picture.Size
	var points [][2]float64
	for try := 0; try < 16*count && len(points) < count; try++ {
		r.play(&r.copies[random.IntN(len(r.copies))], 1, func(x, y float64) {
			if x > 0 && y > 0 && x < float64(size.X) && y < float64(size.Y) {
				points = append(points, [2]float64{x, y})
			}
		})
	}
	return points, r.finish()
}
