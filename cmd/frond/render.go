package main

import (
	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render"
)

func newRender() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "render SCENE",
		Short: "Draw a scene to a file",
		Long: `Draw a scene. SCENE is a gallery name, a .toml file, a table of points (- for
standard input), a Fractint .ifs, a .flame, or a PNG that frond wrote.
Flags override the scene. Any number may be a long decimal, a fraction or a formula.`,
		Example: `  frond render figure-5 --depth 8
  frond render figure-2 --address '21(1)' --title 'One continuation' -o one.pdf
  frond render data.csv --scale 0.3 --depth 3
  frond render pcf-figure-3 --camera=-40,30 --perspective 30
  frond render sierpinski --window=0,1e-100,0,1e-100
  frond render fern --style density --points 2^28 -o fern.npy
  frond render fern --size 40000x60000 --shard 2/8 -o fern-2.part`,
	}
	stills, _, _ := render.Formats()
	verb := &fileVerb{extension: ".png", save: (*render.Renderer).Save}
	verb.addFlags(cmd, stills)
	return cmd
}
