package foreign

import (
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// Any attribute of a map may be a variation, since editors take plug-ins. These are not,
// or do not bend the plane.
var (
	settings = strings.Fields(`weight color color_speed symmetry animate coefs post chaos opacity plotmode name enabled
		var var1 var_color color_type material material_speed linear linear3D
		flatten zscale ztranslate zblur zcone pre_zscale pre_ztranslate`)
	settingPrefixes = strings.Fields("f9k_ flam3h_ motion_ mod_ wfield_ antialias_ mirror_ linear_fx_ linear3D_fx_ oscope_")
)

// compound lists flam3's variations whose names would pass for parameters of others.
var compound = []string{"wedge_julia", "wedge_sph"}

// parametric lists flam3's variations with parameters, which old editors wrote whether
// or not the variation was in use.
var parametric = strings.Fields(`blob pdj fan2 rings2 perspective julian juliascope radial_blur pie ngon curl
	rectangles disc2 super_shape flower conic parabola bent2 bipolar cell cpow curve escher lazysusan modulus
	oscilloscope popcorn2 separation split splits stripes wedge whorl waves2 auger flux mobius`)

// numbered is the start of flam3's list of variations, which var and var1 index.
var numbered = strings.Fields(`linear sinusoidal spherical swirl horseshoe polar handkerchief heart disc spiral
	hyperbolic diamond ex julia bent waves fisheye popcorn exponential power cosine rings fan`)

func numberedName(i int) string {
	if 0 <= i && i < len(numbered) {
		return numbered[i]
	}
	return "number " + strconv.Itoa(i)
}

// nonzero reports whether a value is a number other than 0. An editor in some locales
// writes it with a comma.
func nonzero(value string) bool {
	value = strings.ReplaceAll(value, ",", ".")
	value = strings.ReplaceAll(value, "−", "-")
	x, _ := strconv.ParseFloat(strings.TrimSpace(value), 64)
	return x != 0
}

// played reports whether an element is a map that flam3 would ever apply.
func played(e *element) bool {
	off := func(name string) bool {
		value, given := e.get(name)
		return given && !nonzero(value)
	}
	if e.name == "finalxform" {
		return !off("enabled") && !off("opacity")
	}
	weight, _ := e.get("weight")
	return e.name == "xform" && nonzero(weight)
}

// variations lists, in order of name, what a flame needs besides linear.
func variations(flame *element) (names []string) {
	for _, e := range flame.children {
		if !played(e) {
			continue
		}
		present := map[string]bool{}
		for _, a := range e.attributes {
			present[a.Name.Local] = true
		}
		for _, a := range e.attributes {
			name := a.Name.Local
			switch {
			case name == "var":
				for i, weight := range strings.Fields(a.Value) {
					if i > 0 && nonzero(weight) {
						names = append(names, numberedName(i))
					}
				}
			case name == "var1":
				if i, _ := strconv.Atoi(strings.TrimSpace(a.Value)); i != 0 {
					names = append(names, numberedName(i))
				}
			case !isSetting(name, present) && nonzero(a.Value):
				names = append(names, strings.Trim(text.Quote(name), `"`))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// isSetting reports whether an attribute is a setting, or the parameter of a variation.
func isSetting(name string, present map[string]bool) bool {
	if slices.Contains(settings, name) || slices.ContainsFunc(settingPrefixes, func(p string) bool { return strings.HasPrefix(name, p) }) {
		return true
	}
	if slices.Contains(compound, name) {
		return false
	}
	// A parameter's name is its variation's, an underscore, and more.
	const longest = 64 // of a variation's name
	for i := range min(len(name), longest) {
		if name[i] != '_' {
			continue
		}
		variation := name[:i]
		inUse := present[variation] && !slices.Contains(settings, variation)
		if inUse || slices.Contains(parametric, variation) {
			return true
		}
	}
	return false
}

// nonlinear refuses a flame that needs other variations, and lists those that do not.
func nonlinear(flames []*element, chosen int) error {
	needed := variations(flames[chosen])
	if needed == nil {
		return nil
	}
	var linear []string
	for i, flame := range flames {
		if variations(flame) == nil && slices.ContainsFunc(flame.children, played) {
			linear = append(linear, label(i, flame.title()))
		}
	}
	advice := "draw it with flam3"
	if linear != nil {
		advice = "give `entry` one that is: " + text.List(linear)
	}
	noun := "variation"
	if len(needed) > 1 {
		noun += "s"
	}
	return text.Errorf(flames[chosen].line, "flame %s needs the %s %s, and only flames that are linear can be drawn; %s",
		label(chosen, flames[chosen].title()), noun, text.List(needed), advice)
}
