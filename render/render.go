// Package render draws scenes: the attractor of an iterated function system, and
// its continuations.
//
// The picture depends only on the scene and its seed: not on the number of
// threads, nor on which of the compute, vertex and cpu back ends draws it.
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
// them. The zero value is ready. One goroutine at a time may use it.
type Renderer engine.Renderer

// Draw draws a scene. A fault in the scene is a *scene.Error.
func (r *Renderer) Draw(ctx context.Context, s *scene.Scene) (*Picture, error) {
	return wrap((*engine.Renderer)(r).Backends().Draw(ctx, s))
}

// DrawTextbook draws with no planning: one whole chaos game for each word,
// wherever its points fall (Barnsley and Vince, "Fractal continuation",
// Theorem 5.4(4)). It is there to be compared with Draw.
func (r *Renderer) DrawTextbook(ctx context.Context, s *scene.Scene) (*Picture, error) {
	return wrap((*engine.Renderer)(r).Backends().DrawTextbook(ctx, s))
}

// DrawPart draws one rectangle of a bare picture of any size. Its pixels are those that the
// whole picture has there.
func (r *Renderer) DrawPart(ctx context.Context, s *scene.Scene, part image.Rectangle) (*Picture, error) {
	d, err := (*engine.Renderer)(r).Backends().Begin(ctx, s)
	if err == nil {
		err = d.Crop(ctx, part)
	}
	return wrap(d, err)
}

func wrap(d *engine.Drawing, err error) (*Picture, error) {
	if err != nil {
		return nil, err
	}
	return (*Picture)(engine.NewPicture(d)), nil
}

// Close frees the back ends. Pictures stay valid, and Draw opens them again.
func (r *Renderer) Close() { (*engine.Renderer)(r).Backends().Close() }
