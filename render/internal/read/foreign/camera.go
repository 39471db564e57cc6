package foreign

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/render/internal/decimal"
)

// flam3's defaults.
var (
	defaultSide  = big.NewRat(100, 1)
	defaultScale = big.NewRat(50, 1)
)

// camera sets the view. flam3 plots p at size/2 + scale·2^zoom·R(final(p) − center), with
// y down. Here the picture turns about its centre, and then y changes sign.
func (r *flameReader) camera(flame *element, final affine) {
	size := r.numbers(flame, "size", defaultSide, defaultSide)
	r.Width = r.whole(flame, "size", size[0], 1, MaxSide)
	r.Height = r.whole(flame, "size", size[1], 1, MaxSide)
	centre := r.numbers(flame, "center", zero, zero)
	scale := r.number(flame, "scale", defaultScale)
	zoom := r.number(flame, "zoom", zero)
	if scale.Sign() <= 0 || math.Abs(float(zoom)) > maxZoom {
		r.fail(flame, "scale must be above 0, and zoom within ±%d, but they are %g and %g", maxZoom, float(scale), float(zoom))
		return
	}
	halfPixel := term{new(big.Rat).Quo(half, scale), "2^(" + decimal.Text(neg(zoom)) + ")"}
	if zoom.IsInt() {
		shrink := new(big.Rat).SetFloat64(math.Ldexp(1, -int(float(zoom))))
		halfPixel = term{factor: mul(halfPixel.factor, shrink)}
	}
	middle := []*big.Rat{centre[0], neg(centre[1])}
	for axis, m := range middle {
		r.Window = append(r.Window, sum(m, halfPixel.times(neg(size[axis]))), sum(m, halfPixel.times(size[axis])))
	}

	cos, sin := cosSin(mul(r.number(flame, "rotate", zero), big.NewRat(1, 180)))
	m := affine{one, zero, zero, one, neg(centre[0]), neg(centre[1])}.after(final)
	across := func(shift, x, y *big.Rat) string { return sum(shift, cos.times(x), sin.times(neg(y))) }
	up := func(shift, x, y *big.Rat) string { return sum(shift, sin.times(neg(x)), cos.times(neg(y))) }
	r.Transform = []string{
		across(zero, m[0], m[2]), across(zero, m[1], m[3]), up(zero, m[0], m[2]), up(zero, m[1], m[3]),
		across(middle[0], m[4], m[5]), up(middle[1], m[4], m[5]),
	}
	if slices.Equal(r.Transform, texts(identity[:])) {
		r.Transform = nil
	}

	if _, given := flame.get("background"); given {
		r.Background = fmt.Sprintf("#%06x", pack(r.numbers(flame, "background", zero, zero, zero), 255))
	}
	for _, name := range []string{"cam_pitch", "cam_yaw", "cam_perspective", "cam_persp", "cam_dof"} {
		if value, _ := flame.get(name); nonzero(value) {
			r.warn("ignored %s, which belongs to a camera in space, as flam3 does", name)
		}
	}
}
