package render

import (
	"bytes"
	"errors"
	"io"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/foreign"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

// export writes a scene's maps for Fractint or flam3.
func export(s *scene.Scene, path string) (Report, error) {
	subject, view, err := engine.Open(s)
	if err != nil {
		return Report{}, err
	}
	own := subject[0]
	if own.System == nil && own.Flame == nil || own.Maps[0].Dim() > 3 || len(subject) > 1 {
		return Report{}, &scene.Error{Place: path, Err: errors.New("this format holds one system of affine maps, in the plane or in space, and this scene is not one")}
	}
	report := Report{Backend: "none", Device: "only the maps were written", Warnings: s.Warnings()}
	if view.Depth > 0 || view.Address != nil {
		report.Warnings = append(report.Warnings, "this format holds no continuations, so it has the attractor alone")
	}
	view.Bare = true
	if _, err = engine.Settle(s, subject, &view); err != nil {
		return report, err
	}
	report.Width, report.Height = view.Width, view.Height
	e := foreign.Export{Name: own.Name, Width: view.Width, Height: view.Height, Gradient: own.Gradient, Background: paint.Pack(view.Figure.Background)}
	for i, edge := range engine.Edges(view.Window) {
		e.Window[i], _ = edge.Float64()
	}
	for _, m := range own.Maps {
		var linear, shift []float64
		for _, row := range form.MatrixOf(m) {
			linear, shift = append(linear, row[:m.Dim()]...), append(shift, row[m.Dim()])
		}
		e.Maps = append(e.Maps, append(linear, shift...))
	}
	if f := own.Flame; f != nil {
		e.Weights, e.Chaos, e.Opacity, e.Colours = f.Weights, f.Chaos, f.Opacity, f.Colours
	} else {
		e.Weights = own.System.Weights()
	}
	var file bytes.Buffer
	if err := map[string]func(io.Writer, foreign.Export) error{".ifs": foreign.WriteIFS, ".flame": foreign.WriteFlame}[extension(path)](&file, e); err != nil {
		return report, &scene.Error{Place: path, Err: err}
	}
	return report, saveBytes(path, extension(path), file.Bytes())
}
