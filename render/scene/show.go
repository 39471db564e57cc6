package scene

import (
	"errors"
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// maxRows bounds a diagram of domains.
const maxRows = 256

// show replaces a function by its derivative or its integral.
func (b builder) show() error {
	v, ok := b.top["show"]
	if !ok {
		return nil
	}
	what, err := v.oneOf("set", "derivative", "integral", "domains")
	if err != nil || what == "set" {
		return err
	}
	f, err := b.m.Function()
	switch {
	case err != nil:
		return v.errorf("this needs a function of x with one value: %w", err)
	case what == "domains":
		return nil
	case what == "integral":
		f, err = f.Antiderivative()
	default:
		if f, err = f.Derivative(); err == nil && f.Size() > 1e300 {
			err = errors.New("some scaling factors outweigh their cells' widths, so the derivative is unbounded")
		}
	}
	if err != nil {
		return v.errorf("there is no %s to show: %w", what, err)
	}
	b.ofFunction(f)
	b.m.Points, b.m.Field = nil, nil
	return nil
}

// domains makes a diagram with a line for each I_θ, as in Barnsley and Vince's Figure 8.
func (s *Scene) domains(of *model.Model, view *View) (*model.Model, error) {
	f, err := of.Function()
	if err != nil {
		return nil, s.top["show"].errorf("%w", err)
	}
	words := []ifs.Word{{}}
	if a := view.Address; a != nil {
		for word := a.First(len(a.Prefix) + 4*len(a.Period)); len(words) <= len(word); {
			words = append(words, word[:len(words)])
		}
	}
	for i := 0; i < len(words) && len(words[i]) < view.Depth && len(words) <= maxRows; i++ {
		for n := range of.Letters {
			words = append(words, append(slices.Clip(words[i]), n))
		}
	}
	if len(words) > maxRows {
		return nil, s.top["show"].errorf("a diagram has room for %d domains; lower the depth, or give one --address", maxRows)
	}
	var segments [][3]float64
	for i, word := range words {
		from, to, err := f.Domain(ifs.Address{Prefix: word})
		if err != nil {
			return nil, s.top["show"].errorf("%w", err)
		}
		left, _ := from.Float64()
		right, _ := to.Float64()
		segments = append(segments, [3]float64{left, right, -float64(i + 1)})
	}
	m := *of
	m.System, m.Maps, m.Formulas, m.Field, m.Points, m.Value = nil, nil, nil, nil, nil, 0
	m.Rows, m.Graph, m.Coordinates, m.Axes = words, true, 2, [3]int{1, 2}
	m.Form = sync.OnceValues(func() (*form.Form, error) { return form.OfSegments(segments) })
	return &m, nil
}
