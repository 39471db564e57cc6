package gl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/expr"
)

// translate writes the GLSL function `formula`, which works out every map, selects one, and
// reports whether that one has a value. The constants are returned apart, so that a parameter
// changes without compiling; and a program holds none of the user's text.
func translate(p *expr.Program) (code string, constants []float32) {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	steps, outputs := p.Steps()

	// Step i has the value si, which means something only if di is true.
	line("bool formula(uint map, vec2 point, out vec2 image) {")
	for i, s := range steps {
		switch s.Op {
		case "input":
			line("    float s%d = point[%d];", i, s.A)
			line("    bool d%d = true;", i)
		case "constant":
			line("    float s%d = constantAt(%d);", i, len(constants))
			line("    bool d%d = true;", i)
			constants = append(constants, float32(s.Value))
		default:
			value, conditions := operation(s)
			line("    float s%d = %s;", i, value)
			line("    bool d%d = %s;", i, strings.Join(conditions, " && "))
		}
	}
	line("    image = point;")
	line("    bool valid = false;")
	for n, pair := range slices.Collect(slices.Chunk(outputs, 2)) {
		line("    image = map == %du ? vec2(s%d, s%d) : image;", n, pair[0], pair[1])
		line("    valid = map == %du ? d%d && d%d : valid;", n, pair[0], pair[1])
	}
	line("    return valid;")
	line("}")
	return text.String(), constants
}

// operation returns a step's expression, and what must hold for that to have a value.
func operation(s expr.Step) (value string, conditions []string) {
	a, b := fmt.Sprint("s", s.A), fmt.Sprint("s", s.B)
	hasA, hasB := fmt.Sprint("d", s.A), fmt.Sprint("d", s.B)
	call := s.Op + "Of(" + a + ")"
	switch s.Op {
	case "+", "-", "*":
		return a + " " + s.Op + " " + b, []string{hasA, hasB}
	case "/":
		// Anything else over zero is infinite, as it is on the processor.
		return a + " / " + b, []string{hasA, hasB, "(" + a + " != 0.0 || " + b + " != 0.0)"}
	case "^":
		return "power(" + a + ", " + b + ")", []string{hasA, hasB, "hasPower(" + a + ", " + b + ")"}
	case "sqrt":
		return call, []string{hasA, a + " >= 0.0"}
	case "log":
		return call, []string{hasA, a + " > 0.0"}
	case "asin", "acos":
		return call, []string{hasA, "abs(" + a + ") <= 1.0"}
	}
	return call, []string{hasA}
}
