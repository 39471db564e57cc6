package gl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
)

// heldNumbers is the most entries of matrices that a shader keeps in registers.
const heldNumbers = 192

// A packer lays out a machine's tables in texels of four words, as shaders/machine.glsl reads them.
type packer struct {
	words  []uint32
	double bool
}

// texel starts a record, and returns where.
func (p *packer) texel(words ...uint32) uint32 {
	for len(p.words)%4 != 0 {
		p.words = append(p.words, 0)
	}
	p.words = append(p.words, words...)
	return uint32(len(p.words)-len(words)) / 4
}

func (p *packer) numbers(values []float64) {
	p.texel()
	for _, v := range values {
		if bits := math.Float64bits(v); p.double {
			p.words = append(p.words, uint32(bits), uint32(bits>>32))
		} else {
			p.words = append(p.words, math.Float32bits(float32(v)))
		}
	}
}

func pack(m *device.Machine) []uint32 {
	p := packer{make([]uint32, 8), m.Double}
	var constants []float64
	for _, program := range programsOf(m) {
		steps, _ := program.Steps()
		for _, s := range steps {
			if s.Op == "constant" {
				constants = append(constants, s.Value)
			}
		}
	}
	p.numbers(constants)
	var head [8]uint32
	head[0], head[6] = p.texel(), uint32(m.StartBits)
	for _, n := range m.Nodes {
		p.texel(n.First, n.Count)
	}
	head[1] = p.texel()
	for _, e := range m.Edges {
		p.texel(e.Limit, e.Alias, e.Source, e.Formula)
	}
	head[2] = p.texel()
	used := make([]float64, len(m.Used))
	for matrix := range slices.Chunk(m.Matrices, m.Dim*(m.Dim+1)) {
		for k, at := range m.Used {
			used[k] = matrix[at]
		}
		p.numbers(used)
	}
	head[3] = p.texel()
	for point := range slices.Chunk(m.Starts, m.Dim) {
		p.numbers(point)
	}
	head[4] = p.texel()
	for _, v := range m.Views {
		p.texel(v.Node, v.Forward.Length, v.Backward.Length)
		p.texel(v.Forward.Bits[:]...)
		p.texel(v.Backward.Bits[:]...)
		p.numbers(v.Rows)
	}
	head[5] = p.texel()
	for _, colour := range m.Palette {
		p.texel(colour)
	}
	p.texel()
	copy(p.words, head[:])
	return p.words
}

// programsOf lists the programs that there are of forward, first and improve.
func programsOf(m *device.Machine) []*expr.Program {
	if m.Formulas == nil {
		return nil
	}
	return slices.DeleteFunc([]*expr.Program{m.Formulas.Forward, m.Formulas.First, m.Formulas.Step}, func(p *expr.Program) bool { return p == nil })
}

// A writer writes the part of a shader that depends on a machine's shape. It holds none of the
// numbers, so parameters change without compiling, and none of the user's text.
type writer struct {
	*device.Machine
	defines, code strings.Builder
	held          bool
}

func (w *writer) define(when bool, name string, value any) {
	if when {
		fmt.Fprintf(&w.defines, "#define %s %v\n", name, value)
	}
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.code, format+"\n", args...) }

func (w *writer) texels(numbers int) int {
	return (numbers*map[bool]int{false: 1, true: 2}[w.Double] + 3) / 4
}

// shapeOf returns a machine's definitions and its code. A vertex shader takes one step a run, and
// so keeps no matrices in registers.
func shapeOf(m *device.Machine, compute bool) (defines, code string) {
	w := &writer{Machine: m}
	w.held = compute && m.Descents == 0 && len(m.Edges) <= device.RegisterMaps && len(m.Edges)*len(m.Used) <= heldNumbers
	w.define(true, "DIM", m.Dim)
	w.define(true, "DESCENTS", m.Descents)
	w.define(true, "POINT_TEXELS", w.texels(m.Dim))
	w.define(true, "VIEW_TEXELS", 3+w.texels(device.Rows*(m.Dim+1)))
	w.define(true, "NEAREST", device.Nearest)
	w.define(w.held, "HELD", len(m.Edges))
	w.define(m.Double, "DOUBLE", 1)
	w.define(m.Space, "SPACE", 1)
	w.define(m.Valued, "VALUED", 1)
	constants := 0
	if f := m.Formulas; f != nil {
		w.define(true, "FORMULAS", 1)
		w.define(true, "SYMBOL_BITS", f.SymbolBits())
		w.define(f.Longest*f.SymbolBits() > 32, "LONG_WORDS", 1)
		w.define(f.First != nil, "BACKWARD", 1)
		w.define(f.Step != nil, "NEWTON", analytic.NewtonSteps)
		w.define(f.Step != nil, "NEWTON_TOLERANCE", analytic.NewtonTolerance)
		for i, p := range programsOf(m) {
			constants = w.program([]string{"forward", "first", "improve"}[i], p, constants)
		}
	}
	w.numbers(constants)
	return w.defines.String(), w.code.String()
}

// program writes a function that works out every map, and selects one.
func (w *writer) program(name string, p *expr.Program, constants int) int {
	steps, outputs := p.Steps()
	var body strings.Builder
	for i, s := range steps {
		var value string
		switch s.Op {
		case "input":
			value = []string{"p.x", "p.y", "guess.x", "guess.y"}[s.A]
		case "constant":
			w.line("real constant%d;", constants)
			value, constants = fmt.Sprint("constant", constants), constants+1
		case "+", "-", "*", "/":
			if value = fmt.Sprintf("s%d %s s%d", s.A, s.Op, s.B); s.Op == "/" && steps[s.B].Op == "constant" {
				value = fmt.Sprintf("s%d * (ONE / s%d)", s.A, s.B)
			}
		case "^":
			value = fmt.Sprintf("power(s%d, s%d)", s.A, s.B)
		default:
			value = fmt.Sprintf("%sOf(s%d)", s.Op, s.A)
		}
		fmt.Fprintf(&body, "    real s%d = %s;\n", i, value)
	}
	w.line("real2 %s(uint n, real2 p%s) {\n%s    real2 q = real2(s%d, s%d);", name,
		map[bool]string{true: ", real2 guess"}[name == "improve"], &body, outputs[0], outputs[1])
	for n := 1; n < len(outputs)/2; n++ {
		w.line("    q = n == %du ? real2(s%d, s%d) : q;", n, outputs[2*n], outputs[2*n+1])
	}
	w.line("    return q;\n}")
	return constants
}

// numbers writes the products with matrices out in full, since a driver need not unroll a loop.
func (w *writer) numbers(constants int) {
	width, held := w.Dim+1, map[bool]int{true: len(w.Edges) * len(w.Used)}[w.held]
	w.line("real rows[%d];\nreal held[%d];\nint matricesAt;", device.Rows*width, max(held, 1))
	w.line("void holdNumbers(int constants, int matrices, int view) {\n    matricesAt = matrices;")
	for k := range constants {
		w.line("    constant%d = number(constants, %[1]d);", k)
	}
	for k := range held {
		w.line("    held[%d] = number(matrices + %d, %d);", k, k/len(w.Used)*w.texels(len(w.Used)), k%len(w.Used))
	}
	for k := range device.Rows * width {
		w.line("    rows[%d] = number(view, %[1]d);", k)
	}
	w.line("}\nvoid startAt(int texel, out real p[DIM]) {")
	for j := range w.Dim {
		w.line("    p[%d] = number(texel, %[1]d);", j)
	}
	w.line("}\nvoid moveBy(uint edge, inout real p[DIM]) {\n    int at = matricesAt + int(edge) * %d;", w.texels(len(w.Used)))
	sums := slices.Repeat([]string{"real(0)"}, w.Dim)
	for k, at := range w.Used {
		if !w.held {
			w.line("    real m%d = number(at, %[1]d);", k)
		} else {
			w.line("    real m%d = held[%[1]d];", k)
		}
		for n := 1; w.held && n < len(w.Edges); n++ {
			w.line("    m%d = edge == %du ? held[%d] : m%[1]d;", k, n, n*len(w.Used)+k)
		}
		if sums[at/width] += fmt.Sprint(" + m", k); at%width < w.Dim {
			sums[at/width] += fmt.Sprintf(" * p[%d]", at%width)
		}
	}
	w.line("    p = real[DIM](%s);\n}", strings.ReplaceAll(strings.Join(sums, ", "), "real(0) + ", ""))
	for row := range device.Rows {
		sum := fmt.Sprintf("rows[%d]", row*width+w.Dim)
		for j := range w.Dim {
			sum += fmt.Sprintf(" + rows[%d] * p[%d]", row*width+j, j)
		}
		w.line("real rowOf%d(real p[DIM]) { return %s; }", row, sum)
	}
	// A vertex shader carries the point from one draw to the next in words.
	w.line("void save(real p[DIM], out uvec4 words[4]) {\n    words = uvec4[4](uvec4(0u), uvec4(0u), uvec4(0u), uvec4(0u));")
	for j := range w.Dim {
		if w.Double {
			w.line("    words[%d].%s = unpackDouble2x32(p[%d]);", j/2, []string{"xy", "zw"}[j%2], j)
		} else {
			w.line("    words[%d][%d] = floatBitsToUint(p[%d]);", j/4, j%4, j)
		}
	}
	w.line("}\nvoid restore(uvec4 words[4], out real p[DIM]) {")
	for j := range w.Dim {
		if w.Double {
			w.line("    p[%d] = packDouble2x32(words[%d].%s);", j, j/2, []string{"xy", "zw"}[j%2])
		} else {
			w.line("    p[%d] = uintBitsToFloat(words[%d][%d]);", j, j/4, j%4)
		}
	}
	w.line("}")
}
