package plan_test

import (
	"context"
	"fmt"
	"image"
	"strings"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/device/cpu"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/scene"
)

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	Helper()
	Fatalf(string, ...any)
	Context() context.Context
}

// load reads a gallery name or a scene's text, and applies flags like "depth=2". The picture is bare.
func load(t tester, source, flags string) *scene.Scene {
	t.Helper()
	text, ok := scene.GalleryText(source)
	if !ok {
		text = source
	}
	s, err := scene.Parse("s.toml", []byte(text))
	if err != nil {
		t.Fatalf("%v", err)
	}
	for flag := range strings.FieldsSeq("bare=true size=512x512 " + flags) {
		key, value, _ := strings.Cut(flag, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatalf("%v", err)
		}
	}
	return s
}

func prepare(t tester, source, flags string) *engine.Drawing {
	t.Helper()
	d, err := engine.Prepare(t.Context(), load(t, source, flags), 1)
	if err != nil {
		t.Fatalf("%s %s: %v", source, flags, err)
	}
	return d
}

func wholeCanvas(d *engine.Drawing) device.Canvas {
	return d.Canvas(image.Rectangle{Max: d.Plot.Size()})
}

// A census is a target that plots nothing, and so never hides anything.
type census struct {
	canvas device.Canvas
	// points counts those of clouds, and marks those of strokes.
	points, marks uint64
	pieces        int
	largest       uint32
}

func (c *census) Splat(_ context.Context, b *device.Batch) error {
	ruler := b.Sowing.Clouds[0]
	for _, piece := range b.Pieces {
		if ruler.Order == device.Ruler && piece.First < ruler.Count {
			c.marks += uint64(piece.Count)
		} else {
			c.points += uint64(piece.Count)
		}
		c.pieces++
		c.largest = max(c.largest, piece.Count)
	}
	return nil
}

func (c *census) Ceilings() ([]uint32, error) { return blankCeilings(c.canvas), nil }

func blankCeilings(canvas device.Canvas) []uint32 {
	keys := make([]uint32, canvas.Blocks().X*canvas.Blocks().Y)
	for i := range keys {
		keys[i] = device.Blank
	}
	return keys
}

// takeCensus cuts the whole of a picture.
func takeCensus(t tester, d *engine.Drawing) census {
	t.Helper()
	c := census{canvas: wholeCanvas(d)}
	tally, err := d.Plan.Draw(t.Context(), &c, c.canvas)
	if err != nil || tally != (plan.Tally{Points: c.points + c.marks, Pieces: c.pieces}) {
		t.Fatalf("the tally is %+v, and the target had %+v: %v", tally, c, err)
	}
	return c
}

func mustPlan(t tester, r plan.Request) *plan.Plan {
	t.Helper()
	p, err := plan.New(t.Context(), r)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return p
}

// A blind device says that nothing is covered.
type blind struct {
	device.Device
	canvas device.Canvas
}

func (b blind) Ceilings() ([]uint32, error) { return blankCeilings(b.canvas), nil }

// splat draws the whole of a picture on the processor, perhaps with what is hidden too.
func splat(t tester, d *engine.Drawing, hiddenToo bool) (device.Accumulator, plan.Tally) {
	t.Helper()
	canvas := wholeCanvas(d)
	target, err := cpu.Open()
	if err == nil {
		err = target.Begin(canvas)
	}
	if err != nil {
		t.Fatalf("%v", err)
	}
	if hiddenToo {
		target = blind{target, canvas}
	}
	tally, err := d.Plan.Draw(t.Context(), target, canvas)
	if err != nil {
		t.Fatalf("%v", err)
	}
	acc, err := target.Finish()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return acc, tally
}

func table(rows int) string {
	var points []string
	for i := range rows {
		points = append(points, fmt.Sprintf("[%d, %d]", i, i*i%17))
	}
	return "kind = 'interpolation'\nscale = 0.4\npoints = [" + strings.Join(points, ", ") + "]"
}
