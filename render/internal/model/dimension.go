package model

import "math"

// Dimension is the box dimension by formula, or NaN if there is none. Unless sharp is set it is
// only an upper bound. For a function on a fractal it is that of the fractal.
func (m *Model) Dimension() (dimension float64, sharp bool) {
	if f, err := m.Function(); err == nil {
		return f.Dimension()
	}
	switch {
	case m.Field != nil:
		return m.Field.Set().Dimension(), true
	case m.Kind == "bezier":
		return 1, true
	case m.System != nil:
		return m.System.Dimension(), false
	}
	return math.NaN(), false
}
