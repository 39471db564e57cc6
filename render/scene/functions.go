package scene

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/form"
)

func blameItem(list value, index int, reason string, err error) error {
	if items := list.items(); index >= 0 && index < len(items) {
		return items[index].errorf("%w", err)
	}
	return list.errorf("%s", reason)
}

// blameData gives an error of package interp its place.
func (b builder) blameData(err error, factors value, intervals int) error {
	if e, ok := errors.AsType[*interp.PointError](err); ok {
		return blameItem(b.top["points"], e.Index, e.Reason, err)
	}
	if e, ok := errors.AsType[*interp.ScaleError](err); ok {
		if count := len(factors.items()); count != 1 && count != intervals {
			return factors.errorf("%s", e.Reason)
		}
		return blameItem(factors, e.Index, e.Reason, e)
	}
	return err
}

// points reads pairs, and takes them through the transform.
func (b builder) points() ([][2]*big.Rat, error) {
	rows, err := b.coordinates(b.top["points"], 2, "[x, y]")
	if err != nil {
		return nil, err
	}
	points := make([][2]*big.Rat, len(rows))
	for i, row := range rows {
		points[i] = [2]*big.Rat(row)
	}
	forth, _, moved, err := b.transform(2)
	if moved && err == nil {
		points, err = interp.Image(points, forth)
	}
	return points, b.placed(err, "transform")
}

func (b builder) interpolation() error {
	if err := b.need("points", "scale"); err != nil {
		return err
	}
	if rows := b.top["points"].list; len(rows) > 0 && len(rows[0].list) > 2 {
		return b.vectors(len(rows[0].list) - 1)
	}
	points, err := b.points()
	if err != nil {
		return err
	}
	scale, err := b.all(b.top["scale"].items())
	if err != nil {
		return err
	}
	maps, err := interp.Maps(points, scale...)
	if err != nil {
		return b.blameData(err, b.top["scale"], len(points)-1)
	}
	b.markKnots(points)
	return b.unmarkedSystem(maps, "points")
}

// isSure reports whether a system is sure to contract, and not only on average.
func isSure(system *ifs.System) bool {
	_, sure := system.Bounds()
	return sure
}

// vectors reads points with several values. A scale is a number or a matrix.
func (b builder) vectors(values int) error {
	if values >= form.MaxDim {
		return b.top["points"].errorf("a point has %d values, and the limit is %d", values, form.MaxDim-1)
	}
	if v, ok := b.top["transform"]; ok {
		return v.errorf("a function with several values takes no transform")
	}
	points, err := b.coordinates(b.top["points"], values+1, "x and its values, as in the first point")
	if err != nil {
		return err
	}
	factors := b.top["scale"]
	if rows := factors.list; len(rows) > 0 && len(rows[0].list) > 0 && rows[0].list[0].list == nil {
		factors.list = []value{b.top["scale"]}
	}
	scale, err := each(factors.items(), func(v value) ([][]*big.Rat, error) {
		if v.list != nil {
			return b.rows(v, values, "a row of the matrix that mixes the values")
		}
		d, err := b.number(v)
		matrix := make([][]*big.Rat, values)
		for i := range matrix {
			matrix[i] = slices.Replace(slices.Repeat([]*big.Rat{new(big.Rat)}, values), i, i+1, d)
		}
		return matrix, err
	})
	if err != nil {
		return err
	}
	maps, err := interp.VectorMaps(points, scale...)
	if err != nil {
		return b.blameData(err, factors, len(points)-1)
	}
	if err = b.system(maps, "scale"); err == nil && !isSure(b.m.System) {
		err = factors.errorf("the values must contract: keep each factor, or each matrix's norm, below 1")
	}
	b.m.Points, b.m.Graph, b.m.Coordinates = points, true, values+1
	return err
}

func (b builder) formulaMaps(v value) ([]analytic.Map, error) {
	return each(v.items(), func(row value) (analytic.Map, error) {
		if len(row.list) != 2 {
			return analytic.Map{}, row.errorf(`expected two formulas, as in ["x/2", "y/2 + sin(x)"], but found %s`, row.found())
		}
		pair, err := each(row.list, func(v value) (*expr.Formula, error) { return b.formula(v, "x", "y") })
		if err != nil {
			return analytic.Map{}, err
		}
		return analytic.Map(pair), nil
	})
}

func (b builder) analytic() error {
	if err := b.need("maps"); err != nil {
		return err
	}
	maps, err := b.formulaMaps(b.top["maps"])
	if err != nil {
		return err
	}
	var options analytic.Options
	if v, ok := b.top["inverses"]; ok {
		if options.Inverses, err = b.formulaMaps(v); err != nil {
			return err
		}
	}
	if options.Weights, err = b.weights(len(maps)); err != nil {
		return err
	}
	system, err := analytic.New(maps, options)
	if e, ok := errors.AsType[*analytic.MapError](err); ok {
		return blameItem(b.top[map[bool]string{false: "maps", true: "inverses"}[e.Inverse]], e.Index, e.Reason, err)
	} else if err != nil {
		return b.placed(err, "maps")
	}
	f, why := interp.OfSystem(system, b.bits)
	if f != nil && options.Weights == nil {
		// A function's maps are weighted by their widths.
		for n := range maps {
			c := f.Levels()[0].Cells[f.CellOf(n)]
			width, _ := new(big.Rat).Sub(c.To, c.From).Float64()
			options.Weights = append(options.Weights, width)
		}
		if system, err = analytic.New(maps, options); err != nil {
			return b.placed(err, "maps")
		}
	}
	m := b.m
	m.Formulas, m.Letters, m.Labels, m.Graph = system, len(maps), len(maps), f != nil
	m.Function = func() (*interp.Function, error) { return f, why }
	m.Form = func() (*form.Form, error) { return form.OfFormulas(system, f) }
	return nil
}

// ofFunction makes the model of a function that is drawn from its equations.
func (b builder) ofFunction(f *interp.Function) {
	m := b.m
	m.System, m.Maps, m.Formulas, m.Flame, m.Value, m.Coordinates, m.Axes = nil, nil, nil, nil, 0, 2, [3]int{1, 2}
	if m.Letters, m.Graph = f.Letters(), true; f.Levels() != nil {
		m.Labels = len(f.Levels()[0].Cells)
	}
	m.Function = func() (*interp.Function, error) { return f, nil }
	m.Form = func() (*form.Form, error) { return form.OfFunction(f) }
}

// interval is [0, 1] unless the scene has one.
func (b builder) interval() ([2]*big.Rat, error) {
	v, ok := b.top["interval"]
	if !ok {
		return [2]*big.Rat{new(big.Rat), big.NewRat(1, 1)}, nil
	}
	ends, err := b.row(v, 2, "[from, to]")
	if err != nil {
		return [2]*big.Rat{}, err
	}
	if size, _ := new(big.Rat).Sub(ends[1], ends[0]).Float64(); size < 1e-100 || size > 1e100 {
		err = v.errorf("it must run from left to right, and be from 1e-100 to 1e100 long")
	}
	return [2]*big.Rat(ends), err
}

func (b builder) function() error {
	if err := b.need("f", "interval"); err != nil {
		return err
	}
	formula, err := b.formula(b.top["f"], "x")
	if err != nil {
		return err
	}
	ends, err := b.interval()
	if err != nil {
		return err
	}
	f, err := interp.OfFormula(formula, ends[0], ends[1])
	if err == nil {
		b.ofFunction(f)
	}
	return b.placed(err, "f")
}

func (b builder) super() error {
	if err := b.need("points", "pool", "sequence"); err != nil {
		return err
	}
	points, err := b.points()
	if err != nil {
		return err
	}
	pool, err := b.pool()
	if err != nil {
		return err
	}
	sequence, err := b.sequence(len(pool))
	if err != nil {
		return err
	}
	f, err := interp.Super(points, pool, sequence, b.bits)
	if e, ok := errors.AsType[*interp.MemberError](err); ok {
		return b.placed(b.blameData(err, b.top["pool"].items()[e.Index], len(points)-1), "q", "pool")
	} else if _, ok := errors.AsType[*interp.CellError](err); ok {
		return b.placed(err, "q", "pool")
	} else if err != nil {
		return b.placed(b.blameData(err, value{}, 0), "sequence")
	}
	for _, p := range points {
		b.m.Points = append(b.m.Points, p[:])
	}
	b.ofFunction(f)
	return nil
}

// pool reads the members. q is a formula for each interval, or such a list for each member.
func (b builder) pool() ([]interp.Member, error) {
	pool, err := each(b.top["pool"].items(), func(v value) (interp.Member, error) {
		scale, err := b.all(v.items())
		return interp.Member{Scale: scale}, err
	})
	if err == nil && len(pool) == 0 {
		err = b.top["pool"].errorf("the pool is empty")
	}
	q, ok := b.top["q"]
	if !ok || err != nil {
		return pool, err
	}
	lists := []value{q}
	if len(q.list) > 0 && q.list[0].list != nil {
		if lists = q.list; len(lists) != len(pool) {
			return nil, q.errorf("expected a list for each of the %d systems, or one for all, but found %s", len(pool), q.found())
		}
	}
	if v, ok := b.top["transform"]; ok {
		return nil, v.errorf("a scene with formulas q takes no transform")
	}
	for k := range pool {
		if pool[k].Terms, err = each(lists[k%len(lists)].items(), func(v value) (*expr.Formula, error) { return b.formula(v, "x") }); err != nil {
			return nil, err
		}
	}
	return pool, nil
}

func (b builder) seed() (uint64, error) {
	if v, ok := b.top["seed"]; ok {
		return b.whole(v, 0, 1<<64-1)
	}
	return 1, nil
}

func (b builder) sequence(systems int) (ifs.Address, error) {
	v := b.top["sequence"]
	if strings.EqualFold(v.text, "random") {
		seed, err := b.seed()
		return interp.RandomSequence(systems, seed), err
	}
	sequence, err := ifs.ParseAddress(v.text, systems)
	if err == nil && len(sequence.Prefix)+len(sequence.Period) > maxDepth {
		err = errors.New("it is longer than the limit of 1000 symbols")
	}
	if err != nil {
		return sequence, v.errorf(`expected a word such as "(112)", or "random": %s`, strings.ReplaceAll(err.Error(), "maps", "systems"))
	}
	return sequence, nil
}
