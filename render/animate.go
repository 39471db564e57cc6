package render

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math/big"
	"slices"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/internal/write/parts"
	"github.com/frondlab/frond/render/scene"
)

const (
	// framesLaidOut is how many frames of a film are laid out, to choose its margins and colouring.
	framesLaidOut = 256
	// framesMeasured is how many get slower work: a window fitted, or a plan to weigh the shards.
	framesMeasured = 12
	// maxFilmSide is within what GIF and the video codecs hold.
	maxFilmSide = 1 << 14
)

// Animate draws a scene's keyframes into a film, in the format of path's extension; [Formats]
// lists them. A .png gives a numbered file for each frame. The files appear only when every frame
// is written.
func (r *Renderer) Animate(ctx context.Context, s *scene.Scene, path string, job Job) (report Report, err error) {
	backends, done, err := (*engine.Renderer)(r).Turn(ctx)
	if err != nil {
		return report, err
	}
	defer done()
	began := time.Now()
	if _, err := job.format(path, write.Of[write.FilmWriter]()); err != nil {
		return report, err
	}
	s, err = steady(s)
	if err != nil {
		return report, err
	}
	film, err := s.Film()
	if err != nil {
		return report, err
	}
	costs, err := frameCosts(ctx, film, job.Shards > 1)
	if err != nil {
		return report, err
	}
	var last *engine.Drawing
	err = job.run(ctx, work{
		header:   parts.Header{FPS: film.FPS},
		identity: string(s.TOML()),
		costs:    costs,
		make: func(unit int, _ func(uint64)) ([]byte, error) {
			still, err := film.Frame(unit)
			if err != nil {
				return nil, err
			}
			d, err := backends.Begin(ctx, still)
			if err == nil {
				d.Tile = job.Tile
				d.Reuse(last)
				err = d.Render(ctx, d.Bounds())
			}
			if err != nil {
				return nil, inFrame(unit, err)
			}
			last = d
			report.add(d)
			var file bytes.Buffer
			err = (*Picture)(engine.NewPicture(d)).WritePNG(&file)
			return file.Bytes(), err
		},
	}, path, &report)
	report.Frames = film.Frames
	report.finish(began)
	return report, err
}

// inFrame adds the number of a frame to a fault in its scene.
func inFrame(unit int, err error) error {
	if e, ok := errors.AsType[*scene.Error](err); ok {
		return &scene.Error{Place: e.Place, Err: fmt.Errorf("in frame %d, %w", unit+1, e.Err)}
	}
	return err
}

// sampleFrames calls visit with up to so many frames, evenly spread, the first and last among them.
func sampleFrames(film *scene.Film, most int, visit func(unit int, still *scene.Scene) error) error {
	count := min(most, film.Frames)
	for i := range count {
		unit := i * (film.Frames - 1) / max(count-1, 1)
		still, err := film.Frame(unit)
		if err == nil {
			err = visit(unit, still)
		}
		if err != nil {
			return inFrame(unit, err)
		}
	}
	return nil
}

// steady fixes what would otherwise be chosen afresh for each frame, and so would flicker:
// the window, the size, the meaning of colour and the margins. It also finds most frames
// that are not valid, before any is drawn.
func steady(given *scene.Scene) (*scene.Scene, error) {
	subject, view, err := frame.Open(given)
	if err != nil {
		return nil, err
	}
	if max(view.Width, view.Height) > maxFilmSide {
		return nil, given.Blame("size", fmt.Errorf("the limit for a film is %d pixels a side", maxFilmSide))
	}
	fitted := view.Window == nil
	s, err := frame.Settle(given, subject, &view)
	if err == nil && fitted {
		s, err = widened(s, view.Window)
	}
	if err != nil {
		return nil, err
	}
	film, err := s.Film()
	if err != nil {
		return nil, err
	}
	room := image.Rect(0, 0, view.Width, view.Height)
	colour := view.Color
	err = sampleFrames(film, framesLaidOut, func(_ int, still *scene.Scene) error {
		subject, v, err := frame.Open(still)
		if err != nil {
			return err
		}
		// The default follows the depth, so some frames may have continuations to colour.
		if v.Color != colour {
			colour = scene.ByAddress
		}
		axes, err := engine.LayOutAxes(subject, v)
		if axes != nil {
			room = room.Intersect(axes.Room)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	margins := fmt.Sprintf("%d,%d,%d,%d", room.Min.X, view.Width-room.Max.X, room.Min.Y, view.Height-room.Max.Y)
	return s, cmp.Or(s.Set("margins", margins), s.Set("color", string(colour)))
}

// widened makes a fitted window hold the whole film, and keeps a set's shape.
func widened(s *scene.Scene, fitted *scene.Window) (*scene.Scene, error) {
	film, err := s.Film()
	if err != nil {
		return nil, err
	}
	all := *fitted
	keepsShape := false
	widen := func(edge **big.Rat, to *big.Rat, outwards int) {
		if to.Cmp(*edge) == outwards {
			*edge = to
		}
	}
	err = sampleFrames(film, framesMeasured, func(_ int, still *scene.Scene) error {
		subject, v, err := frame.Open(still)
		if err != nil {
			return err
		}
		w := frame.FitWindow(subject, v)
		keepsShape = v.Bare && !subject.Stretches()
		widen(&all.X0, w.X0, -1)
		widen(&all.X1, w.X1, 1)
		widen(&all.Y0, w.Y0, -1)
		widen(&all.Y1, w.Y1, 1)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if keepsShape {
		all = reshaped(all, fitted)
	}
	return s, s.Set("window", frame.WindowText(&all))
}

// reshaped grows one side of a window until it has the shape of another.
func reshaped(w scene.Window, like *scene.Window) scene.Window {
	length := func(from, to *big.Rat) *big.Rat { return new(big.Rat).Sub(to, from) }
	grow := func(from, to, wanted *big.Rat) (*big.Rat, *big.Rat) {
		by := length(length(from, to), wanted)
		if by.Sign() < 0 {
			return from, to
		}
		by.Quo(by, big.NewRat(2, 1))
		return new(big.Rat).Sub(from, by), new(big.Rat).Add(to, by)
	}
	shape := new(big.Rat).Quo(length(like.X0, like.X1), length(like.Y0, like.Y1))
	w.X0, w.X1 = grow(w.X0, w.X1, new(big.Rat).Mul(length(w.Y0, w.Y1), shape))
	w.Y0, w.Y1 = grow(w.Y0, w.Y1, new(big.Rat).Quo(length(w.X0, w.X1), shape))
	return w
}

// frameCosts returns equal costs, unless asked to weigh. Then it plans a few frames, and
// interpolates the costs of the others.
func frameCosts(ctx context.Context, film *scene.Film, weigh bool) ([]uint64, error) {
	costs := slices.Repeat([]uint64{1}, film.Frames)
	if !weigh {
		return costs, nil
	}
	from := 0
	return costs, sampleFrames(film, framesMeasured, func(unit int, still *scene.Scene) error {
		d, err := engine.Prepare(ctx, still, 1)
		if err != nil {
			return err
		}
		costs[unit] = d.Points + uint64(pixelCost*d.View.Width*d.View.Height)
		for i := from + 1; i < unit; i++ {
			costs[i] = (costs[from]*uint64(unit-i) + costs[unit]*uint64(i-from)) / uint64(unit-from)
		}
		from = unit
		return nil
	})
}
