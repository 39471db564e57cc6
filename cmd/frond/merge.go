package main

import (
	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render"
)

func newMerge() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:     "merge PART...",
		Short:   "Join the shards of a picture or a film",
		Example: "  frond merge fern-*.part -o fern.png",
		Args: func(cmd *cobra.Command, shards []string) error {
			if err := cobra.MinimumNArgs(1)(cmd, shards); err != nil {
				return err
			}
			// Checked here, a missing flag counts as a fault in the command line.
			return cmd.ValidateRequiredFlags()
		},
		RunE: func(cmd *cobra.Command, shards []string) error {
			warnings, err := render.MergeWithWarnings(cmd.Context(), shards, output)
			if err != nil {
				return err
			}
			warn(cmd, warnings...)
			return nil
		},
	}
	_, rasters, films := render.Formats()
	cmd.Flags().StringVarP(&output, "output", "o", "", "write `FILE`: "+rasters+"; for a film, "+films)
	_ = cmd.MarkFlagRequired("output") // fails only if there is no such flag
	return cmd
}
