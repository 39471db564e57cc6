//go:build cgo

package gl

import (
	"context"
	"errors"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/cpu"
)

// sowOperations bounds one dispatch or draw that sows, even if every address is of the longest.
const sowOperations = 1 << 30

// A sower keeps a game and its clouds on the device.
type sower struct {
	game                        *device.Game
	table                       table
	tableTexels, starts, clouds texels

	sowing *device.Sowing
	// points has a plane for each coordinate, as Sown returns them.
	points texels
}

func newSower() sower {
	return sower{
		tableTexels: newTexels(tableUnit, gl.RGBA32UI), starts: newTexels(startsUnit, gl.R32F),
		clouds: newTexels(cloudsUnit, gl.RGBA32UI), points: newTexels(pointsUnit, gl.RGBA32F),
	}
}

// numbersIn is the length of a sowing's buffer. Each plane is whole texels, as Sowing.Add pads it.
func numbersIn(s *device.Sowing) int { return s.Size * s.Game.Width() }

// sow fills the buffer of points, unless it holds the sowing already.
func (d *driver) sow(ctx context.Context, s *device.Sowing) error {
	if d.sowing == s {
		return nil
	}
	d.sowing = nil
	if err := d.checkTexels("points", numbersIn(s)/4); err != nil {
		return err
	}
	var err error
	if s.Game.OnHost {
		err = d.sowOnHost(ctx, s)
	} else {
		err = d.backend.sowLanes(ctx, s)
	}
	if err = errors.Join(err, pendingError("sowing")); err == nil {
		d.sowing = s
	}
	return err
}

func (d *driver) sowOnHost(ctx context.Context, s *device.Sowing) error {
	planes, err := cpu.Sow(ctx, s, nil)
	if err != nil {
		return err
	}
	uploadTexels(d.points, planes)
	return nil
}

// Sown implements device.Device.
func (d *driver) Sown(s *device.Sowing) ([]float32, error) {
	planes := make([]float32, numbersIn(s))
	err := d.do("sowing", func() error {
		if err := d.sow(context.Background(), s); err != nil {
			return err
		}
		download(d.points.buffer, 0, planes)
		return nil
	})
	return planes, err
}

// prepareToSow makes current a stage that sows some clouds, and returns how many lanes they have.
func (d *driver) prepareToSow(s stage, g *device.Game, clouds []device.Cloud) (p program, lanes int, err error) {
	if err := d.loadGame(g); err != nil {
		return 0, 0, err
	}
	words, lanes := packClouds(clouds)
	if err := d.checkTexels("clouds", len(words)/4); err != nil {
		return 0, 0, err
	}
	uploadTexels(d.clouds, words)
	p, err = d.use(d.table.sowing(s, g))
	if err != nil {
		return 0, 0, err
	}
	p.setInt("firstNode", d.table.firstNode)
	p.setInt("firstEdge", d.table.firstEdge)
	p.setInt("cloudCount", len(clouds))
	p.setUint("startBits", g.StartBits)
	p.setUint("budget", int(g.Budget))
	return p, lanes, nil
}

// lanesAtOnce is how many lanes one dispatch or draw may sow.
func (d *driver) lanesAtOnce() int {
	return max(64, sowOperations/((device.MaxSteps+device.OrbitLength)*d.table.stepCost))
}

func (d *driver) loadGame(g *device.Game) error {
	if d.game == g {
		return nil
	}
	d.game, d.table = nil, packGame(g)
	if err := d.checkTexels("maps", max(len(d.table.words)/4, len(g.Starts))); err != nil {
		return err
	}
	// The buffer must be as large as the uniform block that a shader declares.
	const blockWords = 4 * uniformTexels
	padding := make(record, max(0, blockWords-len(d.table.words)))
	uploadTexels(d.tableTexels, append(d.table.words, padding...))
	gl.BindBufferRange(gl.UNIFORM_BUFFER, tableBinding, uint32(d.tableTexels.buffer), 0, 4*blockWords)

	starts := make([]float32, len(g.Starts))
	for i, v := range g.Starts {
		starts[i] = float32(v)
	}
	uploadTexels(d.starts, starts)
	d.game = g
	return nil
}
