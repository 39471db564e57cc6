package render

import (
	"context"
	"errors"

	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/scene"
)

// saveScene checks a scene and writes it, without drawing.
func saveScene(ctx context.Context, s *scene.Scene, out *write.Output, writer write.SceneWriter) (Report, error) {
	if _, _, err := frame.Open(s); err != nil {
		return Report{}, err
	}
	report := Report{Backend: "none", Device: "only the scene was written", Warnings: s.Warnings()}
	err := writer(ctx, out, s.TOML())
	report.warn(out.Warnings...)
	return report, err
}

// saveMaps writes a scene's maps for another program, without drawing.
func saveMaps(ctx context.Context, s *scene.Scene, out *write.Output, writer write.MapsWriter) (Report, error) {
	subject, view, err := frame.Open(s)
	if err != nil {
		return Report{}, err
	}
	own := subject[0]
	system, affine := own.AsFlame()
	if !affine || own.Maps[0].Dim() > 3 || len(subject) > 1 {
		err := errors.New("this format holds one system of affine maps, in the plane or in space, and this scene is not one")
		return Report{}, &scene.Error{Place: out.Path, Err: err}
	}
	report := Report{Backend: "none", Device: "only the maps were written", Warnings: s.Warnings()}
	if view.Depth > 0 || view.Address != nil {
		report.warn("this format holds no continuations, so it has the attractor alone")
	}
	view.Bare = true
	if _, err := frame.Settle(s, subject, &view); err != nil {
		return report, err
	}
	report.Width, report.Height = view.Width, view.Height
	err = writer(ctx, out, mapsOf(own, system, view))
	if _, refused := errors.AsType[*write.Refusal](err); refused {
		return report, &scene.Error{Place: out.Path, Err: err}
	}
	report.warn(out.Warnings...)
	return report, err
}

func mapsOf(layer model.Layer, system form.Flame, view scene.View) *write.Maps {
	maps := &write.Maps{
		Name:       layer.Name,
		Width:      view.Width,
		Height:     view.Height,
		Weights:    system.Weights,
		Chaos:      system.Chaos,
		Opacity:    system.Opacity,
		Colours:    system.Colours,
		Gradient:   layer.Gradient,
		Background: paint.Pack(view.Figure.Background),
	}
	for i, edge := range frame.Edges(view.Window) {
		maps.Window[i], _ = edge.Float64()
	}
	for _, m := range layer.Maps {
		var linear, shift []float64
		for _, row := range form.MatrixOf(m) {
			linear = append(linear, row[:m.Dim()]...)
			shift = append(shift, row[m.Dim()])
		}
		maps.Maps = append(maps.Maps, append(linear, shift...))
	}
	return maps
}
