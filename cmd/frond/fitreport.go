package main

import (
	"fmt"
	"io"

	"github.com/frondlab/frond/ifs/collage"
	"github.com/frondlab/frond/render/scene"
)

type fitReport struct {
	Output       string    `json:"output,omitempty"`
	Scene        string    `json:"scene,omitempty"` // if there is no output
	Layout       string    `json:"layout"`
	Cells        int       `json:"cells"`
	Parameters   int       `json:"parameters"`
	Scale        []float64 `json:"scale"`
	Error        *float64  `json:"error"`
	MaxError     *float64  `json:"max_error"`
	CollageError *float64  `json:"collage_error"`
	Contraction  *float64  `json:"contraction"`
	Bound        *float64  `json:"bound"`
	RitzError    *float64  `json:"ritz_error"`
	// PolylineError is that of a broken line with as many parameters, fitted to the same table.
	PolylineError *float64 `json:"polyline_error"`
	Iterations    int      `json:"iterations"`
}

func (f *fitting) report(w io.Writer, fit *collage.Fit, s *scene.Scene) error {
	r := fitReport{
		Output:       f.output,
		Layout:       string(fit.Layout),
		Cells:        len(fit.Cells),
		Parameters:   fit.Parameters,
		Error:        finite(fit.Error),
		MaxError:     finite(fit.MaxError),
		CollageError: finite(fit.CollageError),
		Contraction:  finite(fit.Contraction),
		Bound:        finite(fit.Bound),
		RitzError:    finite(fit.RitzError),
		Iterations:   fit.Iterations,
	}
	for _, c := range fit.Cells {
		r.Scale = append(r.Scale, c.Scale)
	}
	if f.ofTable && f.options.Compare {
		if rms, err := collage.Polyline(f.samples.X, f.samples.Y, fit.Parameters); err == nil {
			r.PolylineError = &rms
		}
	}
	if !f.asJSON {
		return r.print(w, fit)
	}
	if f.output == "" {
		r.Scene = string(s.TOML())
	}
	return printJSON(w, r)
}

func (r fitReport) print(w io.Writer, fit *collage.Fit) error {
	layout := r.Layout
	if layout == string(scene.Pairs) {
		layout = "in pairs"
	}
	var lines facts
	lines.say("cells", "%d, %s, with %d parameters", r.Cells, layout, r.Parameters)
	sayIfKnown := func(label string, value *float64, note string) {
		if value != nil {
			lines.say(label, "%.5g%s", *value, note)
		}
	}
	sayIfKnown("error", r.Error, "")
	sayIfKnown("greatest error", r.MaxError, "")
	sayIfKnown("collage bound", r.Bound, fmt.Sprintf(", from a collage error of %.5g and a contraction of %.4g", fit.CollageError, fit.Contraction))
	sayIfKnown("Ritz error", r.RitzError, "")
	sayIfKnown("broken line", r.PolylineError, ", with as many parameters")
	return lines.print(w)
}
