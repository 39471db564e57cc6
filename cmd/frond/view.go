package main

import (
	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render/window"
)

type viewReport struct {
	window.Report
	PeakBytes uint64 `json:"peak_bytes"`
}

func newView() *cobra.Command {
	options := window.Options{Scene: "figure-5"}
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "view [SCENE]",
		Short: "Explore and edit a scene in a window",
		Long: `Explore and edit a scene in a window. The default is figure-5, and --size is that
of the window. Drag to pan, turn the wheel to zoom, press h for help and q to quit.`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Settings = settings(cmd)
			if len(args) > 0 {
				options.Scene = args[0]
			}
			report, err := window.Run(cmd.Context(), options)
			if err != nil || !asJSON {
				return err
			}
			return printJSON(cmd.OutOrStdout(), viewReport{report, peakMemory()})
		},
	}
	addFlags(cmd, sceneFlags, figureFlags)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a report as JSON on exit")
	cmd.Flags().StringVar(&options.Rehearse, "rehearse", "", "`pan|orbit|zoom|drag` unattended, compare the last frame with frond render's, and exit")
	cmd.Flags().IntVar(&options.Frames, "frames", 300, "rehearse for `N` frames")
	return cmd
}
