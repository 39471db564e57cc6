package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/frondlab/frond/render/scene"
)

// sceneFlags are the flags that override a scene. The scene reads their values,
// so a flag and its key mean the same.
var sceneFlags = slices.Concat(drawingFlags, systemFlags, fileFlags)

var drawingFlags = [][2]string{
	{"size", "picture size in pixels, as `WxH` (default 1024 on the longer side)"},
	{"window", "what is shown, as `x0,x1,y0,y1` (default fitted to the scene)"},
	{"depth", "take all continuations by words of length `K`; 0 is the attractor alone"},
	{"address", "take one continuation: a `WORD` such as 2111, 21(1) or 12.3.10"},
	{"style", "`ink|density`: the set, or the measure (default ink)"},
	{"color", "`address|map|value|none`: what colour means"},
	{"bare", "no axes, marks or margin: the window fills the picture"},
	{"stretch", "let a set lose its shape to fill the plot, as a graph does"},
	{"line-width", "width of ink, in `PX` (default 1.25 at size 1024)"},
	{"points", "play `N` points (default enough to finish the picture)"},
	{"seed", "seed the random choices with `N` (default 1)"},
	{"sampling", "`stratified|random`: random is the plain chaos game (default stratified wherever it can serve)"},
	{"backend", "`auto|compute|vertex|cpu|reference`; only auto falls back (default auto)"},
	{"axes", "the two or three coordinates to show, as `A,B[,C]`: x, y, z or numbers from 1"},
	{"camera", "look at a scene in space from `azimuth,elevation`, in degrees (default -60,25)"},
	{"perspective", "the `ANGLE` that the scene fills; 0 is orthographic (default 0)"},
	{"wall", "project the set along `x|y|z` onto the far wall"},
	{"overlay", "lay another `SCENE` over this one; may be repeated"},
}

var systemFlags = [][2]string{
	{"show", "`set|derivative|integral|domains`: what to take of a function (default set)"},
	{"transform", "take the image under the map `a,b,c,d,e,f`"},
	{"scale", "vertical scaling factors, as `D[,D...]`"},
	{"set", "set a scene's parameter, as `name=value`; may be repeated"},
}

// fileFlags pick within a file. All but the first are for tables.
var fileFlags = [][2]string{
	{"entry", "take the entry `NAME`, or number, of an .ifs or .flame (default the first)"},
	{"x", "take x from `COLUMN`, by name or number"},
	{"y", "take the values from `COLUMN[,COLUMN...]`"},
	{"decimal", "a table's decimal mark is a `point|comma`"},
	{"dates", "a table's dates are `dmy|mdy|ymd|none`"},
	{"repeats", "where a table has an x twice, take the `mean|first|last`"},
}

func flagsNamed(names ...string) [][2]string {
	return slices.DeleteFunc(slices.Clone(sceneFlags), func(flag [2]string) bool { return !slices.Contains(names, flag[0]) })
}

var figureFlags = [][2]string{
	{"title", "`TEXT` above the plot"},
	{"x-label", "`TEXT` below the plot"},
	{"y-label", "`TEXT` beside the plot"},
	{"x-dates", "label x as dates, counting days from 1970-01-01"},
	{"legend", "list the addresses, or the maps, with their colours"},
	{"colorbar", "show the scale of --color value, or of density"},
	{"margins", "pixels around the plot, as `left,right,top,bottom` (default what the labels need)"},
	{"palette", "`NAME`: default, okabe-ito, tol, viridis, cividis or magma"},
	{"background", "a `COLOUR`: a name, #rrggbb or transparent (default white)"},
	{"exposure", "make density stronger by `STOPS`, or weaker if negative"},
	{"gamma", "raise faint density by a `POWER` above 1 (default 1)"},
	{"supersample", "draw `N` times as large, up to 4, and filter in linear light"},
	{"smooth", "spread a lone point of density over a radius of `PX`"},
	{"bits", "`8|16` for each channel of a PNG (default 8)"},
	{"dpi", "`N` pixels to the inch (PDF and SVG take 96)"},
}

var filmFlags = [][2]string{
	{"to", "sweep to `key=value`: window, zoom, center, depth, camera, scale, points, maps, weights or a parameter; may be repeated"},
	{"frames", "draw `N` frames (default the length times --fps; a sweep lasts 4 seconds)"},
	{"fps", "`N` frames a second (default 30)"},
}

// addFlags gives a verb flags that the scene reads.
func addFlags(cmd *cobra.Command, lists ...[][2]string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, flag := range slices.Concat(lists...) {
		switch name, usage := flag[0], flag[1]; name {
		case "bare", "stretch", "legend", "colorbar", "x-dates":
			flags.Bool(name, false, usage)
		case "set", "to", "overlay":
			flags.StringArray(name, nil, usage)
		default:
			flags.String(name, "", usage)
		}
	}
	cmd.ValidArgsFunction = func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return scene.Gallery(), cobra.ShellCompDirectiveDefault
	}
}

// settings lists the scene flags that were given, as keys and values.
func settings(cmd *cobra.Command) (given [][2]string) {
	for _, known := range slices.Concat(sceneFlags, figureFlags, filmFlags) {
		flag := cmd.Flags().Lookup(known[0])
		if flag == nil || !flag.Changed || flag.Usage != known[1] {
			continue
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			given = append(given, [2]string{flag.Name, value})
		}
	}
	return given
}

func loadScene(cmd *cobra.Command, name string) (*scene.Scene, error) {
	return scene.Open(name, settings(cmd))
}

func oneScene(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("expected one scene (a gallery name, a .toml file, a table, an .ifs, a .flame or a PNG that frond wrote), but found %d", len(args))
	}
	return nil
}
