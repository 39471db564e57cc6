package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/frondlab/frond/render/scene"
)

// These are the flags that a scene reads, in the sets that verbs take. They all come from package
// scene's table of settings, so a flag and its key mean the same.
var (
	systemFlags = flagsIn(scene.SystemGroup)
	tableFlags  = flagsIn(scene.TableGroup)
	fileFlags   = flagsIn(scene.FileGroup, scene.TableGroup)
	sceneFlags  = flagsIn(scene.DrawingGroup, scene.SpaceGroup, scene.SystemGroup, scene.FileGroup, scene.TableGroup)
	figureFlags = flagsIn(scene.FigureGroup)
	filmFlags   = flagsIn(scene.FilmGroup)
)

// settingMark is the annotation of a flag that the scene reads. A verb may have a flag of its own
// by the same name, as fit has --scale.
const settingMark = "setting"

func flagsIn(groups ...scene.Group) []scene.Flag {
	return slices.DeleteFunc(scene.Flags(), func(flag scene.Flag) bool { return !slices.Contains(groups, flag.Group) })
}

func flagsNamed(names ...string) []scene.Flag {
	return slices.DeleteFunc(scene.Flags(), func(flag scene.Flag) bool { return !slices.Contains(names, flag.Name) })
}

// addFlags gives a verb flags that the scene reads.
func addFlags(cmd *cobra.Command, lists ...[]scene.Flag) {
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, flag := range slices.Concat(lists...) {
		switch {
		case flag.Switch:
			flags.Bool(flag.Name, false, flag.Usage)
		case flag.Repeats:
			flags.StringArray(flag.Name, nil, flag.Usage)
		default:
			flags.String(flag.Name, "", flag.Usage)
		}
		annotate(cmd, flag.Name, settingMark, "true")
		if !flag.Common {
			listUnder(cmd, string(flag.Group), flag.Name)
		}
	}
	cmd.SetUsageFunc(printGroupedUsage)
	cmd.ValidArgsFunction = func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return scene.Gallery(), cobra.ShellCompDirectiveDefault
	}
}

func annotate(cmd *cobra.Command, flag, key, text string) {
	_ = cmd.Flags().SetAnnotation(flag, key, []string{text}) // fails only if there is no such flag
}

// settings lists the scene's flags that were given, as names and values.
func settings(cmd *cobra.Command) (given [][2]string) {
	for _, known := range scene.Flags() {
		flag := cmd.Flags().Lookup(known.Name)
		if flag == nil || !flag.Changed || flag.Annotations[settingMark] == nil {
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
