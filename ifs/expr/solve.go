package expr

import "slices"

// inverseRules gives the argument at which each function has the value u.
var inverseRules = map[string]string{
	"sqrt": "sqrt(u)^4", // this is u², but has no value where u is negative
	"exp":  "log(u)",
	"log":  "exp(u)",
	"ln":   "exp(u)",
	"sin":  "asin(u)",
	"cos":  "acos(u)",
	"tan":  "atan(u)",
	"sinh": "asinh(u)",
	"cosh": "acosh(u)",
	"tanh": "atanh(u)",
}

// operandRules gives the left and the right operand at which each operator has the value u,
// when its other operand is v.
var operandRules = map[string][2]string{
	"+": {"u - v", "u - v"},
	"-": {"u + v", "v - u"},
	"*": {"u/v", "u/v"},
	"/": {"u*v", "v/u"},
	"^": {"u^(1/v)", "log(u)/log(v)"},
}

// Solve returns the value of a name at which f equals target, if f is linear in the name
// or can be undone step by step. Where there are several, it takes the principal one.
func (f *Formula) Solve(name string, target *Formula) (*Formula, bool) {
	// Each step moves the outermost operation of n to the other side of n = value.
	n, value := f.root, target.root
	for steps := 0; steps < maxNesting && n.uses(name); steps++ {
		if slope := n.derivative(name); !slope.uses(name) {
			atZero := (&Formula{n}).With(map[string]*Formula{name: {literal(0)}}).root
			return &Formula{combine(combine(value, "-", atZero), "/", slope)}, true
		}
		if len(n.args) == 1 {
			rule := inverseRules[n.name]
			if rule == "" {
				break
			}
			value = fill(rule, n.column, value)
			n = n.args[0]
			continue
		}
		side := slices.IndexFunc(n.args, func(arg *node) bool { return arg.uses(name) })
		if side == 0 && n.args[1].uses(name) {
			break
		}
		value = fill(operandRules[n.name][side], n.column, value, n.args[1-side])
		n = n.args[side]
	}
	return nil, false
}
