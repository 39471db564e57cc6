package scene

import (
	"image/color"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/kind"
)

func tagsOf(tagged any) (keys []string) {
	for f := range reflect.TypeOf(tagged).Fields() {
		keys = append(keys, f.Tag.Get("scene"))
	}
	return keys
}

func TestEverySettingIsWellFormedAndHasATypedField(t *testing.T) {
	// Options.Camera has the first two, Scene.Overlay the third, and a goal is only for a command line.
	typed := slices.Concat(tagsOf(Options{}), tagsOf(Loader{}), []string{"perspective", "wall", "overlay", "to"})
	keys := keysWhere(func(setting) bool { return true })
	slices.Sort(typed)
	slices.Sort(keys)
	if !slices.Equal(typed, keys) {
		t.Errorf("Options and Loader have\n%v\nbut the settings are\n%v", typed, keys)
	}
	for _, flag := range Flags() {
		namesArgument := strings.Count(flag.Usage, "`") == 2
		if flag.Group == "" || namesArgument == flag.Switch {
			t.Errorf("%s needs a group, and an argument in back quotes unless it is a switch: %+v", flag.Name, flag)
		}
	}
}

func TestDefinitionsHaveOnlyTheirKindsKeys(t *testing.T) {
	type n = float64
	for _, d := range []Definition{Affine[n]{}, Interpolation[n]{}, Analytic{}, Function[n]{}, Super[n]{}, Local[n]{}, Polynomial[n]{}, Bezier[n]{}, PCF[n]{}} {
		for _, key := range tagsOf(d) {
			if !kind.Named(d.kindName()).Takes(key) {
				t.Errorf("%T has the key %q, but its kind does not", d, key)
			}
		}
	}
}

func TestTheDefaultsAreThoseOfTheManual(t *testing.T) {
	want := View{
		Style:  Ink,
		Seed:   1,
		Camera: Camera{Azimuth: -60, Elevation: 25},
		Figure: Figure{Palette: "default", Background: color.RGBA{255, 255, 255, 255}, Gamma: 1, Supersample: 1, Bits: 8},
	}
	if got := defaultView(); got != want {
		t.Errorf("got %+v", got)
	}
}

// A resume file is matched by its scene's text, so the keys of version 1 must keep their order.
func TestStoredViewKeysKeepTheirOrder(t *testing.T) {
	stored := strings.Fields(`size window depth address style color bare stretch line-width points seed title x-label y-label legend
		colorbar margins palette background exposure gamma supersample smooth bits dpi frames fps axes camera perspective wall x-dates`)
	got := slices.DeleteFunc(viewKeys(), func(key string) bool { return !slices.Contains(stored, key) })
	if !slices.Equal(got, stored) {
		t.Errorf("got %v", got)
	}
}

func TestAsFlagsLeavesAUsersTextAlone(t *testing.T) {
	for message, want := range map[string]string{
		"`tile`: too small; use `to zoom=2`, or `resume`.": "--tile: too small; use --to zoom=2, or --resume.",
		"in \"a `b` \\\" `c`\", give one `address`":        "in \"a `b` \\\" `c`\", give one --address",
		"my`own`file.toml: no such file":                   "my`own`file.toml: no such file",
	} {
		if got := AsFlags(message); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
