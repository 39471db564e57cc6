//go:build cgo

package gl

import (
	"context"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// feedbackLanes is the most lanes in one draw. Their state fits in the 65,536 texels that GL
// promises a buffer texture.
const feedbackLanes = 1 << 13

// captured lists the outputs of shaders/sow.vert for two buffers.
var captured = []string{"point", "gl_NextBuffer", "keptStream", "keptState"}

// feedback is the buffers with which the vertex back end sows.
type feedback struct {
	// steps gets a point for each lane, from each draw in turn.
	steps buffer
	// Each draw reads the lanes' state from carried and writes it to kept. Then they change places.
	carried texels
	kept    buffer
}

func newFeedback() feedback {
	return feedback{steps: newBuffer(), carried: newTexels(carriedUnit, gl.RGBA32UI), kept: newBuffer()}
}

// sowLanes gathers the points on the host. Transform feedback writes them in the order of the
// draws, and a cloud's orbits take many draws, which they share with those of other clouds.
func (v *vertex) sowLanes(ctx context.Context, s *device.Sowing) error {
	var orbits, others []device.Cloud
	for _, c := range s.Clouds {
		if c.Order == device.Orbits {
			orbits = append(orbits, c)
		} else {
			others = append(others, c)
		}
	}
	points := make([]float32, numbersIn(s))
	if err := v.sowClouds(ctx, s, others, 1, points); err != nil {
		return err
	}
	if err := v.sowClouds(ctx, s, orbits, device.OrbitLength, points); err != nil {
		return err
	}
	uploadTexels(v.points, points)
	return nil
}

// sowClouds sows some of a sowing's clouds, whose lanes have at most so many steps, into points.
func (v *vertex) sowClouds(ctx context.Context, s *device.Sowing, clouds []device.Cloud, steps int, points []float32) error {
	if len(clouds) == 0 {
		return nil
	}
	p, total, err := v.prepareToSow(sowVertices, s.Game, clouds)
	if err != nil {
		return err
	}
	width, atOnce := s.Game.Width(), min(v.lanesAtOnce(), feedbackLanes)
	pitch := 4 * quadsFor(width) // of the points that the shader writes
	var sown []float32
	lane := 0 // within clouds[0]
	for first := 0; first < total && ctx.Err() == nil; first += atOnce {
		lanes := min(atOnce, total-first)
		p.setUint("firstLane", first)
		sown = resized(sown, steps*lanes*pitch)
		v.capture(p, lanes, steps, sown)
		for i := range lanes {
			for lane == int(clouds[0].Lanes()) {
				clouds, lane = clouds[1:], 0
			}
			c := &clouds[0]
			for step, index := 0, lane; index < int(c.Count); step, index = step+1, index+int(c.Lanes()) {
				for k, coordinate := range sown[(step*lanes+i)*pitch:][:width] {
					points[k*s.Size+int(c.First)+index] = coordinate
				}
			}
			lane++
		}
	}
	return ctx.Err()
}

// capture draws the lanes once for each step, and fills sown with the points of each draw in turn.
func (v *vertex) capture(p program, lanes, steps int, sown []float32) {
	const streamBytes = 16
	drawBytes := bytesOf(sown) / steps
	v.steps.reserve(bytesOf(sown))
	v.carried.reserve(drawBytes + lanes*streamBytes)
	v.kept.reserve(drawBytes + lanes*streamBytes)
	v.floats.aim()
	gl.Enable(gl.RASTERIZER_DISCARD)
	v.timed(func() {
		for step := range steps {
			p.setBool("resume", step > 0)
			v.carried.attach()
			gl.BindBufferRange(gl.TRANSFORM_FEEDBACK_BUFFER, 0, uint32(v.steps), step*drawBytes, drawBytes)
			gl.BindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 1, uint32(v.kept))
			gl.BeginTransformFeedback(gl.POINTS)
			gl.DrawArrays(gl.POINTS, 0, int32(lanes))
			gl.EndTransformFeedback()
			v.carried.buffer, v.kept = v.kept, v.carried.buffer
		}
	})
	v.result.Draws += steps
	gl.Disable(gl.RASTERIZER_DISCARD)
	gl.BindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, 0)
	gl.BindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 1, 0)
	download(v.steps, 0, sown)
}
