package scene

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
)

// maxCells bounds the maps of a local function.
const maxCells = 1 << 14

func (b builder) blameLocal(err error) error {
	if e, ok := errors.AsType[*local.MapError](err); ok && b.top[e.Part].place != "" {
		return blameItem(b.top[e.Part], e.Index, e.Error(), err)
	}
	return err
}

func (b builder) spans(v value) ([]local.Span, error) {
	return each(v.list, func(row value) (local.Span, error) {
		ends, err := b.row(row, 2, "[from, to]")
		if err != nil {
			return local.Span{}, err
		}
		return local.Span(ends), nil
	})
}

// cells reads their number, their edges, or the cells themselves. By default there is an equal
// cell for each λ.
func (b builder) cells() (cells []local.Span, err error) {
	v, given := b.top["cells"]
	if len(v.list) > maxCells || len(b.top["lambda"].list) > maxCells {
		return nil, b.placed(errors.New("there are more than the limit of 16384 cells"), "cells", "lambda")
	}
	if len(v.list) > 0 && v.list[0].list != nil {
		cells, err = b.spans(v)
	} else if v.list != nil {
		var edges []*big.Rat
		edges, err = b.all(v.list)
		for i := 1; i < len(edges); i++ {
			cells = append(cells, local.Span{edges[i-1], edges[i]})
		}
	}
	ends, other := b.interval()
	if err = errors.Join(err, other); err != nil {
		return nil, err
	}
	if whole, ok := b.top["interval"]; ok && len(cells) > 0 && (cells[0][0].Cmp(ends[0]) != 0 || cells[len(cells)-1][1].Cmp(ends[1]) != 0) {
		return nil, whole.errorf("the cells do not partition the interval: they must begin and end where it does; change them, or leave the interval out")
	}
	count := uint64(len(b.top["lambda"].list))
	if given && v.list == nil {
		count, err = b.whole(v, 2, maxCells)
	}
	edge := func(k uint64) *big.Rat {
		x := new(big.Rat).Sub(ends[1], ends[0])
		return x.Mul(x, big.NewRat(int64(k), int64(count))).Add(x, ends[0])
	}
	for k := uint64(0); v.list == nil && k < count; k++ {
		cells = append(cells, local.Span{edge(k), edge(k + 1)})
	}
	if err == nil && len(cells) < 2 {
		err = b.placed(errors.New("a local function needs two cells or more: give cells, or a list of λ"), "cells", "lambda")
	}
	return cells, err
}

func (b builder) domainsOf(cells []local.Span) (domains []local.Span, err error) {
	v, given := b.top["domains"]
	switch {
	case v.list != nil && len(v.list) != len(cells):
		return nil, v.errorf("expected one for each of the %d cells, but found %s", len(cells), v.found())
	case v.list != nil:
		return b.spans(v)
	case v.text == "global":
		return slices.Repeat([]local.Span{{cells[0][0], cells[len(cells)-1][1]}}, len(cells)), nil
	case given && v.text != "pairs":
		return nil, v.errorf(`expected "pairs", "global" or a list of [from, to], but found %s`, v.found())
	}
	domains, err = local.Pairs(cells)
	return domains, b.placed(err, "domains", "cells", "lambda")
}

// terms reads a λ or an S for each cell: formulas, lists of coefficients in t, or "random"
// constants up to a size.
func (b builder) terms(key string, cells int, random *rand.Rand, size int64) ([]*expr.Formula, error) {
	v := b.top[key]
	if count := len(v.items()); count != 1 && count != cells {
		return nil, v.errorf("expected one for each of the %d cells, or one for all, but found %s", cells, v.found())
	}
	return each(slices.Repeat(v.items(), cells/len(v.items())), func(v value) (*expr.Formula, error) {
		switch {
		case v.text == "random":
			return expr.Constant(big.NewRat(random.Int64N(2*size+1)-size, 1000)), nil
		case v.list != nil && len(v.list) <= 16:
			coefficients, err := b.all(v.list)
			if err != nil {
				return nil, err
			}
			return local.Polynomial(coefficients), nil
		}
		return b.formula(v, "x", "t")
	})
}

func (b builder) local() error {
	if err := b.need("lambda", "scale"); err != nil {
		return err
	}
	cells, err := b.cells()
	if err != nil {
		return err
	}
	domains, err := b.domainsOf(cells)
	if err != nil {
		return err
	}
	seed, err := b.seed()
	if err != nil {
		return err
	}
	random, how := rand.New(rand.NewPCG(seed, 0)), b.top["lambda"].text
	scales, err := b.terms("scale", len(cells), random, 700)
	lambdas, fitted := scales, how == "interpolate" || how == "hermite"
	if !fitted && err == nil {
		lambdas, err = b.terms("lambda", len(cells), random, 1000)
	}
	if err != nil {
		return err
	}
	maps := make([]local.Map, len(cells))
	for n := range maps {
		maps[n] = local.Map{Cell: cells[n], Domain: domains[n], Lambda: lambdas[n], Scale: scales[n]}
	}
	if fitted {
		if maps, err = b.fitted(maps, how == "hermite"); err != nil {
			return err
		}
	}
	var f *interp.Function
	if b.m.Local, err = local.New(maps); err == nil {
		f, err = b.m.Local.Function(b.bits)
	}
	if err == nil {
		b.ofFunction(f)
	}
	return b.placed(b.blameLocal(err), "lambda")
}

func (b builder) fitted(maps []local.Map, slopes bool) ([]local.Map, error) {
	if err := b.need("f"); err != nil {
		return nil, err
	}
	f, err := b.formula(b.top["f"], "x")
	if err == nil {
		maps, err = local.Interpolate(maps, f, slopes, b.bits)
	}
	return maps, b.placed(err, "f")
}

func (b builder) coefficients() ([]*big.Rat, error) {
	v, listed := b.top["coefficients"]
	if _, written := b.top["f"]; listed == written {
		return nil, b.top["kind"].errorf(`a scene of this kind needs either the key "f" or the key "coefficients"`)
	} else if listed {
		return b.all(v.items())
	}
	f, err := b.formula(b.top["f"], "x")
	if err != nil {
		return nil, err
	}
	coefficients, ok := f.Polynomial("x", b.bits)
	if !ok {
		return nil, b.top["f"].errorf(`this is not a polynomial in x of low degree; kind = "function" takes any formula`)
	}
	return coefficients, nil
}

func (b builder) polynomial() error {
	coefficients, err := b.coefficients()
	if err != nil {
		return err
	}
	ends, err := b.interval()
	theta := big.NewRat(1, 2)
	if v, ok := b.top["theta"]; ok && err == nil {
		if theta, err = b.number(v); err == nil && (theta.Sign() <= 0 || theta.Cmp(big.NewRat(2, 1)) >= 0) {
			err = v.errorf("it must lie strictly between 0 and 2")
		}
	}
	if err != nil {
		return err
	}
	maps, err := local.Fractels(coefficients, ends, theta)
	if err == nil {
		err = b.system(maps, map[bool]string{true: "f", false: "coefficients"}[b.top["f"].place != ""])
	}
	if err != nil {
		return b.placed(err, "f", "coefficients")
	}
	b.m.Graph, b.m.Coordinates, b.m.Points = true, maps[0].Dim(), nil
	// The polynomial alone, for its calculus, takes the scaling factor of its highest power.
	p, scale := local.Polynomial(coefficients), big.NewRat(1, 1<<(maps[0].Dim()-1))
	b.m.Function = func() (*interp.Function, error) {
		var cells []interp.Cell
		middle := new(big.Rat).Add(ends[0], ends[1])
		for n, span := range []local.Span{{ends[0], middle.Quo(middle, big.NewRat(2, 1))}, {middle, ends[1]}} {
			at := func(x string) *expr.Formula {
				return p.With(map[string]*expr.Formula{"t": expr.MustParse(x).With(map[string]*expr.Formula{"a": expr.Constant(ends[n])})})
			}
			equation := expr.MustParse("a + s*(y - b)").With(map[string]*expr.Formula{"a": at("(x + a)/2"), "b": at("x"), "s": expr.Constant(scale)})
			cells = append(cells, interp.Cell{From: span[0], To: span[1]}.With(equation, ends[0], ends[1], b.bits))
		}
		return interp.New(interp.Level{Cells: cells})
	}
	return nil
}

func (b builder) bezier() error {
	if err := b.need("points"); err != nil {
		return err
	}
	v, values := b.top["points"], 2
	if len(v.list) > 0 && len(v.list[0].list) == 3 {
		values = 3
	}
	control, err := b.coordinates(v, values, "a control point like the first")
	if err != nil {
		return err
	}
	maps, err := local.Bezier(control)
	if err == nil {
		err = b.system(maps, "points")
	}
	m := b.m
	m.Graph, m.Coordinates, m.Axes, m.Points = true, values+1, [3]int{2, 3, 4 * (values - 2)}, nil
	for k, p := range control {
		m.Points = append(m.Points, append([]*big.Rat{big.NewRat(int64(k), int64(max(1, len(control)-1)))}, p...))
	}
	return b.placed(err, "points")
}
