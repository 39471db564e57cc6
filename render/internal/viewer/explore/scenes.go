package explore

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

// Scene is the edited scene with the present view.
func (e *Editor) Scene() *scene.Scene { return e.sceneWith(e.options()) }

// Shown is the scene that frond render would draw as the picture on screen.
func (e *Editor) Shown() *scene.Scene { return e.sceneWith(withoutFinish(e.options())) }

// Highlight is the scene of the continuation under the cursor, and a name for it.
func (e *Editor) Highlight() (name string, s *scene.Scene) {
	// In space one continuation would have a box of its own, and not lie over the rest.
	if e.hovered == nil || !e.showsContinuations() || e.Space() || e.doc.own().IsDiagram() {
		return "", nil
	}
	options := withoutFinish(e.options())
	options.Style = scene.Ink
	options.LineWidth = min(2*engine.LineWidth(e.view), paint.WideLine)
	options.Address = e.hoveredAddress()
	if options.Address == nil {
		options.Depth = new(0)
		return "depth 0", e.sceneWith(options)
	}
	options.Depth = nil
	return "address " + addressText(*options.Address, e.doc.letters()), e.sceneWith(options)
}

func (e *Editor) showsContinuations() bool { return e.view.Depth > 0 || e.view.Address != nil }

func (e *Editor) sceneWith(options scene.Options) *scene.Scene {
	s := e.doc.scene.Clone()
	_ = s.Apply(options) // a view fails only by a stale address, and dropStaleView has dropped that
	return s
}

// options returns the present view. They leave out what is at its default, so that the command
// that a user copies is short.
func (e *Editor) options() scene.Options {
	v := e.view
	options := scene.Options{
		Size:      image.Pt(v.Width, v.Height),
		Window:    v.Window,
		Address:   v.Address,
		Style:     v.Style,
		Color:     v.Color,
		LineWidth: v.LineWidth,
		Points:    v.Points,
		Sampling:  v.Sampling,
	}
	if v.Address == nil {
		options.Depth = &v.Depth
	}
	if v.Bare {
		options.Bare = new(true)
	}
	if e.home.Stretch || e.stretched() {
		options.Stretch = new(true)
	}
	if v.Seed != 1 {
		options.Seed = &v.Seed
	}
	if e.doc.own().Coordinates > 2 {
		options.Axes = slices.DeleteFunc(v.Axes[:], func(axis int) bool { return axis == 0 })
	}
	if e.Space() {
		options.Camera = &v.Camera
	}
	return options
}

// withoutFinish turns off what a rendered picture may have, but the viewer does not apply.
func withoutFinish(options scene.Options) scene.Options {
	options.Background = color.White
	options.Legend = new(false)
	options.Colorbar = new(false)
	options.Margins = &[4]int{}
	options.Supersample = 1
	options.Smooth = new(0.0)
	options.Bits = 8
	return options
}

// stretched reports whether a set's own shape would give another plot than this.
func (e *Editor) stretched() bool {
	if e.Axes == nil || e.subject().Stretches() {
		return false
	}
	ratio := e.shape()
	width, height := float64(e.Plot.Dx()), float64(e.Plot.Dy())
	return math.Abs(ratio*height-width) > 0.4 || math.Abs(width/ratio-height) > 0.4
}

func addressText(a ifs.Address, letters int) string {
	if a.Period == nil {
		return a.Prefix.Text(letters)
	}
	return a.Prefix.Text(letters) + "(" + a.Period.Text(letters) + ")"
}
