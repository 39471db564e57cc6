package analytic

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
)

// Newton's method takes so many steps, and has failed if the last moved the point by more
// than this share of its size.
const (
	NewtonSteps     = 16
	NewtonTolerance = 1e-4
)

// An Inverse says how a map is undone.
type Inverse struct {
	// Method is "given", "derived" or "Newton".
	Method string
	// Map is the inverse or, for Newton's method, the first guess.
	Map Map
	// Step, for Newton's method, improves a guess (u, v) at the inverse of (x, y).
	Step Map
}

type inverse struct {
	Inverse
	// enclose is step with the Jacobian at (u, v) and the residual at (s, t).
	first, step, enclose *expr.Program
}

// Inverse returns that of map n, or false if it has none near the attractor.
func (s *System) Inverse(n int) (Inverse, bool) {
	return s.inverses[n].Inverse, s.inverses[n].first != nil
}

func (s *System) findInverses(given []Map) (err error) {
	s.inverses = make([]inverse, len(s.maps))
	for n, m := range s.maps {
		try := &s.inverses[n]
		if given != nil {
			try.Inverse = Inverse{Method: "given", Map: given[n]}
			if try.first, err = given[n].compile(plane); err == nil {
				err = s.check(n)
			}
			if err != nil {
				return &MapError{n, true, err.Error()}
			}
			continue
		}
		if s.derive(n, m.solve()) || s.derive(n, m.solveProjective()) {
			continue
		}
		if s.prepareNewton(n) != nil || s.check(n) != nil {
			*try = inverse{}
		}
	}
	return nil
}

// derive takes a solution as the inverse of map n, and reports whether it is one.
func (s *System) derive(n int, solution Map) bool {
	if solution[0] == nil {
		return false
	}
	program, err := solution.compile(plane)
	if err != nil {
		return false
	}
	s.inverses[n] = inverse{Inverse: Inverse{Method: "derived", Map: solution}, first: program}
	return s.check(n) == nil
}

// check undoes the map on the attractor.
func (s *System) check(n int) error {
	size := 1e-300
	for _, p := range s.orbit {
		size = max(size, math.Hypot(p[0], p[1]))
	}
	for _, p := range s.orbit {
		q := s.Apply(n, p)
		if back := s.Undo(n, q); !math.IsNaN(q[0]+q[1]) && !(math.Hypot(back[0]-p[0], back[1]-p[1]) < 1e-7*size) {
			return fmt.Errorf("it does not undo its map, which takes (%.6g, %.6g) to (%.6g, %.6g): it gives back (%.6g, %.6g)",
				p[0], p[1], q[0], q[1], back[0], back[1])
		}
	}
	return nil
}

// solve eliminates one variable and then the other.
func (m Map) solve() Map {
	targets := []*expr.Formula{expr.MustParse("X"), expr.MustParse("Y")}
	for k := range 4 {
		row, first := k/2, k%2
		one, ok := m[row].Solve(plane[first], targets[row])
		if !ok {
			continue
		}
		other, ok := m[1-row].With(map[string]*expr.Formula{plane[first]: one}).Solve(plane[1-first], targets[1-row])
		if !ok {
			continue
		}
		var out Map
		out[first], out[1-first] = one.With(map[string]*expr.Formula{plane[1-first]: other}), other
		return out.with(map[string]*expr.Formula{"X": expr.MustParse("x"), "Y": expr.MustParse("y")})
	}
	return Map{}
}

func (m Map) with(values map[string]*expr.Formula) Map {
	return Map{m[0].With(values), m[1].With(values)}
}

// prepareNewton takes the first guess from the map's tangent at a point of the attractor.
func (s *System) prepareNewton(n int) (err error) {
	m, name := s.maps[n], expr.MustParse
	guess, near := map[string]*expr.Formula{"x": name("u"), "y": name("v")}, map[string]*expr.Formula{"x": name("s"), "y": name("t")}
	enclose := Map{name("s + (D*(x - P) - B*(y - Q))/(A*D - B*C)"), name("t + (A*(y - Q) - C*(x - P))/(A*D - B*C)")}.with(map[string]*expr.Formula{
		"A": m[0].Derivative("x").With(guess), "B": m[0].Derivative("y").With(guess), "P": m[0].With(near),
		"C": m[1].Derivative("x").With(guess), "D": m[1].Derivative("y").With(guess), "Q": m[1].With(near),
	})
	middle := slices.SortedFunc(slices.Values(s.orbit), func(p, q [2]float64) int { return slices.Compare(p[:], q[:]) })[len(s.orbit)/2]
	try := &s.inverses[n]
	try.Method, try.Step = "Newton", enclose.with(map[string]*expr.Formula{"s": name("u"), "t": name("v")})
	try.Map = try.Step.with(map[string]*expr.Formula{
		"u": expr.Constant(new(big.Rat).SetFloat64(middle[0])), "v": expr.Constant(new(big.Rat).SetFloat64(middle[1])),
	})
	inputs := []string{"x", "y", "u", "v", "s", "t"}
	if try.first, err = try.Map.compile(plane); err != nil {
		return err
	}
	if try.step, err = try.Step.compile(inputs); err != nil {
		return err
	}
	try.enclose, err = enclose.compile(inputs)
	return err
}

// Undo returns w_n⁻¹(p).
func (s *System) Undo(n int, p [2]float64) [2]float64 {
	in, none := &s.inverses[n], [2]float64{math.NaN(), math.NaN()}
	if in.first == nil {
		return none
	}
	v := [4]float64{p[0], p[1]}
	in.first.At(v[:], v[2:])
	moved := 0.0
	for i := 0; in.step != nil && i < NewtonSteps && (i == 0 || moved > 1e-15); i++ {
		before := v
		in.step.At(v[:], v[2:])
		moved = (math.Abs(v[2]-before[2]) + math.Abs(v[3]-before[3])) / (1 + math.Abs(v[2]) + math.Abs(v[3]))
	}
	if !(moved <= NewtonTolerance) {
		return none
	}
	return [2]float64(v[2:])
}

// BoundInverse encloses the image of a box under w_n⁻¹. For Newton's method it is the
// interval form of a step, on a box that grows until it holds its own image. It is the
// whole plane if there is no such box.
func (s *System) BoundInverse(n int, box [2]expr.Interval, rounding float64) [2]expr.Interval {
	in := &s.inverses[n]
	if in.first != nil && in.step == nil {
		in.first.Bound(box[:], box[:], rounding)
		return box
	}
	if box[0].Empty() || box[1].Empty() {
		return box
	}
	c := s.Undo(n, [2]float64{(box[0].Low + box[0].High) / 2, (box[1].Low + box[1].High) / 2})
	u, v := expr.Interval{Low: c[0], High: c[0]}, expr.Interval{Low: c[1], High: c[1]}
	args := [6]expr.Interval{box[0], box[1], u, v, u, v}
	for try := 0; try < 6 && !math.IsNaN(c[0]); try++ {
		in.enclose.Bound(args[:], box[:], rounding)
		held := true
		for i, r := range box {
			held = held && r.Low >= args[2+i].Low && r.High <= args[2+i].High
			margin := (r.High - r.Low) / 8
			args[2+i] = expr.Interval{Low: min(r.Low-margin, c[i]), High: max(r.High+margin, c[i])}
		}
		if held {
			return box
		}
	}
	whole := expr.Interval{Low: math.Inf(-1), High: math.Inf(1)}
	return [2]expr.Interval{whole, whole}
}
