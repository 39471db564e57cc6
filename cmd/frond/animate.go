package main

import (
	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render"
)

func newAnimate() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "animate SCENE",
		Short: "Draw a film of a scene's keyframes, or of one sweep",
		Long: `Draw a film: of the scene's [[keyframes]], or of one sweep from the scene to the
values given with --to. A .png gets a number for each frame, at %04d if it has one.`,
		Example: `  frond animate figure-5 --to scale=0.6 -o rough.mp4
  frond animate koch --to zoom=3^10 --to center=0,0 --frames 240 -o koch.gif
  frond animate figure-2 --set p=0.25 --to p=0.7 --to depth=8 -o 'frames/%04d.png'`,
	}
	_, _, films := render.Formats()
	verb := &fileVerb{extension: ".gif", save: (*render.Renderer).Animate}
	verb.addFlags(cmd, films, filmFlags...)
	return cmd
}
