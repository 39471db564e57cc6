package analytic

import "github.com/frondlab/frond/ifs/expr"

// solveProjective inverts a map whose two formulas are each a ratio of affine functions, and
// returns the zero Map for any other. Newton's method does not serve for these: it fails beyond the
// map's poles, where continuations go.
//
// With its denominator cleared, each formula gives an equation A·x + B·y + C = 0, whose factors
// depend on the image (X, Y). Cramer's rule solves the pair.
func (m Map) solveProjective() Map {
	name := expr.MustParse
	zero := expr.MustParse("0")
	factors := map[string]*expr.Formula{}
	for row, image := range []string{"X", "Y"} {
		numerator, denominator := m[row].Fraction()
		equation := name("N - " + image + "*D").With(map[string]*expr.Formula{"N": numerator, "D": denominator})
		a, b := equation.Derivative("x"), equation.Derivative("y")
		if a.Uses("x") || a.Uses("y") || b.Uses("x") || b.Uses("y") {
			return Map{}
		}
		factors["A"+image], factors["B"+image] = a, b
		factors["C"+image] = equation.With(map[string]*expr.Formula{"x": zero, "y": zero})
	}
	cramer := Map{name("(BX*CY - BY*CX)/(AX*BY - AY*BX)"), name("(AY*CX - AX*CY)/(AX*BY - AY*BX)")}
	return cramer.with(factors).with(map[string]*expr.Formula{"X": name("x"), "Y": name("y")})
}
