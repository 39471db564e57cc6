package collage

import "math"

// Polyline returns the root mean square error of the least-squares fit to the samples by
// a continuous, piecewise linear function. Its parameters are its values at that many
// equally spaced knots.
func Polyline(x, y []float64, parameters int) (rms float64, err error) {
	if err := checkSamples(x, y); err != nil {
		return 0, err
	}
	if most := maxCells * (maxDegree + 2); parameters < 2 || parameters > most {
		return 0, refuse("cells", "give a polyline 2 to %d parameters, not %d", most, parameters)
	}
	locate := func(x0 float64) (int, float64) {
		t := (x0 - x[0]) / (x[len(x)-1] - x[0]) * float64(parameters-1)
		i := min(int(t), parameters-2)
		return i, t - float64(i)
	}
	// Givens rotations keep the system bidiagonal. Unlike a factorisation of the normal
	// equations, they need no care for knots that a gap leaves undetermined.
	type row struct{ diagonal, next, value float64 }
	rows := make([]row, parameters)
	for n := range x {
		i, t := locate(x[n])
		in := row{1 - t, t, y[n]}
		for _, r := range []*row{&rows[i], &rows[i+1]} {
			if math.Abs(in.diagonal) < 1e-10 {
				in = row{in.next, 0, in.value}
				continue
			}
			h := math.Hypot(r.diagonal, in.diagonal)
			c, s := r.diagonal/h, in.diagonal/h
			rotated := row{h, c*r.next + s*in.next, c*r.value + s*in.value}
			in = row{c*in.next - s*r.next, 0, c*in.value - s*r.value}
			*r = rotated
		}
		rms += in.value * in.value
	}
	return math.Sqrt(rms / float64(len(x))), nil
}
