package cpu

import (
	"math"

	"github.com/frondlab/frond/render/internal/kernel"
)

// burst is how many points are played before they are counted. With a patch they
// stay within the first-level cache.
const burst = 16 * kernel.Lanes

// A kernelFunc plays a step on each lane for every Lanes places, and writes
// where each point falls: y·stride + x within the job's box, or outside.
type kernelFunc func(p *player, places []uint32)

// A player is one thread's chaos game. The assembly reads the fields down to
// outside, at the offsets that asm/main.go gives them.
type player struct {
	orbits
	// table holds a, b, c, d, e, f and the limit of up to 8 maps, a row for each.
	table           [7][16]uint32
	job             kernel.Job
	maps            uint32
	stride, outside uint32

	game   *kernel.Game
	kernel kernelFunc
	runner *runner // for a game that is a machine
	places [burst]uint32
}

func (b *backend) newPlayer(g *kernel.Game) *player {
	p := &player{game: g, kernel: playPortably, maps: uint32(len(g.Maps))}
	if g.Machine != nil {
		p.kernel, p.runner = playMachine, newRunner(g.Machine)
		return p
	}
	if len(g.Maps) > kernel.RegisterMaps {
		return p
	}
	p.kernel = b.kernel.play
	for n := range kernel.RegisterMaps {
		// The last map fills the table, so a kernel for more maps plays the same game.
		m := g.Maps[min(n, len(g.Maps)-1)]
		for row, v := range append(m.Linear[:], m.Offset[:]...) {
			p.table[row][n] = math.Float32bits(v)
		}
		p.table[6][n] = m.Limit
	}
	return p
}

// play hands the places of a job's points to use, a burst at a time, and returns
// how many there were.
func (p *player) play(job *kernel.Job, stride, outside uint32, use func(places []uint32)) (played uint64) {
	p.job, p.stride, p.outside = *job, stride, outside
	if p.runner != nil {
		p.runner.begin(&p.orbits, job)
	} else {
		p.seed(p.game, job.Seed)
		p.kernel(p, p.places[:kernel.WarmUp*kernel.Lanes])
	}
	for left := int(job.Points); left > 0; left -= burst {
		places := p.places[:min(left, burst)]
		p.kernel(p, p.places[:(len(places)+kernel.Lanes-1)&^(kernel.Lanes-1)])
		use(places)
		played += uint64(len(places))
	}
	return played
}

// playEach calls plot for each point in the job's box, however large that is.
func (p *player) playEach(job *kernel.Job, plot func(x, y int32)) (played uint64) {
	p.seed(p.game, job.Seed)
	for range kernel.WarmUp {
		p.advance(p.game)
	}
	for ; played < uint64(job.Points); played++ {
		lane := played % kernel.Lanes
		if lane == 0 {
			p.advance(p.game)
		}
		x, y := affine(&job.Linear, &job.Offset, p.x[lane], p.y[lane])
		if x >= 0 && y >= 0 && x < float32(job.Size[0]) && y < float32(job.Size[1]) {
			plot(job.Origin[0]+int32(x), job.Origin[1]+int32(y))
		}
	}
	return played
}
