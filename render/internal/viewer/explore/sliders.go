package explore

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

// mostScale is the end of a scaling factor's slider.
const mostScale = 0.99

// maxFactors is the most entries of a key that each get a slider, where there are no data points.
const maxFactors = 24

// A slider is a number that the mouse can set.
type slider struct {
	label            string
	value, low, high float64
	set              func(v float64)
}

func scaleSlider(label string, value float64, set func(v float64)) slider {
	return slider{label: label, value: value, low: -mostScale, high: mostScale, set: set}
}

// sliders lists the scene's constant parameters, then its scaling factors.
func (e *Editor) sliders() []slider {
	if e.doc.handles() == model.PointHandles {
		return slices.Concat(e.paramSliders(), e.intervalSliders())
	}
	return slices.Concat(e.paramSliders(), e.factorSliders("scale"), e.factorSliders("pool"))
}

func (e *Editor) paramSliders() (all []slider) {
	params, saved := e.doc.scene.Params(), e.saved.scene.Params()
	for _, name := range slices.Sorted(maps.Keys(params)) {
		value, ok := constant(params[name])
		if !ok {
			continue
		}
		// The range comes from the saved value, so it keeps still during a drag.
		home, _ := constant(saved[name])
		most := max(1, math.Ceil(2*math.Abs(home)-1))
		all = append(all, slider{label: name, value: value, low: -most, high: most, set: func(v float64) { e.setParam(name, v) }})
	}
	return all
}

// intervalSliders has one for all the scaling factors of a function through points, and then one
// for each.
func (e *Editor) intervalSliders() []slider {
	system := e.doc.system()
	each := make([]slider, e.doc.letters())
	mean := 0.0
	for n := range each {
		d, _ := system.Map(n).At(1, 1).Float64()
		each[n] = scaleSlider(fmt.Sprint("d", n+1), d, func(v float64) { e.setScale(n, v) })
		mean += d / float64(len(each))
	}
	return slices.Insert(each, 0, scaleSlider("all d", mean, func(v float64) { e.setScale(-1, v) }))
}

// factorSliders has one for each plain number of a key, if they are few.
func (e *Editor) factorSliders(key string) (all []slider) {
	rows := e.doc.scene.Rows(key)
	if len(rows) > maxFactors {
		return nil
	}
	for n, row := range rows {
		d, ok := constant(strings.Join(row, ","))
		if !ok {
			continue
		}
		all = append(all, scaleSlider(fmt.Sprint("d", n+1), d, func(v float64) {
			e.edit(func(s *scene.Scene) error {
				changed := s.Rows(key)
				changed[n] = []string{short(v)}
				return s.SetRows(key, changed)
			})
		}))
	}
	return all
}

// constant reads a number that names no parameter, and is of a size that a slider can show.
func constant(text string) (float64, bool) {
	formula, err := expr.Parse(text)
	if err != nil {
		return 0, false
	}
	exact, err := formula.Value(64, nil)
	if err != nil {
		return 0, false
	}
	v, _ := exact.Float64()
	return v, math.Abs(v) < 1e100
}
