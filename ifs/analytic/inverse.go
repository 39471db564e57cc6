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

// An inverse is an Inverse, compiled.
type inverse struct {
	Inverse
	// first computes Map, and is nil if there is no inverse. The others are nil but for Newton's
	// method. step computes Step. enclose is the same with the Jacobian taken at (u, v) and the
	// residual at (s, t), as the interval form of the method needs.
	first, step, enclose *expr.Program
}

// Inverse returns that of map n, or false if it has none near the attractor.
func (s *System) Inverse(n int) (Inverse, bool) {
	return s.inverses[n].Inverse, s.inverses[n].first != nil
}

func (s *System) findInverses(given []Map) error {
	s.inverses = make([]inverse, len(s.maps))
	for n, m := range s.maps {
		if given != nil {
			if err := s.adopt(n, "given", given[n]); err != nil {
				return &MapError{Index: n, Inverse: true, Reason: err.Error()}
			}
			continue
		}
		// A formula that is missing is an error too, so a failure to solve needs no test of its own.
		if s.adopt(n, "derived", m.solve()) == nil || s.adopt(n, "derived", m.solveProjective()) == nil {
			continue
		}
		if s.prepareNewton(n) != nil || s.check(n) != nil {
			s.inverses[n] = inverse{}
		}
	}
	return nil
}

// adopt takes two formulas as the inverse of map n, and checks them.
func (s *System) adopt(n int, method string, formulas Map) error {
	program, err := formulas.compile(plane)
	if err != nil {
		return err
	}
	s.inverses[n] = inverse{Inverse: Inverse{Method: method, Map: formulas}, first: program}
	return s.check(n)
}

// check tests that the inverse of map n undoes it, on the points of the attractor.
func (s *System) check(n int) error {
	size := 1e-300
	for _, p := range s.orbit {
		size = max(size, math.Hypot(p[0], p[1]))
	}
	for _, p := range s.orbit {
		q := s.Apply(n, p)
		if math.IsNaN(q[0] + q[1]) {
			continue
		}
		back := s.Undo(n, q)
		if !(math.Hypot(back[0]-p[0], back[1]-p[1]) < 1e-7*size) {
			return fmt.Errorf("it does not undo its map, which takes (%.6g, %.6g) to (%.6g, %.6g): it gives back (%.6g, %.6g)",
				p[0], p[1], q[0], q[1], back[0], back[1])
		}
	}
	return nil
}

// solve inverts a map by solving one formula for one variable, and putting that into the other.
// It tries each of the four choices, and returns the zero Map if none works.
func (m Map) solve() Map {
	image := []*expr.Formula{expr.MustParse("X"), expr.MustParse("Y")}
	for row := range 2 {
		for first := range 2 {
			second := 1 - first
			firstValue, ok := m[row].Solve(plane[first], image[row])
			if !ok {
				continue
			}
			otherRow := m[1-row].With(map[string]*expr.Formula{plane[first]: firstValue})
			secondValue, ok := otherRow.Solve(plane[second], image[1-row])
			if !ok {
				continue
			}
			var out Map
			out[first] = firstValue.With(map[string]*expr.Formula{plane[second]: secondValue})
			out[second] = secondValue
			return out.with(map[string]*expr.Formula{"X": expr.MustParse("x"), "Y": expr.MustParse("y")})
		}
	}
	return Map{}
}

func (m Map) with(values map[string]*expr.Formula) Map {
	return Map{m[0].With(values), m[1].With(values)}
}

// prepareNewton sets up Newton's method for map n. Its first guess is one step from a point in
// the middle of the attractor.
func (s *System) prepareNewton(n int) (err error) {
	parse := expr.MustParse
	enclose := s.maps[n].newtonStep()
	step := enclose.with(map[string]*expr.Formula{"s": parse("u"), "t": parse("v")})

	byX := slices.SortedFunc(slices.Values(s.orbit), func(p, q [2]float64) int { return slices.Compare(p[:], q[:]) })
	middle := byX[len(byX)/2]
	guess := step.with(map[string]*expr.Formula{
		"u": expr.Constant(new(big.Rat).SetFloat64(middle[0])),
		"v": expr.Constant(new(big.Rat).SetFloat64(middle[1])),
	})

	in := &s.inverses[n]
	in.Inverse = Inverse{Method: "Newton", Map: guess, Step: step}
	inputs := []string{"x", "y", "u", "v", "s", "t"}
	if in.first, err = guess.compile(plane); err != nil {
		return err
	}
	if in.step, err = step.compile(inputs); err != nil {
		return err
	}
	in.enclose, err = enclose.compile(inputs)
	return err
}

// newtonStep returns (s, t) + J⁻¹·((x, y) - m(s, t)), where J is the Jacobian of m at (u, v).
func (m Map) newtonStep() Map {
	parse := expr.MustParse
	atUV := map[string]*expr.Formula{"x": parse("u"), "y": parse("v")}
	atST := map[string]*expr.Formula{"x": parse("s"), "y": parse("t")}
	step := Map{
		parse("s + (D*(x - P) - B*(y - Q))/(A*D - B*C)"),
		parse("t + (A*(y - Q) - C*(x - P))/(A*D - B*C)"),
	}
	return step.with(map[string]*expr.Formula{
		"A": m[0].Derivative("x").With(atUV),
		"B": m[0].Derivative("y").With(atUV),
		"C": m[1].Derivative("x").With(atUV),
		"D": m[1].Derivative("y").With(atUV),
		"P": m[0].With(atST),
		"Q": m[1].With(atST),
	})
}

// Undo returns w_n⁻¹(p).
func (s *System) Undo(n int, p [2]float64) [2]float64 {
	in := &s.inverses[n]
	none := [2]float64{math.NaN(), math.NaN()}
	if in.first == nil {
		return none
	}
	v := [4]float64{p[0], p[1]} // x and y, and then the guess u and v
	in.first.At(v[:], v[2:])
	if in.step == nil {
		return [2]float64(v[2:])
	}
	var moved float64
	for range NewtonSteps {
		before := v
		in.step.At(v[:], v[2:])
		moved = (math.Abs(v[2]-before[2]) + math.Abs(v[3]-before[3])) / (1 + math.Abs(v[2]) + math.Abs(v[3]))
		if !(moved > 1e-15) {
			break
		}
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
	u := expr.Interval{Low: c[0], High: c[0]}
	v := expr.Interval{Low: c[1], High: c[1]}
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
