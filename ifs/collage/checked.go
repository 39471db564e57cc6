package collage

import "math"

func usable(v float64) bool { return math.Abs(v) <= maxValue }

func checkInterval(a, b float64) error {
	if !usable(a) || !usable(b) || !(b-a >= 1/maxValue) {
		return refuse("data", "%g to %g is not an interval; give finite ends, the smaller first", a, b)
	}
	return nil
}

// A checkedFunc is a caller's function. For a value that cannot be used it returns 0, and keeps
// an error about the first such value, so that loops need only one check at their end.
type checkedFunc struct {
	name string
	f    func(float64) float64
	err  error
}

func (f *checkedFunc) at(x float64) float64 {
	v := f.f(x)
	if usable(v) {
		return v
	}
	if f.err == nil {
		f.err = refuse("data", "%s is %g at x = %g; use an interval on which it is finite and below %g", f.name, v, x, maxValue)
	}
	return 0
}
