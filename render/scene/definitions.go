package scene

import (
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/value"
)

// A Definition is a system of one kind, as Go values. Each field's tag is its key, which
// docs/scenes.md describes, and a field at its zero value has the key's default. A formula is
// text, as in "sin(pi*x)". Scene files have some further keys and forms.
type Definition interface {
	kindName() string
}

// Numeric is the type of a definition's numbers. A float64 stands for its shortest decimal, so 0.1
// is one tenth.
type Numeric interface {
	float64 | *big.Rat
}

// New makes a scene of a system, and applies the options. It copies what it is given. Build checks
// the numbers, and its errors name the field, as in "Interpolation.Scale".
func New(name string, system Definition, options Options) (*Scene, error) {
	s := newScene(name)
	if system == nil {
		return nil, s.errorf("a scene needs a system, such as an Affine or an Interpolation")
	}
	typeName, _, _ := strings.Cut(reflect.Indirect(reflect.ValueOf(system)).Type().Name(), "[")
	s.system = tableOf(typeName, system)
	s.system["kind"] = value.Value{Text: system.kindName(), Place: name}
	if err := s.Apply(options); err != nil {
		return nil, err
	}
	return s, nil
}

// FromSystem makes a scene of a system in the plane or in space, with the default view.
func FromSystem(system *ifs.System) (*Scene, error) {
	dim := system.Dim()
	if dim != 2 && dim != 3 {
		return nil, fmt.Errorf("a scene holds a system in the plane or in space, but this one has dimension %d", dim)
	}
	var affine Affine[*big.Rat]
	for n, weight := range system.Weights() {
		var matrix, translation []*big.Rat
		for i := range dim {
			for j := range dim {
				matrix = append(matrix, system.Map(n).At(i, j))
			}
			translation = append(translation, system.Map(n).At(i, dim))
		}
		affine.Maps = append(affine.Maps, append(matrix, translation...))
		affine.Weights = append(affine.Weights, weight)
	}
	return New("system", affine, Options{})
}

// Affine is affine maps of the plane or of space.
type Affine[N Numeric] struct {
	// Maps each have their matrix by rows, and then their translation: 6 numbers, or 12 in space.
	Maps    [][]N     `scene:"maps"`
	Weights []float64 `scene:"weights"`
	// Domains, if any, are the rectangle x0, x1, y0, y1 on which alone each map acts.
	Domains [][4]N `scene:"domains"`
}

// Interpolation is the fractal interpolation function through some points.
type Interpolation[N Numeric] struct {
	// Points each have x, and then one value or several.
	Points [][]N `scene:"points"`
	// Scale is one vertical scaling factor, or one for each interval.
	Scale   []N       `scene:"scale"`
	Weights []float64 `scene:"weights"`
}

// Analytic is maps of the plane, each given by two formulas in x and y.
type Analytic struct {
	Maps     [][2]string `scene:"maps"`
	Inverses [][2]string `scene:"inverses"`
	Weights  []float64   `scene:"weights"`
}

// Function is the graph of a formula in x, as a fractal function.
type Function[N Numeric] struct {
	F        string `scene:"f"`
	Interval [2]N   `scene:"interval"`
}

// Super is an interpolation function that has a different system at each level.
type Super[N Numeric] struct {
	Points [][2]N `scene:"points"`
	// Pool has for each system one scaling factor, or one for each interval.
	Pool [][]N `scene:"pool"`
	// Sequence numbers from 1 the system at each level, as in "2(112)"; or it is "random".
	Sequence string  `scene:"sequence"`
	Seed     *uint64 `scene:"seed"`
}

// Local is a function whose maps each take a domain onto a cell.
type Local[N Numeric] struct {
	// Edges are those of the cells, with both ends.
	Edges  []N    `scene:"cells"`
	Layout Layout `scene:"domains"`
	// Lambda has a polynomial for each cell: its coefficients in t, with the constant first.
	Lambda [][]N `scene:"lambda"`
	Scale  []N   `scene:"scale"`
}

// A Layout gives each cell of a Local its domain.
type Layout string

// The layouts. The zero value is Pairs.
const (
	Pairs  Layout = "pairs"  // cells 1 and 2 together, 3 and 4, and so on
	Global Layout = "global" // the whole interval
)

// Polynomial is a polynomial with all its derivatives.
type Polynomial[N Numeric] struct {
	Coefficients []N  `scene:"coefficients"` // with the constant first
	Interval     [2]N `scene:"interval"`
	Theta        N    `scene:"theta"`
}

// Bezier is a Bézier curve in the plane or in space.
type Bezier[N Numeric] struct {
	Control [][]N `scene:"points"`
}

// PCF is a function on a post-critically finite fractal.
type PCF[N Numeric] struct {
	// Set is one of pcf.Names. In its place, Maps may give similitudes as in Affine.
	Set  string `scene:"set"`
	Maps [][]N  `scene:"maps"`
	// Values have x, y and the value at each vertex of the first level.
	Values [][3]N `scene:"values"`
	Scale  []N    `scene:"scale"`
}

func (Affine[N]) kindName() string        { return "affine" }
func (Interpolation[N]) kindName() string { return "interpolation" }
func (Analytic) kindName() string         { return "analytic" }
func (Function[N]) kindName() string      { return "function" }
func (Super[N]) kindName() string         { return "super" }
func (Local[N]) kindName() string         { return "local" }
func (Polynomial[N]) kindName() string    { return "polynomial" }
func (Bezier[N]) kindName() string        { return "bezier" }
func (PCF[N]) kindName() string           { return "pcf" }
