package verify

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
)

// A fault is what a device does wrong. Any of its parts may be nil.
type fault struct {
	// game changes a copy of the game, and so stands for a device that misreads it.
	game func(*device.Game)
	// piece changes a copy of a piece.
	piece  func(*device.Piece, device.Canvas)
	counts func(*device.Accumulator)
}

// faulty is a device with a fault put in.
type faulty struct {
	device.Device
	fault
	canvas device.Canvas
	// spoilt stands in for sound, the last sowing that was seen.
	sound, spoilt *device.Sowing
}

func (f *faulty) Begin(c device.Canvas) error {
	f.canvas = c
	return f.Device.Begin(c)
}

func (f *faulty) spoil(s *device.Sowing) *device.Sowing {
	if f.game == nil {
		return s
	}
	if s != f.sound {
		game, spoilt := *s.Game, *s
		game.Matrices, game.Edges = slices.Clone(game.Matrices), slices.Clone(game.Edges)
		f.game(&game)
		spoilt.Game = &game
		f.sound, f.spoilt = s, &spoilt
	}
	return f.spoilt
}

func (f *faulty) Splat(ctx context.Context, b *device.Batch) error {
	spoilt := *b
	spoilt.Sowing = f.spoil(b.Sowing)
	if f.piece != nil {
		spoilt.Pieces = slices.Clone(b.Pieces)
		for i := range spoilt.Pieces {
			f.piece(&spoilt.Pieces[i], f.canvas)
		}
	}
	return f.Device.Splat(ctx, &spoilt)
}

func (f *faulty) Sown(s *device.Sowing) ([]float32, error) { return f.Device.Sown(f.spoil(s)) }

func (f *faulty) Finish() (device.Accumulator, error) {
	acc, err := f.Device.Finish()
	if f.counts != nil && !f.canvas.Ink {
		f.counts(&acc)
	}
	return acc, err
}

// checkWith verifies a scene on a faulty device.
func checkWith(t *testing.T, f fault, source, flags string) ([]Check, error) {
	r := newRenderer(t)
	(*engine.Renderer)(r).Backends().Wrap = func(d device.Device) device.Device { return &faulty{Device: d, fault: f} }
	return Scene(t.Context(), r, load(t, source, flags))
}

func wantFailure(t *testing.T, checks []Check, err error, names ...string) {
	t.Helper()
	found := fmt.Sprint(failures(checks), err)
	for _, name := range names {
		if !strings.Contains(found, name) {
			t.Errorf("%q was not caught; the failures are %s", name, found)
		}
	}
}

// nudge changes the factor by which the second edge of a game in the plane scales y.
func nudge(by float32) func(*device.Game) {
	return func(g *device.Game) { g.Matrices[6+4] += by }
}

// dropPiecesAt plots none of the points of the pieces that reach some pixels.
func dropPiecesAt(pixels image.Rectangle) func(*device.Piece, device.Canvas) {
	return func(piece *device.Piece, canvas device.Canvas) {
		hole := pixels
		if canvas.Ink {
			hole = image.Rectangle{pixels.Min.Mul(device.NodesPerPixel), pixels.Max.Mul(device.NodesPerPixel)}
		}
		if hole.Overlaps(piece.Box()) {
			piece.Origin[0] = -1 << 20
		}
	}
}

// loseCounts drops one count in 200, as adding without atomics does.
func loseCounts(admit bool) func(*device.Accumulator) {
	return func(acc *device.Accumulator) {
		for i := 0; i < len(acc.Words); i += 4 {
			lost := acc.Words[i] / 200
			acc.Words[i] -= lost
			if admit {
				acc.Missed += uint64(lost)
			}
		}
	}
}

func TestFaultsAreCaught(t *testing.T) {
	samplings := []string{"stratified", "random"}
	if testing.Short() {
		samplings = samplings[:1]
	}
	for name, c := range map[string]struct {
		fault  fault
		caught []string
	}{
		"no fault":                      {},
		"a slightly nudged coefficient": {fault{game: nudge(0.005)}, []string{"orbits against float64"}},
		"a nudged coefficient":          {fault{game: nudge(0.4)}, []string{"furthest ink", "worst block", "χ²"}},
		"a misread limit":               {fault{game: func(g *device.Game) { g.Edges[1].Limit += 1 << 26 }}, []string{"orbits against float64"}},
		"a dropped piece": {
			fault{piece: dropPiecesAt(image.Rect(20, 120, 36, 136))},
			[]string{"set within 1 px", "set under ink", "exact points", "worst block", "total mass"},
		},
		"points not played":          {fault{piece: func(piece *device.Piece, _ device.Canvas) { piece.Count-- }}, []string{"points of the"}},
		"lost counts":                {fault{counts: loseCounts(false)}, []string{"lost counts"}},
		"lost counts, called missed": {fault{counts: loseCounts(true)}, []string{"total mass"}},
	} {
		for _, sampling := range samplings {
			t.Run(name+", "+sampling, func(t *testing.T) {
				checks, err := checkWith(t, c.fault, "sierpinski", "size=160x160 backend=cpu sampling="+sampling)
				wantFailure(t, checks, err, c.caught...)
				if failed := failures(checks); c.caught == nil && (err != nil || len(failed) > 0) {
					t.Errorf("a sound device fails: %v, %v", failed, err)
				}
			})
		}
	}
}

func TestFaultsInSpaceAreCaught(t *testing.T) {
	const gasket = "[0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 0, 0, 0], [0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 1, 1, 0], [0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 2, 0, 1]"
	both := fault{game: func(g *device.Game) { g.Matrices[0] -= 0.3 }, piece: dropPiecesAt(image.Rect(0, 0, 40, 96))}
	checks, err := checkWith(t, both, affine(gasket), "size=96x96 points=1e6 perspective=40")
	wantFailure(t, checks, err, "orbits against float64", "worst block", "set under ink")
}

// Here the device plays the game that it is given, and the game is wrong.
func TestAWrongLimitInTheGameIsCaught(t *testing.T) {
	r := newRenderer(t)
	for _, sampling := range []string{"stratified", "random"} {
		d, err := (*engine.Renderer)(r).Backends().Begin(t.Context(), load(t, "sierpinski", "bare=true size=160x160 style=density points=2^22 sampling="+sampling))
		if err != nil {
			t.Fatal(err)
		}
		d.Plan.Trial(1).Sowing.Game.Edges[1].Limit += 1 << 28
		if err := d.Render(t.Context(), d.Bounds()); err != nil {
			t.Fatal(err)
		}
		checks, err := replay(d)
		wantFailure(t, checks, err, "choices against weights")
		checks, err = compare(t.Context(), d)
		wantFailure(t, checks, err, "worst block")
	}
}

func TestAWrongMatrixOfAFunctionOnAFractalIsCaught(t *testing.T) {
	checks, err := checkWith(t, fault{game: func(g *device.Game) { g.Matrices[0] -= 0.3 }}, "pcf-figure-4", "size=256x256")
	wantFailure(t, checks, err, "orbits against float64", "furthest ink", "worst block")
}

func TestAReversedWordIsCaught(t *testing.T) {
	r := newRenderer(t)
	for style, caught := range map[string][]string{"ink": {"set within 1 px", "furthest ink", "exact points"}, "density": {"worst block"}} {
		d, err := (*engine.Renderer)(r).Backends().Draw(t.Context(), load(t, "figure-5", "size=200x200 address=32 style="+style))
		if err != nil {
			t.Fatal(err)
		}
		d.Subject[0].Address = &ifs.Address{Prefix: ifs.Word{1, 2}}
		checks, err := compare(t.Context(), d)
		wantFailure(t, checks, err, caught...)
	}
}
