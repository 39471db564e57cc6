package measure

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// A Map is one of a scene's maps, for reading.
type Map struct {
	// An affine map is written out only on request, since a long table has very many.
	affine   *ifs.Map
	formulas []string
	remark   string
}

// Coefficients returns an affine map as a scene's row has it: the matrix by rows, and then the
// shift. It is nil for a map that is given by formulas.
func (m Map) Coefficients() []float64 {
	if m.affine == nil {
		return nil
	}
	dim := m.affine.Dim()
	row := make([]float64, 0, dim*(dim+1))
	for i := range dim {
		for j := range dim {
			row = append(row, toFloat(m.affine.At(i, j)))
		}
	}
	for i := range dim {
		row = append(row, toFloat(m.affine.At(i, dim)))
	}
	return row
}

// Formulas returns a formula for each coordinate of the image. Long numbers may be rounded.
func (m Map) Formulas() []string {
	if m.affine == nil {
		return slices.Clone(m.formulas)
	}
	dim := m.affine.Dim()
	formulas := make([]string, dim)
	for i := range dim {
		var terms []term
		for j := range dim {
			terms = append(terms, term{m.affine.At(i, j), axisName(j, dim)})
		}
		formulas[i] = sumText(append(terms, term{m.affine.At(i, dim), ""}))
	}
	return formulas
}

// String writes the formulas, and then the map's cell or how it is inverted, if it is not affine.
func (m Map) String() string { return "(" + strings.Join(m.Formulas(), ", ") + ")" + m.remark }

// mapsOf lists a scene's maps in the simplest form that it has them.
func mapsOf(subject *scene.Subject) []Map {
	if maps := subject.Maps(); maps != nil {
		return affineMaps(maps)
	}
	if system := subject.Formulas(); system != nil {
		return formulaMaps(system)
	}
	f, err := subject.Function()
	if err != nil {
		return nil
	}
	levels := f.Levels()
	if levels == nil {
		return nil
	}
	return levelMaps(f, 0, levels[0])
}

func affineMaps(affine []ifs.Map) []Map {
	maps := make([]Map, len(affine))
	for n := range affine {
		maps[n].affine = &affine[n]
	}
	return maps
}

func formulaMaps(system *analytic.System) []Map {
	maps := make([]Map, system.Len())
	for n := range maps {
		m := system.Map(n)
		maps[n].formulas = []string{m[0].String(), m[1].String()}
		inverse, invertible := system.Inverse(n)
		switch {
		case inverse.Method == "Newton":
			maps[n].remark = "; inverse by Newton's method"
		case invertible:
			maps[n].remark = "; inverse " + inverse.Method
		default:
			maps[n].remark = "; it has no inverse"
		}
	}
	return maps
}

// levelMaps writes the equations of one level of a function as maps (L(x), F(x, y)).
func levelMaps(f *interp.Function, index int, level interp.Level) []Map {
	maps := make([]Map, len(level.Cells))
	for n, cell := range level.Cells {
		m := f.Map(index, n)
		maps[n] = Map{
			formulas: []string{horizontalText(m[0]), verticalText(m[1], cell.Scale)},
			remark:   fmt.Sprintf(" onto [%s, %s]", brief(cell.From), brief(cell.To)),
		}
	}
	return maps
}

func horizontalText(formula *expr.Formula) string {
	terms, ok := polynomialTerms(formula)
	if !ok {
		return formula.String()
	}
	return sumText(terms)
}

// verticalText multiplies F out if it is scale·y plus a polynomial in x.
func verticalText(formula *expr.Formula, scale *big.Rat) string {
	if scale == nil {
		return formula.String()
	}
	withoutY := formula.With(map[string]*expr.Formula{"y": expr.MustParse("0")})
	terms, ok := polynomialTerms(withoutY)
	if !ok {
		return formula.String()
	}
	return sumText(slices.Insert(terms, 0, term{scale, "y"}))
}

// A term is a coefficient times a power or a variable. A constant has no name.
type term struct {
	coefficient *big.Rat
	name        string
}

// polynomialTerms returns those of a polynomial in x, from the highest power down.
func polynomialTerms(formula *expr.Formula) (terms []term, ok bool) {
	coefficients, ok := formula.Polynomial("x", 64)
	for power, coefficient := range slices.Backward(coefficients) {
		terms = append(terms, term{coefficient, powerName(power)})
	}
	return terms, ok
}

func powerName(power int) string {
	switch power {
	case 0:
		return ""
	case 1:
		return "x"
	}
	return fmt.Sprint("x^", power)
}

func axisName(axis, dim int) string {
	if dim > 3 {
		return fmt.Sprint("x", axis+1)
	}
	return []string{"x", "y", "z"}[axis]
}

func sumText(terms []term) string {
	var texts []string
	for _, t := range terms {
		if t.coefficient.Sign() == 0 {
			continue
		}
		coefficient := briefText(t.coefficient)
		switch {
		case t.name == "":
			texts = append(texts, coefficient)
		case coefficient == "1":
			texts = append(texts, t.name)
		default:
			texts = append(texts, coefficient+"*"+t.name)
		}
	}
	if texts == nil {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(texts, " + "), "+ -", "- ")
}
