package foreign

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/read/text"
)

// OpacityPower is flam3's curve: half the opacity makes a point count for a tenth.
const OpacityPower = math.Ln10 / math.Ln2

// An xform is one map of a flame. See Draves and Reckase, "The Fractal Flame Algorithm".
type xform struct {
	source                         *element
	index                          int // as chaos counts it
	coefficients                   []string
	weight, colour, speed, opacity *big.Rat
}

// ReadFlame reads an entry of a flam3 file, chosen as by ReadIFS. A flame that is not
// linear is refused, with the variations that it needs.
func ReadFlame(source, entry string) (*System, error) {
	flames, err := scanFlames(source)
	if err != nil {
		return nil, err
	}
	i, s, err := pick(namesOf(flames), entry)
	if err != nil {
		return nil, err
	}
	if err := nonlinear(flames, i); err != nil {
		return nil, err
	}
	r := &flameReader{System: s}
	xforms, count := r.xforms(flames[i])
	r.tabulate(xforms)
	r.chaos(xforms, count)
	r.palette(flames[i])
	r.camera(flames[i], r.final(flames[i]))
	if r.err != nil {
		return nil, r.err
	}
	return s, nil
}

// xforms returns the maps that are played, with those of symmetry last, and the count of all.
func (r *flameReader) xforms(flame *element) (xforms []xform, count int) {
	var symmetries []xform
	idle := 0
	for _, e := range flame.children {
		switch {
		case r.err != nil:
			return nil, 0
		case e.name == "symmetry":
			for _, m := range r.symmetry(e) {
				symmetries = append(symmetries, xform{source: e, index: count, coefficients: m, weight: one, colour: zero, speed: zero, opacity: one})
				count++
			}
		case e.name == "xform":
			x := r.xform(e, count)
			count++
			if x.weight.Sign() > 0 {
				xforms = append(xforms, x)
			} else {
				idle++
			}
		}
		if count > MaxMaps {
			r.err = tooManyMaps(flame.line)
		}
	}
	if xforms == nil {
		r.fail(flame, "this flame has no <xform> with a weight above 0; add one, or choose another flame with `entry`")
	}
	if idle > 0 {
		r.warn("left out %s of weight 0", text.Count(idle, "map"))
	}
	xforms = append(xforms, symmetries...)
	// An editor may have hidden every map but one.
	solo := r.whole(flame, "soloxform", r.number(flame, "soloxform", neg(one)), -1, MaxMaps)
	if solo >= 0 {
		for i := range xforms {
			if xforms[i].index != solo {
				xforms[i].opacity = zero
			}
		}
	}
	return xforms, count
}

func (r *flameReader) xform(e *element, index int) xform {
	m := r.linear(e)
	x := xform{source: e, index: index, coefficients: texts(m[:])}
	x.weight = r.number(e, "weight", zero)
	x.opacity = r.number(e, "opacity", one)
	x.colour, x.speed = r.colour(e, index)
	if mode, _ := e.get("plotmode"); mode == "off" {
		x.opacity = zero
	}
	const mostOpacity = 1000
	if x.weight.Sign() < 0 || x.opacity.Sign() < 0 || float(x.opacity) > mostOpacity {
		r.fail(e, "a weight must be at least 0, and an opacity from 0 to %d, but these are %g and %g", mostOpacity, float(x.weight), float(x.opacity))
	}
	return x
}

// linear returns post(w·coefs(p)), where w is the weight of the linear variation.
func (r *flameReader) linear(e *element) affine {
	w := zero
	if _, given := e.get("var1"); given {
		w = one
	}
	if old := r.list(e, "var", 1); old != nil {
		w = old[0]
	}
	w = add(r.number(e, "linear", w), r.number(e, "linear3D", zero))
	return r.affine(e, "post").after(affine{w, zero, zero, w, zero, zero}).after(r.affine(e, "coefs"))
}

// colour reads a map's colour and speed. As in flam3, the later of two ways to give the speed wins.
func (r *flameReader) colour(e *element, index int) (colour, speed *big.Rat) {
	colour, speed = big.NewRat(int64(index%2), 1), half
	if given := r.list(e, "color", 1); given != nil { // Old files add a second, unused number.
		colour = given[0]
	}
	last := ""
	for _, a := range e.attributes {
		if a.Name.Local == "color_speed" || a.Name.Local == "symmetry" {
			last = a.Name.Local
		}
	}
	if last != "" {
		speed = r.number(e, last, zero)
	}
	if last == "symmetry" {
		speed = mul(half, sub(one, speed))
	}
	return colour, speed
}

// symmetry returns the maps that a <symmetry> adds, in flam3's order.
func (r *flameReader) symmetry(e *element) (maps [][]string) {
	n := r.whole(e, "kind", r.number(e, "kind", zero), -maxSymmetry, maxSymmetry)
	if n == 0 {
		r.warn("added no symmetry for kind 0 at line %d, where flam3 picks one at random", e.line)
	}
	if n < 0 {
		// A negative kind adds a mirror.
		maps = append(maps, []string{"-1", "0", "0", "1", "0", "0"})
		n = -n
	}
	var steps []int
	for k := 1; k < n; k++ {
		steps = append(steps, k)
	}
	// flam3 sorts the rotations by their determinants after rounding to six places, and
	// chaos counts them in that order.
	determinant := func(k int) float64 {
		sin, cos := math.Sincos(float64(k) * 2 * math.Pi / float64(n))
		sin, cos = math.Round(sin*1e6), math.Round(cos*1e6)
		return sin*sin + cos*cos
	}
	slices.SortStableFunc(steps, func(a, b int) int { return cmp.Compare(determinant(a), determinant(b)) })
	for _, k := range steps {
		cos, sin := cosSin(big.NewRat(int64(2*k), int64(n)))
		maps = append(maps, []string{sum(zero, cos), sum(zero, sin.times(neg(one))), sum(zero, sin), sum(zero, cos), "0", "0"})
	}
	return maps
}

// tabulate puts the maps, with their weights, colours and opacities, into the System.
func (r *flameReader) tabulate(xforms []xform) {
	for _, x := range xforms {
		r.Maps = append(r.Maps, x.coefficients)
		r.Weights = append(r.Weights, decimal.Text(x.weight))
		r.Colours = append(r.Colours, [2]string{decimal.Text(x.colour), decimal.Text(x.speed)})
		r.Opacity = append(r.Opacity, strconv.FormatFloat(math.Pow(float(x.opacity), OpacityPower), 'g', 12, 64))
	}
	if !slices.ContainsFunc(r.Opacity, func(o string) bool { return o != "0" }) && r.err == nil {
		r.fail(xforms[0].source, "every map has opacity 0, so nothing would be drawn; raise one")
	}
	if !slices.ContainsFunc(r.Opacity, func(o string) bool { return o != "1" }) {
		r.Opacity = nil
	}
}

// chaos fills in the factors between the maps that are played, out of count in all.
func (r *flameReader) chaos(xforms []xform, count int) {
	rows := make([][]*big.Rat, len(xforms))
	allOne := true
	for i, x := range xforms {
		if x.source.name == "xform" {
			rows[i] = r.list(x.source, "chaos", count)
		}
		allOne = allOne && !slices.ContainsFunc(rows[i], func(f *big.Rat) bool { return f.Cmp(one) != 0 })
		if !allOne && count > MaxChaosMaps {
			r.fail(x.source, "a flame with chaos is limited to %d maps, but this has %d; use fewer", MaxChaosMaps, count)
			return
		}
	}
	if allOne {
		return
	}
	for i, from := range xforms {
		row := slices.Repeat([]string{"1"}, len(xforms))
		for j, to := range xforms {
			if to.index < len(rows[i]) {
				row[j] = decimal.Text(rows[i][to.index])
			}
			if row[j][0] == '-' {
				r.fail(from.source, "chaos has the factor %s; make each at least 0", text.Quote(row[j]))
			}
		}
		if !slices.ContainsFunc(row, func(factor string) bool { return factor != "0" }) {
			r.fail(from.source, "chaos lets no map follow this one; raise one of its factors above 0")
		}
		r.Chaos = append(r.Chaos, row)
	}
}

// final returns the finalxform, and folds its change of colour into the gradient.
func (r *flameReader) final(flame *element) affine {
	m, seen := identity, false
	for _, e := range flame.children {
		if e.name != "finalxform" {
			continue
		}
		if seen {
			r.fail(e, "a flame may have only one <finalxform>; remove this one")
			break
		}
		seen = true
		opacity := r.number(e, "opacity", one)
		if !played(e) {
			continue
		}
		if opacity.Cmp(one) < 0 {
			r.fail(e, "a <finalxform> of opacity %g moves only some points, which cannot be drawn; make it 0 or 1", float(opacity))
		}
		m = r.linear(e)
		colour, speed := r.colour(e, len(r.Maps))
		r.recolour(float(colour), float(speed))
	}
	return m
}
