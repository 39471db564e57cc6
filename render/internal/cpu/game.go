package cpu

import (
	"github.com/frondlab/frond/render/internal/kernel"
)

// This file is the twin of shaders/game.glsl, and rounds exactly as it does.

const multiplier = 0x915f77f5

// orbits holds a job's lanes, one array for each part of Orbit.
type orbits struct {
	x, y             [kernel.Lanes]float32
	state, increment [kernel.Lanes]uint32
}

// affine converts each product, which forbids a fused multiply-add.
func affine(linear *[4]float32, offset *[2]float32, x, y float32) (float32, float32) {
	return (float32(linear[0]*x) + offset[0]) + float32(linear[1]*y), (float32(linear[2]*x) + offset[1]) + float32(linear[3]*y)
}

func scramble(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}

// advance applies one map, chosen at random, to each lane.
func (o *orbits) advance(g *kernel.Game) {
	for lane := range kernel.Lanes {
		o.state[lane] = o.state[lane]*multiplier + o.increment[lane]
		m := &g.Maps[g.Choose(o.state[lane])]
		o.x[lane], o.y[lane] = affine(&m.Linear, &m.Offset, o.x[lane], o.y[lane])
	}
}

// seed gives each lane its own random stream and a point of the attractor.
func (o *orbits) seed(g *kernel.Game, seed [2]uint32) {
	o.seedStreams(seed)
	for lane := range uint32(kernel.Lanes) {
		start := g.Starts[o.start(lane)]
		o.x[lane], o.y[lane] = start[0], start[1]
	}
}

func (o *orbits) seedStreams(seed [2]uint32) {
	for lane := range uint32(kernel.Lanes) {
		state := scramble(seed[0] + lane*0x9e3779b9)
		o.state[lane], o.increment[lane] = state, scramble(seed[1]^state)|1
	}
}

func (o *orbits) start(lane uint32) uint32 { return o.increment[lane] >> (32 - kernel.StartBits) }

// playPortably is the kernel for any processor and any number of maps.
func playPortably(p *player, places []uint32) {
	job := &p.job
	width, height := float32(job.Size[0]), float32(job.Size[1])
	for ; len(places) > 0; places = places[kernel.Lanes:] {
		p.advance(p.game)
		for lane := range places[:kernel.Lanes] {
			x, y := affine(&job.Linear, &job.Offset, p.x[lane], p.y[lane])
			place := p.outside
			if x >= 0 && y >= 0 && x < width && y < height {
				place = uint32(int32(y))*p.stride + uint32(int32(x))
			}
			places[lane] = place
		}
	}
}

// Trace implements kernel.Backend.
func (b *backend) Trace(g *kernel.Game, jobs []kernel.Job) ([]kernel.Step, error) {
	steps := make([]kernel.Step, len(jobs)*kernel.Lanes*kernel.TraceSteps)
	p := b.newPlayer(g)
	var places [kernel.Lanes]uint32
	for j, job := range jobs {
		p.job = job
		p.seed(g, job.Seed)
		for i := range kernel.TraceSteps {
			p.kernel(p, places[:])
			for lane := range uint32(kernel.Lanes) {
				x, y := affine(&job.Linear, &job.Offset, p.x[lane], p.y[lane])
				steps[(j*kernel.Lanes+int(lane))*kernel.TraceSteps+i] = kernel.Step{
					Position: [2]float32{x, y}, Choice: g.Choose(p.state[lane]), Start: p.start(lane),
				}
			}
		}
	}
	return steps, nil
}
