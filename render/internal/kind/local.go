package kind

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/render/internal/value"
)

// localKind is a function whose maps each take their own domain onto a cell.
var localKind = Kind{
	Name:     "local",
	Keys:     []string{"interval", "cells", "domains", "lambda", "scale", "f", "seed"},
	Moving:   []string{"scale"},
	required: []string{"lambda", "scale"},
	build:    buildLocal,
}

const (
	maxCells = 1 << 14
	// maxCoefficients bounds a λ or an S that is given as a polynomial.
	maxCoefficients = 16
	// The greatest sizes of a random S and of a random λ, in thousandths.
	randomScale, randomLambda = 700, 1000
)

func buildLocal(b *builder) error {
	maps, err := localMaps(b)
	if err != nil {
		return err
	}
	system, err := local.New(maps)
	if err != nil {
		return blameLocal(b, err, "lambda")
	}
	f, err := system.Function(b.Bits)
	if err != nil {
		return blameLocal(b, err, "lambda")
	}
	b.model.Local = system
	b.asFunction(f)
	return nil
}

// blameLocal blames the entry that an error of package local names, or else a key.
func blameLocal(b *builder, err error, key string) error {
	if e, ok := errors.AsType[*local.MapError](err); ok && b.keys.Has(e.Part) {
		return blameItem(b.keys[e.Part], e.Index, e.Error(), err)
	}
	return b.blame(err, key)
}

func localMaps(b *builder) ([]local.Map, error) {
	cells, err := readCells(b)
	if err != nil {
		return nil, err
	}
	domains, err := readDomains(b, cells)
	if err != nil {
		return nil, err
	}
	seed, err := b.seed()
	if err != nil {
		return nil, err
	}
	// A stored seed keeps its function only if all the scales are drawn before any λ.
	random := rand.New(rand.NewPCG(seed, 0))
	scales, err := readTerms(b, "scale", len(cells), random, randomScale)
	if err != nil {
		return nil, err
	}
	method := b.keys["lambda"].Text
	interpolates := method == "interpolate" || method == "hermite"
	lambdas := scales // they hold the places of those that interpolation finds
	if !interpolates {
		lambdas, err = readTerms(b, "lambda", len(cells), random, randomLambda)
		if err != nil {
			return nil, err
		}
	}
	maps := make([]local.Map, len(cells))
	for n := range maps {
		maps[n] = local.Map{Cell: cells[n], Domain: domains[n], Lambda: lambdas[n], Scale: scales[n]}
	}
	if interpolates {
		return interpolateFormula(b, maps, method == "hermite")
	}
	return maps, nil
}

// interpolateFormula chooses each λ so that the function meets the formula f at the ends of the
// domains, and perhaps meets its slopes too.
func interpolateFormula(b *builder, maps []local.Map, slopes bool) ([]local.Map, error) {
	if err := b.need("f"); err != nil {
		return nil, err
	}
	f, err := b.Formula(b.keys["f"], "x")
	if err != nil {
		return nil, err
	}
	maps, err = local.Interpolate(maps, f, slopes, b.Bits)
	return maps, b.blame(err, "f")
}

// readCells reads the cells' number, their edges, or the cells themselves. By default there is an
// equal cell for each λ.
func readCells(b *builder) ([]local.Span, error) {
	v := b.keys["cells"]
	if len(v.List) > maxCells || len(b.keys["lambda"].List) > maxCells {
		return nil, b.blame(fmt.Errorf("there are more than the limit of %d cells", maxCells), "cells", "lambda")
	}
	ends, err := b.interval()
	if err != nil {
		return nil, err
	}
	var cells []local.Span
	switch {
	case v.HasRows():
		cells, err = readSpans(b, v)
	case v.List != nil:
		var edges []*big.Rat
		edges, err = b.Numbers(v)
		cells = cellsBetween(edges)
	default:
		cells, err = equalCells(b, ends)
	}
	if err != nil {
		return nil, err
	}
	if interval, given := b.keys["interval"]; given && len(cells) > 0 {
		if whole := hull(cells); whole[0].Cmp(ends[0]) != 0 || whole[1].Cmp(ends[1]) != 0 {
			return nil, interval.Errorf("the cells do not partition the interval: they must begin and end where it does; change them, or leave the interval out")
		}
	}
	if len(cells) < 2 {
		return nil, b.blame(errors.New("a local function needs two cells or more: give cells, or a list of λ"), "cells", "lambda")
	}
	return cells, nil
}

// equalCells divides an interval into as many cells as the key "cells" says, or as there are λ.
func equalCells(b *builder, ends [2]*big.Rat) ([]local.Span, error) {
	count := int64(len(b.keys["lambda"].List))
	if v, given := b.keys["cells"]; given {
		asked, err := b.Whole(v, 2, maxCells)
		if err != nil {
			return nil, err
		}
		count = int64(asked)
	}
	length := new(big.Rat).Sub(ends[1], ends[0])
	edges := []*big.Rat{ends[0]}
	for k := int64(1); k <= count; k++ {
		edge := new(big.Rat).Mul(length, big.NewRat(k, count))
		edges = append(edges, edge.Add(edge, ends[0]))
	}
	return cellsBetween(edges), nil
}

func cellsBetween(edges []*big.Rat) (cells []local.Span) {
	for i := 1; i < len(edges); i++ {
		cells = append(cells, local.Span{edges[i-1], edges[i]})
	}
	return cells
}

// hull runs from the start of the first cell to the end of the last.
func hull(cells []local.Span) local.Span { return local.Span{cells[0][0], cells[len(cells)-1][1]} }

func readSpans(b *builder, v value.Value) ([]local.Span, error) {
	return value.Each(v.List, func(row value.Value) (local.Span, error) {
		ends, err := b.Row(row, 2, "[from, to]")
		if err != nil {
			return local.Span{}, err
		}
		return local.Span(ends), nil
	})
}

func readDomains(b *builder, cells []local.Span) ([]local.Span, error) {
	v, given := b.keys["domains"]
	switch {
	case v.List != nil && len(v.List) != len(cells):
		return nil, v.Errorf("expected one for each of the %d cells, but found %s", len(cells), v.Found())
	case v.List != nil:
		return readSpans(b, v)
	case v.Text == "global":
		return slices.Repeat([]local.Span{hull(cells)}, len(cells)), nil
	case given && v.Text != "pairs":
		return nil, v.Errorf(`expected "pairs", "global" or a list of [from, to], but found %s`, v.Found())
	}
	domains, err := local.Pairs(cells)
	return domains, b.blame(err, "domains", "cells", "lambda")
}

// readTerms reads a λ or an S for each cell: a formula, a list of coefficients in t, or "random"
// for a constant of at most so many thousandths in size.
func readTerms(b *builder, key string, cells int, random *rand.Rand, thousandths int64) ([]*expr.Formula, error) {
	terms := b.keys[key].Items()
	if len(terms) == 1 {
		terms = slices.Repeat(terms, cells)
	}
	if len(terms) != cells {
		v := b.keys[key]
		return nil, v.Errorf("expected one for each of the %d cells, or one for all, but found %s", cells, v.Found())
	}
	return value.Each(terms, func(v value.Value) (*expr.Formula, error) {
		switch {
		case v.Text == "random":
			return expr.Constant(big.NewRat(random.Int64N(2*thousandths+1)-thousandths, 1000)), nil
		case v.List != nil && len(v.List) <= maxCoefficients:
			coefficients, err := b.Numbers(v)
			if err != nil {
				return nil, err
			}
			return local.Polynomial(coefficients), nil
		}
		return b.Formula(v, "x", "t")
	})
}
