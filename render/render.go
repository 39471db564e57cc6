// Package render draws scenes: the attractor of an iterated function system, and
// its continuations.
//
// A picture depends on the scene and its seed, and not on the number of threads, the tiles or
// the shards. With affine maps the compute, vertex and cpu back ends give the same pixels too.
// With formulas their arithmetic differs, and so may a few pixels.
package render

import (
	"context"
	"image"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

// Draw draws a scene into memory. A fault in the scene is a *scene.Error.
func Draw(ctx context.Context, s *scene.Scene) (*Picture, error) {
	var r Renderer
	defer r.Close()
	return r.Draw(ctx, s)
}

// A Renderer draws many scenes, and keeps GL contexts and compiled shaders between
// them. The zero value is ready.
//
// Goroutines may share a Renderer. Their calls take turns, so a Job's Progress must not
// call it. A call that is cancelled in its turn frees the back ends, as Close does.
//
// If OpenGL fails under the back end "auto", the cpu back end takes over until Close,
// and each Report has a warning. A back end that is named fails with an error.
type Renderer engine.Renderer

// Draw draws a scene. A fault in the scene is a *scene.Error.
func (r *Renderer) Draw(ctx context.Context, s *scene.Scene) (*Picture, error) {
	return r.picture(ctx, func(b *engine.Backends) (*engine.Drawing, error) { return b.Draw(ctx, s) })
}

// DrawTextbook draws with no planning: one whole chaos game for each word,
// wherever its points fall (Barnsley and Vince, "Fractal continuation",
// Theorem 5.4(4)). It is there to be compared with Draw.
func (r *Renderer) DrawTextbook(ctx context.Context, s *scene.Scene) (*Picture, error) {
	return r.picture(ctx, func(b *engine.Backends) (*engine.Drawing, error) { return b.DrawTextbook(ctx, s) })
}

// DrawPart draws one rectangle of a bare picture of any size. Its pixels are those that the
// whole picture has there.
func (r *Renderer) DrawPart(ctx context.Context, s *scene.Scene, part image.Rectangle) (*Picture, error) {
	return r.picture(ctx, func(b *engine.Backends) (*engine.Drawing, error) {
		d, err := b.Begin(ctx, s)
		if err != nil {
			return nil, err
		}
		return d, d.Crop(ctx, part)
	})
}

// picture calls draw in its turn.
func (r *Renderer) picture(ctx context.Context, draw func(*engine.Backends) (*engine.Drawing, error)) (*Picture, error) {
	backends, done, err := (*engine.Renderer)(r).Turn(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	d, err := draw(backends)
	if err != nil {
		return nil, err
	}
	return (*Picture)(engine.NewPicture(d)), nil
}

// Close waits for its turn, and frees the back ends. Pictures stay valid, and Draw opens
// the back ends again.
func (r *Renderer) Close() {
	backends, done, _ := (*engine.Renderer)(r).Turn(context.Background()) // fails only if cancelled
	defer done()
	backends.Close()
}
