package plan

import (
	"image"
	"math/rand/v2"
)

// EachPoint plays a plan of density on the host, and gives each point that falls in a
// picture of this size, in pixels, with its rank. It stops when visit returns false.
func (p *Plan) EachPoint(size image.Point, seed uint64, visit func(x, y float64, rank uint32) bool) {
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
			if x >= 0 && y >= 0 && x <= float64(size.X) && y <= float64(size.Y) && !visit(x, y, job.Tag) {
				return
			}
		}
	}
}
