package plan

import (
	"image"
	"math/rand/v2"
)

// A Point is one of a plan's, in pixels.
type Point struct {
	X, Y float64
	Rank uint32
	// Shade and More are a network's RowValue, and any rows that its lens has past a view's.
	Shade float64
	More  []float64
}

func (p Point) within(size image.Point) bool {
	return p.X >= 0 && p.Y >= 0 && p.X <= float64(size.X) && p.Y <= float64(size.Y)
}

// EachPoint plays a plan of density on the host, and gives each point that falls in a
// picture of this size. It stops when visit returns false.
func (p *Plan) EachPoint(size image.Point, seed uint64, visit func(Point) bool) {
	if p.net != nil {
		p.net.eachPoint(p.Pieces, size, seed, visit)
		return
	}
	random := rand.NewPCG(seed, 0)
	u, v := float64(p.Game.Starts[0][0]), float64(p.Game.Starts[0][1])
	step := func() {
		m := &p.shape.maps[p.Game.Choose(uint32(random.Uint64()))]
		u, v = m[0][0]*u+m[0][1]*v+m[0][2], m[1][0]*u+m[1][1]*v+m[1][2]
	}
	for _, piece := range p.Pieces {
		job := &piece.Job
		for range piece.Points {
			step()
			x := float64(job.Linear[0])*u + float64(job.Linear[1])*v + float64(job.Offset[0]) + float64(job.Origin[0]) - edgeBias
			y := float64(job.Linear[2])*u + float64(job.Linear[3])*v + float64(job.Offset[1]) + float64(job.Origin[1]) - edgeBias
			if point := (Point{X: x, Y: y, Rank: job.Tag}); point.within(size) && !visit(point) {
				return
			}
		}
	}
}
